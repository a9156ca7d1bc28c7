// Counts what goes through MPI, by standing in for its functions as its profiling interface allows.

#include <doctest/doctest.h>

#include "physics/step/splitting.hpp"
#include "tests/support/arrays.hpp"

namespace {

struct Traffic {
  int all_to_alls = 0;
  MPI_Count all_to_all_bytes = 0;
  MPI_Count other_bytes = 0;
};

Traffic traffic;

MPI_Count bytes_of(int count, MPI_Datatype type) {
  MPI_Count bytes = 0;
  PMPI_Type_size_x(type, &bytes);
  return bytes * count;
}

void count_all_to_all(int count, MPI_Datatype type, MPI_Comm comm) {
  int ranks = 0;
  PMPI_Comm_size(comm, &ranks);
  ++traffic.all_to_alls;
  traffic.all_to_all_bytes += ranks * bytes_of(count, type);
}

}  // namespace

// These are all the calls with which the libraries move data; a test of their symbols holds that.
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): each MPI has its own names.
extern "C" {

int MPI_Alltoall(const void* from, int n, MPI_Datatype sent, void* to, int m, MPI_Datatype got,
                 MPI_Comm comm) {
  count_all_to_all(n, sent, comm);
  return PMPI_Alltoall(from, n, sent, to, m, got, comm);
}

int MPI_Ialltoall(const void* from, int n, MPI_Datatype sent, void* to, int m, MPI_Datatype got,
                  MPI_Comm comm, MPI_Request* request) {
  count_all_to_all(n, sent, comm);
  return PMPI_Ialltoall(from, n, sent, to, m, got, comm, request);
}

int MPI_Alltoallw(const void* from, const int* n, const int* starts, const MPI_Datatype* sent,
                  void* to, const int* m, const int* places, const MPI_Datatype* got,
                  MPI_Comm comm) {
  int ranks = 0;
  PMPI_Comm_size(comm, &ranks);
  ++traffic.all_to_alls;
  for (int r = 0; r < ranks; ++r) traffic.all_to_all_bytes += bytes_of(n[r], sent[r]);
  return PMPI_Alltoallw(from, n, starts, sent, to, m, places, got, comm);
}

int MPI_Allreduce(const void* from, void* to, int n, MPI_Datatype type, MPI_Op op, MPI_Comm comm) {
  traffic.other_bytes += bytes_of(n, type);
  return PMPI_Allreduce(from, to, n, type, op, comm);
}

int MPI_Bcast(void* data, int n, MPI_Datatype type, int root, MPI_Comm comm) {
  traffic.other_bytes += bytes_of(n, type);
  return PMPI_Bcast(data, n, type, root, comm);
}
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

namespace support {
namespace {

namespace physics = psicycle::physics;

Layout traffic_layout() {
  const Index p = world_size();
  return {{36, 12, 10}, {p % 2 == 0 ? p / 2 : p, p % 2 == 0 ? 2 : 1, 1}};
}

bool sends_messages(fftu::Exchange exchange) {
  return world_size() > 1 && exchange != fftu::Exchange::shared;
}

TEST_CASE("a transform is one all-to-all of the local array") {
  for (const fftu::Exchange exchange : exchanges) {
    const fftu::Domain domain = make_domain(traffic_layout(), exchange);
    fftu::Transform transform(domain);
    Values x(domain.distribution().local_size());
    const int expected = sends_messages(exchange) ? 1 : 0;
    for (const auto direction : {&fftu::Transform::forward, &fftu::Transform::inverse}) {
      traffic = {};
      (transform.*direction)(x);
      CHECK(traffic.all_to_alls == expected);
      CHECK(traffic.all_to_all_bytes == expected * 16 * std::ssize(x));
      CHECK(traffic.other_bytes == 0);
    }
  }
}

/// Counts its evaluations.
physics::Function counted(int& calls, std::vector<int> axes, bool depends_on_time) {
  const auto f = [&calls](std::span<const double>, double) { return ++calls % 7; };
  return {f, std::move(axes), physics::Space::position, depends_on_time, {}};
}

TEST_CASE("a step moves two transforms' data and nothing else, and evaluates no g(x) of a field") {
  for (const fftu::Exchange exchange : exchanges) {
    const fftu::Domain domain = make_domain(traffic_layout(), exchange);
    int shape_calls = 0;
    int strength_calls = 0;
    physics::Model model;
    model.axes = {{"x", 36}, {"y", 12}, {"z", 10}};
    model.states = {"only"};
    model.kinetic = {physics::free_motion(model.axes, 0), physics::free_motion(model.axes, 2)};
    model.potential = {
        {{{}}, counted(shape_calls, {0, 1, 2}, false), counted(strength_calls, {}, true)}};
    const physics::Grid grid(model.axes, domain);
    physics::Hamiltonian hamiltonian(grid, model);
    physics::Splitting strang(hamiltonian, scheme_of(physics::Method::strang));
    fftu::Array psi(domain);
    strang.advance(psi, {0, 0.1, 1}, {});

    constexpr int steps = 5;
    traffic = {};
    shape_calls = strength_calls = 0;
    strang.advance(psi, {0.1, 0.1, steps}, {});
    const int expected = sends_messages(exchange) ? 2 * steps : 0;
    CHECK(traffic.all_to_alls == expected);
    CHECK(traffic.all_to_all_bytes == expected * 16 * grid.local_size());
    CHECK(traffic.other_bytes == 0);
    CHECK(shape_calls == 0);
    CHECK(strength_calls == steps + 1);
  }
}

}  // namespace
}  // namespace support
