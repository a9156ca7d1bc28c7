// T(p, t), a sum of terms that is the same on every state.
#pragma once

#include "physics/subgrid.hpp"

namespace psicycle::physics {

/// p²/2m along one axis.
Function free_motion(const std::vector<Axis>& axes, int axis);

/// Whether no term depends on more than one axis, which the fused step needs.
bool is_separable(const std::vector<Function>& kinetic);

/// The sum of the terms over all axes, in the order in which the FFT leaves them.
Function at_every_frequency(const Grid& grid, const std::vector<Function>& kinetic);

/// ∂T/∂p along an axis, by a difference that is exact if T is quadratic in that momentum.
Function velocity(const std::vector<Axis>& axes, const std::vector<Function>& kinetic, int axis);

/// Whether it is, as far as a few points show. Only then is the current Re(ψ*·v·ψ).
bool is_quadratic(const std::vector<Axis>& axes, const std::vector<Function>& kinetic, int axis,
                  double t);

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
