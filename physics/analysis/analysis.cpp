#include "physics/analysis/analysis.hpp"

#include <algorithm>
#include <limits>

namespace psicycle::physics {
namespace {

/// Twice the sampling that all but `weight` of the packet needs.
double sampling_limit(const EnergyMoments& energy, const std::optional<EnergyGrid>& spectrum,
                      double weight) {
  const double reach = energy.reach(weight);
  const double furthest =
      spectrum ? std::max(spectrum->max - energy.mean, energy.mean - spectrum->min) : 0;
  return std::numbers::pi / (reach + std::max(reach, furthest));
}

/// Falls smoothly from 1 at `start` to 0 at `end`.
double window(double t, double start, double end) {
  return t <= start ? 1 : std::pow(std::cos(std::numbers::pi / 2 * (t - start) / (end - start)), 2);
}

}  // namespace

Analysis::Analysis(Hamiltonian& hamiltonian, const Measurements& measurements, Observer& observer,
                   const fftu::Array& psi, double duration)
    : grid_(hamiltonian.grid),
      measurements_(measurements),
      observer_(observer),
      duration_(duration),
      is_conservative_(hamiltonian.model.is_linear_and_static()),
      energy_(energy_moments(hamiltonian, psi, 12)),
      longest_step_(sampling_limit(energy_, measurements.spectrum, 1e-6)) {
  detectors_.reserve(measurements.planes.size());
  for (const Plane& plane : measurements.planes) {
    detectors_.emplace_back(hamiltonian.grid, hamiltonian.model, plane, measurements.spectrum);
  }
}

Index Analysis::steps_between_samples(double dt) const {
  // An integral that ends while its integrand lives needs finer samples than a Fourier transform.
  const double limit = sampling_limit(energy_, measurements_.spectrum, 1e-12);
  const double interval = std::min(limit / (detectors_.empty() ? 1 : 2), duration_ / 100);
  return is_conservative_ ? static_cast<Index>(std::max(interval / dt, 1.0)) : 1;
}

double Analysis::take_weight(double t, double next) {
  return (next - std::exchange(previous_time_, t)) / 2;
}

Observer::MomentumVisitor Analysis::detection(double t, double weight) {
  return [=, this](int state, std::span<const Complex> phi) {
    for (Detector& detector : detectors_) detector.sample(state, phi, t, weight);
  };
}

void Analysis::sample(fftu::Array& psi, double t, double next) {
  const double weight = take_weight(t, next);
  if (measurements_.spectrum) correlations_.push_back({t, weight * observer_.autocorrelation(psi)});
  for (int a = 0; a < psi.components() && !detectors_.empty(); ++a) {
    in_momentum_space(grid_, psi[a], [&](auto phi) { detection(t, weight)(a, phi); });
  }
}

Record Analysis::measure(fftu::Array& psi, double t, double next) {
  const double weight = take_weight(t, next);
  Record record = observer_.measure(psi, t, detection(t, weight));
  if (measurements_.spectrum) correlations_.push_back({t, weight * record.autocorrelation});
  for (const Detector& detector : detectors_) record.planes.push_back(detector.record());
  return record;
}

void Analysis::keep(Archive& archive) {
  archive.scalars("analysis", previous_time_);
  std::vector<double> flat;
  for (const auto& [t, weighted] : correlations_)
    flat.insert(flat.end(), {t, weighted.real(), weighted.imag()});
  archive.numbers("correlations", flat);
  correlations_.clear();
  for (std::size_t i = 0; i + 2 < flat.size(); i += 3)
    correlations_.push_back({flat[i], {flat[i + 1], flat[i + 2]}});
  for (std::size_t i = 0; i < detectors_.size(); ++i)
    detectors_[i].keep(archive, "plane" + std::to_string(i));
}

std::optional<Spectrum> Analysis::spectrum() const {
  if (!measurements_.spectrum) return std::nullopt;
  const EnergyGrid& energies = *measurements_.spectrum;
  Spectrum result{energies, std::vector<double>(energies.points), {}, {}};
  std::vector<double> distribution(energies.points);
  for (const auto& [t, weighted] : correlations_) {
    const double blurring = window(t, 0, duration_) / std::numbers::pi;
    const double flat = window(t, duration_ / 2, duration_) / std::numbers::pi;
    for (Index e = grid_.ranks().rank(); e < energies.points; e += grid_.ranks().size()) {
      const double term = fftu::times(weighted, std::polar(1.0, energies[e] * t)).real();
      result.intensity[e] += blurring * term;
      distribution[e] += flat * term;
    }
  }
  grid_.ranks().sum(result.intensity);
  grid_.ranks().sum(distribution);
  const double too_little = 1e-5 / std::max(energy_.spread, std::numbers::pi / duration_);
  for (std::size_t i = 0; i < detectors_.size(); ++i) {
    std::vector<double>& flux = result.probabilities.emplace_back(detectors_[i].flux_by_energy());
    const std::size_t states = flux.size() / distribution.size();
    for (std::size_t j = 0; j < flux.size(); ++j) {
      const double held = distribution[j / states];
      flux[j] = held > too_little ? flux[j] / held : std::numeric_limits<double>::quiet_NaN();
    }
    if (detectors_[i].remainder() > 1e-4) result.unfinished.push_back(measurements_.planes[i].name);
  }
  return result;
}

}  // namespace psicycle::physics
