// T(p, t), a sum of terms that is the same on every state.
#pragma once

#include "physics/subgrid.hpp"

namespace psicycle::physics {

/// p²/2m along one axis.
Function free_motion(const std::vector<Axis>& axes, int axis);

/// Whether no term depends on more than one axis, which the fused step needs.
bool is_separable(const std::vector<Function>& kinetic);

class Kinetic {
 public:
  /// Collective, as is set_time.
  Kinetic(const Grid& grid, const std::vector<Function>& terms);

  void set_time(double t);

  /// This rank's part of Σ T·|φ|², for one state in momentum space.
  double local_energy(std::span<const Complex> phi) const;

 private:
  const Grid* grid_;
  std::vector<Sampled> terms_;
};

}  // namespace psicycle::physics
