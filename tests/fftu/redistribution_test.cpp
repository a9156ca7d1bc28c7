#include "fftu/redistribution.hpp"

#include <doctest/doctest.h>

#include <numeric>

#include "tests/support/arrays.hpp"

namespace support {
namespace {

TEST_CASE("blocks are contiguous pieces of the whole array, within the limit, and come back") {
  Random random = seeded(7);
  for (int trial = 0; trial < 12; ++trial) {
    const Layout layout = random_layout(random, 1 + trial % 4, 3000);
    const fftu::Domain domain = make_domain(layout, fftu::Exchange::alltoall);
    const Values whole = random_values(random, fftu::volume(layout.shape));
    const Values cyclic = local_part(domain.distribution(), whole);
    const auto limit = static_cast<Index>(20 + random() % 500);
    INFO(describe(layout, domain.exchange()), ", limit ", limit);

    const fftu::Redistribution<Complex> move(domain.ranks(), domain.distribution(), limit);
    Values returned(cyclic.size());
    double covered = 0;
    for (Index round = 0; round < move.rounds(); ++round) {
      const fftu::Box box = move.block(round);
      Values block(fftu::volume(box.count));
      CHECK(std::ssize(block) <= limit);
      move.to_block(round, cyclic, block);
      const Index first = fftu::dot(box.start, fftu::row_major_strides(layout.shape));
      CHECK(std::equal(block.begin(), block.end(), whole.begin() + first));
      move.to_cyclic(round, block, returned);
      covered += static_cast<double>(block.size());
    }
    CHECK(domain.ranks().sum(covered) == whole.size());
    CHECK(returned == cyclic);
  }
}

TEST_CASE("a datatype with counts beyond the limit of an int selects the same elements") {
  std::vector<double> source(2000);
  std::iota(source.begin(), source.end(), 0);
  const fftu::Datatype type = fftu::strided_type(MPI_DOUBLE, 5, {17, 23}, {100, 3}, 4);
  std::vector<double> received(std::size_t{17} * 23);
  MPI_Sendrecv(source.data(), 1, type.get(), 0, 0, received.data(), 17 * 23, MPI_DOUBLE, 0, 0,
               MPI_COMM_SELF, MPI_STATUS_IGNORE);
  for (Index i = 0; i < std::ssize(received); ++i) {
    CHECK(received[i] == source[5 + i / 23 * 100 + i % 23 * 3]);
  }
}

TEST_CASE("a datatype can describe more than 2^31 numbers") {
  const Index count = (Index{1} << 32) + 5;
  MPI_Count bytes = 0;
  MPI_Type_size_x(fftu::complex_run(count, count).get(), &bytes);
  CHECK(bytes == 16 * count);
}

}  // namespace
}  // namespace support
