// The split-operator step of second order.
#pragma once

#include "physics/step/drifts.hpp"
#include "physics/step/local_flows.hpp"

namespace psicycle::physics {

/// ψ(t + dt) = e^(−iV(t + dt)·dt/2)·e^(−iT·dt)·e^(−iV(t)·dt/2)·ψ(t), where V stands for all local
/// terms. Neighbouring half steps merge. All members are collective.
class Strang {
 public:
  /// Hears how many of the steps are done.
  using Listener = std::function<void(Index done)>;

  /// `hamiltonian` must outlive the propagator.
  explicit Strang(Hamiltonian& hamiltonian);

  std::string description() const { return drifts_->description(); }

  /// Takes ψ from the time `start` on.
  void advance(fftu::Array& psi, double start, double dt, Index steps,
               const Listener& listener = {});

  /// The probability that each state has lost so far.
  std::vector<double> absorbed() const;

 private:
  const Grid& grid_;
  fftu::Convolver convolver_;
  LocalFlows flows_;
  std::unique_ptr<Drifts> drifts_;
};

}  // namespace psicycle::physics
