#include "physics/measure/momentum_space.hpp"

namespace psicycle::physics {
namespace {

// After this factor, the FFT gives momenta that ascend, with ∫|φ|² dp = ∫|ψ|² dx:
// e^(+2πi·j·⌊n/2⌋/n)·Δx/√(2π) on each axis.
Product momentum_factor(const Grid& grid) {
  return {grid, [&](int l, Index local) {
            const Axis& axis = grid.axes()[l];
            const Index j = grid.distribution().global_index(l, local);
            // j·⌊n/2⌋ mod n without the product: n·j/2 for even n, and (n·j − j)/2 for odd n.
            const Index half_turns = j % 2 * axis.points - axis.points % 2 * j;
            return fftu::root_of_unity(-half_turns / 2, axis.points) *
                   (axis.spacing(Space::position) / std::sqrt(2 * std::numbers::pi));
          }};
}

}  // namespace

MomentumSpace::MomentumSpace(const Grid& grid)
    : factor_(momentum_factor(grid)), transform_(grid.transform()), phi_(grid.local_size()) {}

std::span<const Complex> MomentumSpace::operator()(std::span<const Complex> psi) {
  factor_.multiply(psi, phi_);
  transform_.forward(phi_);
  return phi_;
}

}  // namespace psicycle::physics
