// The split-operator methods.
#pragma once

#include "physics/step/drifts.hpp"
#include "physics/step/local_flows.hpp"
#include "physics/step/scheme.hpp"

namespace psicycle::physics {

/// Kicks e^(−iV(t)·a·dt), with all local terms, in turns with drifts e^(−iT·b·dt), during which
/// time advances. The kicks at the ends of neighbouring steps merge. Some a and b are negative
/// beyond second order, so absorbers act only at the two ends of a step, for dt/2 each.
class Splitting final : public Propagator {
 public:
  Splitting(Hamiltonian& hamiltonian, Scheme scheme);

  std::string description() const override { return drifts_->description(); }
  void prepare(const Schedule::Leg& leg) override { flows_.prepare(kick(leg, 0)); }
  Index advance(fftu::Array& psi, const Schedule::Leg& leg, const Listener& listener) override;
  std::vector<double> absorbed() const override;

 private:
  /// The kick that comes before this drift of the leg, or after the last.
  Kick kick(const Schedule::Leg& leg, Index drift) const;

  const Grid& grid_;
  Scheme scheme_;
  fftu::Convolver convolver_;
  LocalFlows flows_;
  std::unique_ptr<Drifts> drifts_;
};

}  // namespace psicycle::physics
