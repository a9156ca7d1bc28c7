#include "physics/terms/kinetic.hpp"

#include <algorithm>

namespace psicycle::physics {

Function free_motion(const std::vector<Axis>& axes, int axis) {
  const auto energy = [axis, mass = axes[axis].mass](std::span<const double> p, double) {
    return p[axis] * p[axis] / (2 * mass);
  };
  return {energy, {axis}, Space::momentum, false, "the kinetic energy along " + axes[axis].name};
}

bool is_separable(const std::vector<Function>& kinetic) {
  return std::ranges::all_of(kinetic, [](const Function& term) { return term.axes.size() <= 1; });
}

Kinetic::Kinetic(const Grid& grid, const std::vector<Function>& terms) : grid_(&grid) {
  for (const Function& term : terms) terms_.emplace_back(grid, term);
}

void Kinetic::set_time(double t) {
  for (Sampled& term : terms_) term.set_time(t);
}

double Kinetic::local_energy(std::span<const Complex> phi) const {
  double energy = 0;
  for (const Sampled& term : terms_) {
    energy += local_sum(*grid_, term.values(), [&](Index i) { return std::norm(phi[i]); });
  }
  return energy;
}

}  // namespace psicycle::physics
