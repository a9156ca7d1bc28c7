#include "physics/step/splitting.hpp"

namespace psicycle::physics {

Splitting::Splitting(Hamiltonian& hamiltonian, Scheme scheme)
    : grid_(hamiltonian.grid),
      scheme_(std::move(scheme)),
      convolver_(grid_.domain(), hamiltonian.model.state_count()),
      flows_(hamiltonian, convolver_),
      drifts_(make_drifts(grid_, hamiltonian.model, convolver_, {.order = scheme_.order})) {}

Kick Splitting::kick(const Schedule::Leg& leg, Index drift) const {
  const Index stages = std::ssize(scheme_.stages);
  const Index step = drift / stages;
  const Scheme::Stage& next = scheme_.stages[drift % stages];
  const Scheme::Stage& previous = scheme_.stages[(drift + stages - 1) % stages];
  return {.time = leg.start + (static_cast<double>(step) + next.start) * leg.dt,
          .before = drift > 0 ? previous.after * leg.dt : 0,
          .after = step < leg.steps ? next.before * leg.dt : 0,
          .damping = drift % stages == 0 ? leg.dt / 2 : 0};
}

void Splitting::advance(fftu::Array& psi, const Schedule::Leg& leg, const Listener& listener) {
  if (leg.steps == 0) return;
  const Index stages = std::ssize(scheme_.stages);
  const auto intervals = [&](Index drift) {
    if (listener) listener(drift / stages);
    flows_.prepare(kick(leg, drift + 1));
    return Interval{kick(leg, drift).time, scheme_.stages[drift % stages].drift * leg.dt};
  };
  flows_.prepare(kick(leg, 0));
  drifts_->run(psi, leg.steps * stages, intervals,
               [&](Index, const fftu::Points& points) { flows_.apply(points); });
}

std::vector<double> Splitting::absorbed() const {
  std::vector<double> total(flows_.absorbed().begin(), flows_.absorbed().end());
  grid_.ranks().sum(total);
  return total;
}

}  // namespace psicycle::physics
