#include "physics/time_scales.hpp"

#include <algorithm>
#include <limits>

#include "physics/operator.hpp"
#include "physics/overlap.hpp"
#include "physics/terms/interaction.hpp"

namespace psicycle::physics {
namespace {

/// The i-th of a sequence of grid points that spreads evenly and avoids symmetries.
std::vector<double> scattered_point(const std::vector<Axis>& axes, Space space, int i) {
  std::vector<double> x;
  for (const Axis& axis : axes) {
    const double fraction =
        std::fmod(0.53 + i * std::sqrt(static_cast<double>(x.size()) + 0.382), 1);
    x.push_back(
        axis.coordinate(space, static_cast<Index>(fraction * static_cast<double>(axis.points))));
  }
  return x;
}

double time_scale(const Function& f, const std::vector<Axis>& axes, double duration) {
  constexpr int times = 1 << 16;
  double range = 0;
  double steepest = 0;
  for (int i = 0; i < (f.axes.empty() ? 1 : 16); ++i) {
    const std::vector<double> x = scattered_point(axes, f.space, i);
    double last = f.try_evaluate(x, 0);
    Range seen{last, last};
    for (int k = 1; k <= times; ++k) {
      const double value = f.try_evaluate(x, duration * k / times);
      steepest = std::max(steepest, std::abs(value - std::exchange(last, value)));
      seen = {std::min(seen.min, value), std::max(seen.max, value)};
    }
    range = std::max(range, seen.width());
  }
  // A jump would otherwise ask for the scan's own resolution.
  return steepest > 0 ? duration / times * std::max(range / steepest, 8.0) : duration;
}

}  // namespace

EnergyMoments energy_moments(Hamiltonian& hamiltonian, const fftu::Array& psi) {
  hamiltonian.potential.set_time(0);
  const std::span<const Complex> values = psi.values();
  fftu::Buffer<Complex> image(values.size());
  Operator(hamiltonian).apply(values, image);
  add_mean_field(hamiltonian.model.interaction, values, image);
  const double mean = overlap(hamiltonian.grid, values, image).real();
  for (std::size_t i = 0; i < image.size(); ++i) image[i] -= mean * values[i];
  return {mean, std::sqrt(norm(hamiltonian.grid, image))};
}

double shortest_time_scale(const Model& model, double duration) {
  double shortest = std::numeric_limits<double>::infinity();
  for (const Function* f : model.functions()) {
    if (f->depends_on_time) shortest = std::min(shortest, time_scale(*f, model.axes, duration));
  }
  return shortest;
}

}  // namespace psicycle::physics
