#include "physics/step/strang.hpp"

namespace psicycle::physics {

Strang::Strang(Hamiltonian& hamiltonian)
    : grid_(hamiltonian.grid),
      convolver_(grid_.domain(), hamiltonian.model.state_count()),
      flows_(hamiltonian, convolver_),
      drifts_(make_drifts(grid_, hamiltonian.model, convolver_)) {}

void Strang::advance(fftu::Array& psi, double start, double dt, Index steps,
                     const Listener& listener) {
  if (steps == 0) return;
  const auto time = [&](Index step) { return start + static_cast<double>(step) * dt; };
  const auto intervals = [&](Index step) {
    if (listener) listener(step);
    flows_.prepare({time(step + 1), dt / 2, step + 1 < steps ? dt / 2 : 0});
    return Interval{time(step), dt};
  };
  flows_.prepare({start, 0, dt / 2});
  drifts_->run(psi, steps, intervals,
               [&](Index, const fftu::Points& points) { flows_.apply(points); });
}

std::vector<double> Strang::absorbed() const {
  std::vector<double> total(flows_.absorbed().begin(), flows_.absorbed().end());
  grid_.ranks().sum(total);
  return total;
}

}  // namespace psicycle::physics
