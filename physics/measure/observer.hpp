// What is measured at each record.
#pragma once

#include "physics/hamiltonian.hpp"
#include "physics/measure/density.hpp"
#include "physics/product.hpp"

namespace psicycle::physics {

struct Expectation {
  std::string name;
  Function function;  ///< of the positions or of the momenta
};

/// What the user asks for, beyond what every record has.
struct Measurements {
  std::vector<Expectation> expectations;
  std::vector<Projection> densities;
};

/// For each axis.
struct Moments {
  std::vector<double> mean;
  std::vector<double> spread;  ///< the standard deviation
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

  double energy() const { return kinetic_energy + potential_energy; }
};

/// All members that take a wavefunction are collective.
class Observer {
 public:
  /// Keeps a copy of `initial`, for the autocorrelation. `hamiltonian` must outlive the observer.
  Observer(Hamiltonian& hamiltonian, const Measurements& measurements, const fftu::Array& initial);

  /// Leaves `absorbed` to the caller, and brings the densities up to date.
  Record measure(const fftu::Array& psi, double t);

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
  Product to_momentum_;
  fftu::Transform& transform_;
  fftu::Buffer<Complex> initial_;
  fftu::Buffer<Complex> phi_;
};

}  // namespace psicycle::physics
