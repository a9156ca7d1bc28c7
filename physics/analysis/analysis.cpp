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
    : measurements_(measurements),
      observer_(observer),
      duration_(duration),
      is_conservative_(!hamiltonian.model.depends_on_time() &&
                       hamiltonian.model.interaction.empty()),
      energy_(energy_moments(hamiltonian, psi, 12)),
      longest_step_(sampling_limit(energy_, measurements.spectrum, 1e-6)),
      intensity_(measurements.spectrum ? measurements.spectrum->points : 0),
      distribution_(intensity_.size()) {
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

void Analysis::sample(const fftu::Array& psi, double t, double next) {
  const double weight = (next - std::exchange(previous_time_, t)) / 2;
  for (int a = 0; a < psi.components() && !detectors_.empty(); ++a) {
    const std::span<const Complex> phi = observer_.momentum_space()(psi[a]);
    for (Detector& detector : detectors_) detector.sample(a, phi, t, weight);
  }
  if (!measurements_.spectrum) return;
  const Complex correlation = observer_.autocorrelation(psi) * (weight / std::numbers::pi);
  const double blurring = window(t, 0, duration_);
  const double flat = window(t, duration_ / 2, duration_);
  for (Index e = 0; e < std::ssize(intensity_); ++e) {
    const double term =
        fftu::times(correlation, std::polar(1.0, (*measurements_.spectrum)[e] * t)).real();
    intensity_[e] += blurring * term;
    distribution_[e] += flat * term;
  }
}

std::vector<PlaneRecord> Analysis::planes() const {
  std::vector<PlaneRecord> records(detectors_.size());
  std::ranges::transform(detectors_, records.begin(), &Detector::record);
  return records;
}

std::optional<Spectrum> Analysis::spectrum() const {
  if (!measurements_.spectrum) return std::nullopt;
  Spectrum result{*measurements_.spectrum, intensity_, {}, {}};
  const double too_little = 1e-5 / std::max(energy_.spread, std::numbers::pi / duration_);
  for (std::size_t i = 0; i < detectors_.size(); ++i) {
    std::vector<double>& flux = result.probabilities.emplace_back(detectors_[i].flux_by_energy());
    const std::size_t states = flux.size() / distribution_.size();
    for (std::size_t j = 0; j < flux.size(); ++j) {
      const double held = distribution_[j / states];
      flux[j] = held > too_little ? flux[j] / held : std::numeric_limits<double>::quiet_NaN();
    }
    if (detectors_[i].remainder() > 1e-4) result.unfinished.push_back(measurements_.planes[i].name);
  }
  return result;
}

}  // namespace psicycle::physics
