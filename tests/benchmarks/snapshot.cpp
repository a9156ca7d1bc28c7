// A snapshot from the cyclic distribution, against a plain contiguous write of as many bytes.

#include <unistd.h>

#include <algorithm>

#include "io/hdf5/reader.hpp"
#include "io/hdf5/series.hpp"
#include "tests/benchmarks/workload.hpp"

namespace psicycle::benchmarks {

bool compare_snapshots(const Settings& settings) {
  namespace h5 = io::h5;
  h5::initialize();
  const Shape shape = settings.shape_or();
  const fftu::Domain domain(MPI_COMM_WORLD, shape, process_grid_for(settings, shape),
                            settings.options);
  const fftu::Communicator& ranks = domain.ranks();
  const fftu::Distribution& cyclic = domain.distribution();
  const Index count = cyclic.local_size();
  std::vector<Complex> values(count);
  for (Index i = 0; i < count; ++i) values[i] = static_cast<double>(cyclic.global_offset(i));

  const std::string path = ranks.broadcast("benchmark-" + std::to_string(getpid()) + ".h5");
  const auto remove = [&] {
    MPI_Barrier(ranks.get());
    if (ranks.is_root()) std::filesystem::remove(path);
  };
  const auto contiguous = [&] {
    const h5::File file(path, ranks, h5::Mode::create);
    h5::Dataset(file, file.id(), "psi", file.type<Complex>(), {cyclic.size()})
        .write({{ranks.rank() * count}, {count}}, values.data());
    file.flush();
  };
  const auto snapshot = [&] {
    const h5::File file(path, ranks, h5::Mode::create);
    const h5::Group group(file, "wavefunction");
    h5::Series<Complex> series(group, "psi", {cyclic, &ranks, true}, false, 1);
    series.append(values);
    series.flush();
    file.flush();
  };
  hold_contest(settings,
               describe(domain) + ", process grid " + fftu::to_string(cyclic.process_grid()),
               {{"contiguous", cyclic.size(), contiguous, remove},
                {"snapshot", cyclic.size(), snapshot, remove}});

  fftu::Box row{Shape(shape.size() + 1, 0), Shape(shape.size() + 1, 1)};
  row.count.back() = shape.back();
  double expected = 0;
  const bool is_right =
      std::ranges::all_of(h5::Reader(path).dataset("wavefunction/psi").read<Complex>(row),
                          [&](Complex value) { return value == expected++; });
  remove();
  return is_right;
}

}  // namespace psicycle::benchmarks
