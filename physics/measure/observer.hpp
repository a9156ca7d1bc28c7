// What is measured at each record.
#pragma once

#include "physics/hamiltonian.hpp"
#include "physics/measure/density.hpp"
#include "physics/measure/momentum_space.hpp"

namespace psicycle::physics {

struct Expectation {
  std::string name;
  Function function;  ///< of the positions or of the momenta
};

/// The plane on which the coordinate `axis` is `at`.
struct Plane {
  std::string name;
  int axis;
  double at;
};

/// Evenly spaced, with both ends.
struct EnergyGrid {
  double min;
  double max;
  Index points;

  double operator[](Index i) const {
    return min + (max - min) * static_cast<double>(i) / static_cast<double>(points - 1);
  }
};

/// What the user asks for, beyond what every record has.
struct Measurements {
  std::vector<Expectation> expectations;
  std::vector<Projection> densities;
  std::vector<Plane> planes;
  std::optional<EnergyGrid> spectrum;
};

/// For each axis.
struct Moments {
  std::vector<double> mean;
  std::vector<double> spread;  ///< the standard deviation
};

/// For each state.
struct PlaneRecord {
  std::vector<double> flux;
  std::vector<double> crossed;  ///< its integral over time
};

/// Expectation values are divided by the norm; populations are not.
struct Record {
  double time = 0;
  double norm = 0;
  double kinetic_energy = 0;
  double potential_energy = 0;  ///< with half of the interaction
  Complex autocorrelation;
  Moments position;
  Moments momentum;
  std::vector<double> expectations;
  std::vector<double> population;
  std::vector<double> adiabatic_population;
  std::vector<double> absorbed;
  std::vector<PlaneRecord> planes;

  double energy() const { return kinetic_energy + potential_energy; }
};

/// All members that take a wavefunction are collective.
class Observer {
 public:
  /// Keeps a copy of `initial`, for the autocorrelation. `hamiltonian` must outlive the observer.
  Observer(Hamiltonian& hamiltonian, const Measurements& measurements, const fftu::Array& initial);

  /// Leaves `absorbed` and `planes` to the caller, and brings the densities up to date.
  Record measure(const fftu::Array& psi, double t);

  Complex autocorrelation(const fftu::Array& psi) const;
  MomentumSpace& momentum_space() { return momentum_space_; }
  const std::vector<ReducedDensity>& densities() const { return densities_; }

 private:
  /// Sums of |ψ|² over this rank's points, and all states so far, in one space.
  struct Tally {
    Space space;
    std::vector<SubgridValues> along_axes;
  };

  Tally make_tally(Space space) const;
  void add_state(Tally& tally, int state, std::span<const Complex> values, Record& record);
  Moments moments(const Tally& tally, double norm) const;

  Hamiltonian& hamiltonian_;
  const Grid& grid_;
  std::vector<Sampled> expectations_;
  std::vector<ReducedDensity> densities_;
  MomentumSpace momentum_space_;
  fftu::Buffer<Complex> initial_;
};

}  // namespace psicycle::physics
