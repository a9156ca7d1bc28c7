// The split-operator step of second order.
#pragma once

#include <functional>

#include "fftu/convolver.hpp"
#include "physics/hamiltonian.hpp"

namespace psicycle::physics {

/// ψ(t + dt) = e^(−iV·dt/2)·e^(−iT·dt)·e^(−iV·dt/2)·ψ(t), with neighbouring half steps merged.
class Strang {
 public:
  /// Hears how many of the steps are done.
  using Listener = std::function<void(Index done)>;

  /// `hamiltonian` must outlive the propagator.
  explicit Strang(const Hamiltonian& hamiltonian);

  std::string kernels() const { return convolver_.kernels(); }

  /// Tabulates the phases for this step, unless it is the current one.
  void set_step(double dt);

  /// Collective.
  void advance(fftu::Array& psi, Index steps, const Listener& listener = {});

 private:
  const Hamiltonian* hamiltonian_;
  fftu::Convolver convolver_;
  std::optional<double> dt_;
  fftu::Multiplier kinetic_phase_;
  // e^(−iV·dt/2) in the convolver's slots. Squaring it for a whole step is cheaper than reading
  // memory, and saves a second table.
  fftu::Buffer<double> half_re_;
  fftu::Buffer<double> half_im_;
};

}  // namespace psicycle::physics
