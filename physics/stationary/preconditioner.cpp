#include "physics/stationary/preconditioner.hpp"

#include <algorithm>

namespace psicycle::physics {

Preconditioner::Preconditioner(const Operator& h)
    : h_(h),
      diagonal_(h.local_size()),
      in_space_(h.local_size()),
      in_frequency_(h.kinetic().size()) {
  const Grid& grid = h.grid();
  const Range kinetic = h.kinetic_range();
  const auto longest = static_cast<double>(std::ranges::max(grid.distribution().shape()));
  least_kinetic_ = kinetic.min;
  alpha_ = least_alpha_ = kinetic.width() > 0 ? kinetic.width() / (longest * longest) : 1;

  const int states = h.potential().states();
  const Index n = grid.local_shape().back();
  MatrixRun v(states, states, n);
  fftu::for_each_row(grid.local_shape(), [&](const Shape& position, Index offset) {
    h.potential().assemble_row(v, position);
    for (int a = 0; a < states; ++a)
      std::copy_n(v(a, a).re, n, &diagonal_[a * grid.local_size() + offset]);
  });
}

void Preconditioner::tune(double energy, double kinetic_energy, std::span<const double> field) {
  alpha_ = std::max(kinetic_energy - least_kinetic_, least_alpha_);
  for (std::size_t i = 0; i < diagonal_.size(); ++i) {
    const double excess = diagonal_[i] + (field.empty() ? 0 : field[i]) + least_kinetic_ - energy;
    in_space_[i] = std::sqrt(alpha_ / (alpha_ + std::max(excess, 0.0)));
  }
  std::ranges::transform(h_.kinetic(), in_frequency_.begin(),
                         [&](double t) { return 1 / (alpha_ + (t - least_kinetic_)); });
}

void Preconditioner::apply(std::span<Complex> x) const {
  for (std::size_t i = 0; i < x.size(); ++i) x[i] *= in_space_[i];
  h_.filter(in_frequency_, x);
  for (std::size_t i = 0; i < x.size(); ++i) x[i] *= in_space_[i];
}

}  // namespace psicycle::physics
