// Real values over some of the grid's axes: a function of those alone, or a sum over the others.
#pragma once

#include "fftu/buffer.hpp"
#include "physics/function.hpp"
#include "physics/grid.hpp"

namespace psicycle::physics {

/// This rank's points, row-major over `axes` in the order given.
class SubgridValues {
 public:
  /// Zeros.
  SubgridValues(const Grid& grid, std::vector<int> axes);

  const std::vector<int>& axes() const { return axes_; }
  std::span<double> values() { return values_; }
  std::span<const double> values() const { return values_; }

  /// The values along the grid's row that starts at the local `position` lie step() apart.
  double* row(const Shape& position) { return &values_[fftu::dot(position, strides_)]; }
  const double* row(const Shape& position) const { return &values_[fftu::dot(position, strides_)]; }
  Index step() const { return strides_.back(); }

  /// The value at the grid's point with this local offset.
  double at(Index offset) const;

 private:
  const Shape* grid_shape_;
  std::vector<int> axes_;
  Shape strides_;  // for each axis of the grid; 0 for those left out
  fftu::Buffer<double> values_;
};

/// f at time t. Collective; throws ProblemError, naming a point, where f is not finite.
SubgridValues sample(const Grid& grid, const Function& f, double t = 0);

}  // namespace psicycle::physics
