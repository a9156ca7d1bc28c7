// What is measured at each record.
#pragma once

#include <deque>

#include "physics/hamiltonian.hpp"
#include "physics/measure/density.hpp"
#include "physics/measure/profiles.hpp"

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

  /// Sees the FFT of each state.
  using MomentumVisitor = std::function<void(int state, std::span<const Complex> phi)>;

  /// Leaves `absorbed` and `planes` to the caller, and brings the densities and profiles up to
  /// date. ψ is transformed and restored in place.
  Record measure(fftu::Array& psi, double t, const MomentumVisitor& visitor = {});

  Complex autocorrelation(const fftu::Array& psi) const;
  const std::deque<ReducedDensity>& densities() const { return densities_; }
  const Profiles& positions() const { return positions_; }
  const Profiles& momenta() const { return momenta_; }
  std::span<Complex> initial() { return initial_; }

 private:
  /// A term of the energy, on one state.
  struct EnergyTerm {
    const SubgridValues* values;
    double coefficient;
  };
  /// This rank's parts.
  struct Integrals {
    double energy;
    double probability;
  };

  std::vector<EnergyTerm> energy_terms(Space space, int state) const;
  Integrals add_state(Space space, std::vector<SubgridValues*> tables, int state,
                      std::span<const Complex> values, Record& record);

  Hamiltonian& hamiltonian_;
  const Grid& grid_;
  std::vector<Sampled> expectations_;
  std::deque<ReducedDensity> densities_;
  Profiles positions_;
  Profiles momenta_;
  fftu::Buffer<Complex> initial_;
};

}  // namespace psicycle::physics
