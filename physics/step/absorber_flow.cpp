#include "physics/step/absorber_flow.hpp"

#include "physics/pointwise.hpp"

namespace psicycle::physics {

AbsorberFlow::AbsorberFlow(const Grid& grid, const Model& model, const fftu::Convolver& convolver,
                           std::span<double> absorbed)
    : grid_(grid), convolver_(convolver), w_(sum(model.absorbers)), absorbed_(absorbed) {
  sample(grid, w_);  // A faulty W is to show now, before any output exists.
}

void AbsorberFlow::prepare(const Kick& kick) {
  const double tau = kick.damping;
  if (tau == tau_ && !w_.depends_on_time) return;
  tau_ = tau;
  slot_factors_.reset();
  factors_ = sample(grid_, w_, kick.time);
  for (double& value : factors_->values()) value = std::exp(-value * tau);
  slot_factors_.emplace(convolver_, *factors_, !w_.depends_on_time);
  if (!slot_factors_->needs_source()) factors_.reset();
}

void AbsorberFlow::apply(const fftu::Points& points, double /*tau*/) {
  const double* factors = (*slot_factors_)(points.first);
  const double cell = grid_.cell(Space::position);
  for (int a = 0; a < std::ssize(absorbed_); ++a) {
    absorbed_[a] += cell * pointwise().damp(points[a], factors, points.count);
  }
}

}  // namespace psicycle::physics
