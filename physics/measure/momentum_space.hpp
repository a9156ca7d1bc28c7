// A state's wavefunction over the momenta.
#pragma once

#include "fftu/buffer.hpp"
#include "physics/product.hpp"

namespace psicycle::physics {

/// φ(p) = (2π)^(−d/2) ∫ e^(−ip·(x − min))·ψ(x) dx, distributed as ψ is, with momenta that ascend.
class MomentumSpace {
 public:
  /// Collective, as is the call. `grid` must outlive this.
  explicit MomentumSpace(const Grid& grid);

  /// Valid until the next call.
  std::span<const Complex> operator()(std::span<const Complex> psi);

 private:
  Product factor_;
  fftu::Transform& transform_;
  fftu::Buffer<Complex> phi_;
};

}  // namespace psicycle::physics
