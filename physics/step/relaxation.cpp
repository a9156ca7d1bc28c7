#include "physics/step/relaxation.hpp"

#include "fftu/roots.hpp"
#include "physics/operator.hpp"
#include "physics/overlap.hpp"
#include "physics/terms/eigensystems.hpp"
#include "physics/terms/interaction.hpp"

namespace psicycle::physics {

Relaxation::Relaxation(const Hamiltonian& hamiltonian)
    : hamiltonian_(hamiltonian),
      convolver_(hamiltonian.grid.domain(), hamiltonian.model.state_count()),
      drifts_(make_drifts(hamiltonian.grid, hamiltonian.model, convolver_, {.imaginary = true})) {}

void Relaxation::advance(fftu::Array& psi, const Schedule::Leg& leg, const Listener& listener) {
  if (leg.dt != dt_) tabulate(leg.dt);
  const std::vector<double>& g = hamiltonian_.model.interaction;
  mean_field_.resize(g.empty() ? 0 : psi.values().size());
  for (Index step = 0; step < leg.steps; ++step) {
    if (listener) listener(step);
    if (!g.empty()) mean_field(g, psi.values(), mean_field_);
    for (double& value : mean_field_) value = std::exp(-value * dt_ / 2);
    apply_mean_field(psi);
    apply_potential(psi);
    drifts_->run(
        psi, 1,
        [&](Index) {
          return Interval{0, dt_};
        },
        [](Index, const fftu::Points&) {});
    apply_potential(psi);
    apply_mean_field(psi);
    normalize(hamiltonian_.grid, psi.values());
  }
}

void Relaxation::tabulate(double dt) {
  dt_ = dt;
  const Potential& potential = hamiltonian_.potential;
  const int states = potential.states();
  const Index n = hamiltonian_.grid.local_shape().back();
  const double least = potential_range(potential).min;
  MatrixRun v(states, states, n);
  Eigensystems systems(states, n);
  half_.assign(hamiltonian_.grid.local_size() * states * states, 0);
  fftu::for_each_row(hamiltonian_.grid.local_shape(), [&](const Shape& position, Index offset) {
    potential.assemble_row(v, position);
    systems.solve(v, 0, n);
    for (Index j = 0; j < n; ++j) {
      for (int k = 0; k < states; ++k) {
        const double decay = std::exp(-(systems.values(k, 0).re[j] - least) * dt / 2);
        for (int ab = 0; ab < states * states; ++ab) {
          half_[(offset + j) * states * states + ab] +=
              decay * systems.vector(ab / states, k, j) *
              std::conj(systems.vector(ab % states, k, j));
        }
      }
    }
  });
}

void Relaxation::apply_potential(fftu::Array& psi) {
  const Index n = hamiltonian_.grid.local_size();
  const std::span<Complex> values = psi.values();
  std::vector<Complex> old(psi.components());
  const Complex* element = half_.data();
  for (Index i = 0; i < n; ++i) {
    for (int a = 0; a < psi.components(); ++a) old[a] = std::exchange(values[a * n + i], 0);
    for (int a = 0; a < psi.components(); ++a) {
      for (const Complex& b : old) values[a * n + i] += fftu::times(*element++, b);
    }
  }
}

void Relaxation::apply_mean_field(fftu::Array& psi) const {
  for (std::size_t i = 0; i < mean_field_.size(); ++i) psi.values()[i] *= mean_field_[i];
}

}  // namespace psicycle::physics
