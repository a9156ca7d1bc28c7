// The periodic grid in position and in momentum.
#pragma once

#include <numbers>
#include <string>
#include <vector>

#include "fftu/domain.hpp"

namespace psicycle::physics {

using fftu::Complex;
using fftu::Index;
using fftu::Shape;

enum class Space { position, momentum };

struct Axis {
  std::string name;
  Index points = 1;
  double min = 0;
  double max = 1;  ///< not a point: it is `min` again
  double mass = 1;

  double spacing(Space space) const {
    return space == Space::position ? (max - min) / static_cast<double>(points)
                                    : 2 * std::numbers::pi / (max - min);
  }

  /// The j-th position or momentum. Both ascend; momentum zero is at points/2, rounded down.
  double coordinate(Space space, Index j) const {
    const Index from_origin = space == Space::position ? j : j - points / 2;
    return (space == Space::position ? min : 0) + static_cast<double>(from_origin) * spacing(space);
  }

  /// The momentum of the FFT's frequency k.
  double momentum_of_frequency(Index k) const {
    return coordinate(Space::momentum, (k + points / 2) % points);
  }

  double largest_momentum() const { return std::abs(coordinate(Space::momentum, 0)); }

  /// "x" or "p_x".
  std::string variable(Space space) const { return space == Space::position ? name : "p_" + name; }
};

Shape shape_of(const std::vector<Axis>& axes);

/// The axes, and the points of them that this rank holds.
class Grid {
 public:
  /// `domain` has the axes' shape, and must outlive the grid.
  Grid(std::vector<Axis> axes, const fftu::Domain& domain);

  const std::vector<Axis>& axes() const { return axes_; }
  int dimension() const { return static_cast<int>(axes_.size()); }
  const fftu::Domain& domain() const { return *domain_; }
  const fftu::Distribution& distribution() const { return domain_->distribution(); }
  const fftu::Communicator& ranks() const { return domain_->ranks(); }

  /// The coordinate of this rank's j-th point along an axis.
  double coordinate(Space space, int axis, Index j) const {
    return axes_[axis].coordinate(space, distribution().global_index(axis, j));
  }

  /// The volume of one cell.
  double cell(Space space) const;

  /// 0 … d − 1
  std::vector<int> all_axes() const;

 private:
  std::vector<Axis> axes_;
  const fftu::Domain* domain_;
};

}  // namespace psicycle::physics
