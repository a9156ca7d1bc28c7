#include "physics/terms/kinetic.hpp"

#include <algorithm>
#include <array>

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

Function at_every_momentum(const Grid& grid, const std::vector<Function>& kinetic) {
  Function t = sum(kinetic);
  t.axes = grid.all_axes();
  t.space = Space::momentum;
  return t;
}

Function velocity(const std::vector<Axis>& axes, const std::vector<Function>& kinetic, int axis) {
  std::vector<Function> terms = kinetic;
  std::erase_if(terms,
                [&](const Function& term) { return std::ranges::count(term.axes, axis) == 0; });
  Function v = sum(terms);
  v.space = Space::momentum;
  const double h = axes[axis].largest_momentum() + axes[axis].spacing(Space::momentum);
  v.evaluate = [energy = v.evaluate, axis, h](std::span<const double> p, double t) {
    std::array<double, fftu::max_dimension> shifted{};
    std::ranges::copy(p, shifted.begin());
    shifted[axis] = p[axis] + h;
    const double above = energy(shifted, t);
    shifted[axis] = p[axis] - h;
    return (above - energy(shifted, t)) / (2 * h);
  };
  return v;
}

bool is_quadratic(const std::vector<Axis>& axes, const std::vector<Function>& kinetic, int axis,
                  double t) {
  const Function total = sum(kinetic);
  std::vector<double> p(axes.size());
  for (std::size_t l = 0; l < p.size(); ++l) p[l] = 0.31 * axes[l].largest_momentum();
  for (const double start : {-0.97, -0.41, 0.07}) {
    double third_difference = 0;
    double size = 0;
    for (int i = 0; i < 4; ++i) {
      p[axis] = (start + 0.29 * i) * axes[axis].largest_momentum();
      const double term = std::array{-1, 3, -3, 1}[i] * total.try_evaluate(p, t);
      third_difference += term;
      size += std::abs(term);
    }
    if (!(std::abs(third_difference) <= 1e-12 * size)) return false;
  }
  return true;
}

Kinetic::Kinetic(const Grid& grid, const std::vector<Function>& terms) {
  for (const Function& term : terms) terms_.emplace_back(grid, term);
}

void Kinetic::set_time(double t) {
  for (Sampled& term : terms_) term.set_time(t);
}

double Kinetic::least(const Grid& grid) const {
  double total = 0;
  for (const Sampled& term : terms_)
    total -= grid.ranks().max(-std::ranges::min(term.values().values()));
  return total;
}

}  // namespace psicycle::physics
