// ψ(x) ← e^(−W(x, t)·τ)·ψ(x), with an account of what each state loses.
#pragma once

#include "physics/model.hpp"
#include "physics/step/flow.hpp"
#include "physics/step/slot_values.hpp"

namespace psicycle::physics {

/// Acts for the `damping` of the kick that it was prepared for.
class AbsorberFlow final : public Flow {
 public:
  /// Adds this rank's losses to `absorbed`. All arguments must outlive the flow.
  AbsorberFlow(const Grid& grid, const Model& model, const fftu::Convolver& convolver,
               std::span<double> absorbed);

  void prepare(const Kick& kick) override;
  void apply(const fftu::Points& points, double tau) override;

 private:
  const Grid& grid_;
  const fftu::Convolver& convolver_;
  Function w_;
  std::span<double> absorbed_;
  double tau_ = 0;  // of the factors
  std::optional<SubgridValues> factors_;
  std::optional<SlotValues> slot_factors_;
};

}  // namespace psicycle::physics
