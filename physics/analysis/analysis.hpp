// The measurements that are integrals over time: what crosses the planes, and the spectrum.
#pragma once

#include "physics/analysis/detector.hpp"
#include "physics/time_scales.hpp"

namespace psicycle::physics {

struct Spectrum {
  EnergyGrid energies;
  std::vector<double> intensity;
  /// For each plane, [energy, state]; NaN where the packet holds too little of the energy.
  std::vector<std::vector<double>> probabilities;
  /// The planes on which the wave had not died away in the end.
  std::vector<std::string> unfinished;
};

/// These need samples closer together than records usually are. All members are collective.
class Analysis {
 public:
  /// `psi` is the initial state. The other references must outlive the analysis.
  Analysis(Hamiltonian& hamiltonian, const Measurements& measurements, Observer& observer,
           const fftu::Array& psi, double duration);

  static bool is_wanted(const Measurements& measurements) {
    return measurements.spectrum || !measurements.planes.empty();
  }

  /// No step may be longer, or the initial state's energies would alias.
  double longest_step() const { return longest_step_; }

  /// How many steps of this length may pass between two samples.
  Index steps_between_samples(double dt) const;

  /// `next` is the time of the next sample, or t again for the last.
  void sample(fftu::Array& psi, double t, double next);

  /// The same, together with a record, so that ψ is transformed once.
  Record measure(fftu::Array& psi, double t, double next);

  /// I(E) = Re ∫ w(t)·e^(iEt)·⟨ψ(0)|ψ(t)⟩ dt/π, with w = cos²(πt/2T). A probability is the flux
  /// at that energy over the same integral with a flat window, which does not blur.
  std::optional<Spectrum> spectrum() const;

  void keep(Archive& archive);

 private:
  /// A term of the integral over time.
  struct Correlation {
    double time;
    Complex weighted;
  };

  double take_weight(double t, double next);
  Observer::MomentumVisitor detection(double t, double weight);

  const Grid& grid_;
  const Measurements& measurements_;
  Observer& observer_;
  double duration_;
  bool is_conservative_;  // whether the initial energies are all that there will be
  EnergyMoments energy_;
  double longest_step_;
  std::vector<Detector> detectors_;
  double previous_time_ = 0;
  // Kept to the end, as the windows depend on the duration, which a restart may lengthen.
  std::vector<Correlation> correlations_;
};

}  // namespace psicycle::physics
