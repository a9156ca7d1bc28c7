#include "tests/benchmarks/workload.hpp"

#include <algorithm>

#include "fftu/process_grid.hpp"

namespace psicycle::benchmarks {
namespace {

double trap(std::span<const double> x, double /*t*/) {
  double r2 = 0;
  for (const double coordinate : x) r2 += coordinate * coordinate;
  return r2 / 2 + r2 * r2 / 100;
}

Complex packet(std::span<const double> x) {
  Complex exponent = 0;
  double center = 0;
  for (const double coordinate : x) {
    center += 0.25;
    exponent += Complex(-(coordinate - center) * (coordinate - center) / 2, coordinate * center);
    exponent -= std::log(std::numbers::pi) / 4;
  }
  return std::exp(exponent);
}

template <class Visit>
void for_each_local_point(const physics::Grid& grid, Visit visit) {
  Shape j(grid.dimension(), 0);
  std::vector<double> x(grid.dimension());
  Index offset = 0;
  do {
    for (int l = 0; l < grid.dimension(); ++l)
      x[l] = grid.coordinate(physics::Space::position, l, j[l]);
    visit(offset++, x);
  } while (fftu::increment(j, grid.local_shape()));
}

physics::Model make_model(const Shape& shape) {
  physics::Model model;
  physics::Function potential{trap, {}, {}, false, "the trap"};
  for (int l = 0; l < std::ssize(shape); ++l) {
    model.axes.push_back({"", shape[l], -8, 8});
    model.kinetic.push_back(physics::free_motion(model.axes, l));
    potential.axes.push_back(l);
  }
  model.states = {"only"};
  model.potential = {{{physics::Entry{}}, potential}};
  return model;
}

}  // namespace

Shape process_grid_for(const Shape& shape) {
  const int ranks = fftu::Communicator(MPI_COMM_WORLD).size();
  if (shape.size() == 1 && ranks > 1)
    throw std::invalid_argument("the peer needs two axes on several ranks; use one rank");
  return fftu::choose_process_grid(shape, ranks);
}

Workload::Workload(const Shape& shape, fftu::Exchange exchange)
    : domain(MPI_COMM_WORLD, shape, process_grid_for(shape), {.exchange = exchange}),
      model(make_model(shape)),
      grid(model.axes, domain),
      hamiltonian(grid, model),
      psi(domain) {
  reset();
}

void Workload::reset() {
  for_each_local_point(grid, [&](Index i, auto& x) { psi[0][i] = packet(x); });
}

FftwStep Workload::make_peer(double dt) const {
  return {model.axes, model.potential[0].shape, dt, packet};
}

double Workload::disagreement(const FftwStep& peer) const {
  std::array<Complex, 2> overlaps{0, peer.overlap(packet)};
  for_each_local_point(grid,
                       [&](Index i, auto& x) { overlaps[0] += std::conj(packet(x)) * psi[0][i]; });
  grid.ranks().sum({reinterpret_cast<double*>(overlaps.data()), 4});
  return std::abs(overlaps[0] / overlaps[1] - 1.0);
}

void Times::measure(const fftu::Communicator& ranks, const std::function<void()>& work) {
  MPI_Barrier(ranks.get());
  const double start = MPI_Wtime();
  work();
  const double time = ranks.max(MPI_Wtime() - start);
  sorted_.insert(std::ranges::upper_bound(sorted_, time), time);
}

}  // namespace psicycle::benchmarks
