#include "physics/subgrid.hpp"

#include <cmath>
#include <limits>
#include <algorithm>
#include <sstream>

namespace psicycle::physics {
namespace {

std::string not_finite(const Grid& grid, const Function& f, double t, Index global_offset) {
  const Shape j = fftu::unflatten(global_offset, grid.distribution().shape());
  std::ostringstream text;
  text << f.label << " is not finite";
  const char* separator = " at ";
  for (const int l : f.axes) {
    const Axis& axis = grid.axes()[l];
    text << std::exchange(separator, ", ") << axis.variable(f.space) << " = "
         << axis.coordinate(f.space, j[l]);
  }
  if (f.depends_on_time) text << separator << "t = " << t;
  text << "; soften the singularity, or move the grid so that no point falls on it";
  return text.str();
}

}  // namespace

SubgridValues::SubgridValues(const Grid& grid, std::vector<int> axes)
    : grid_shape_(&grid.distribution().local_shape()),
      axes_(std::move(axes)),
      strides_(grid.dimension(), 0) {
  Index size = 1;
  for (auto axis = axes_.rbegin(); axis != axes_.rend(); ++axis) {
    strides_[*axis] = size;
    size *= (*grid_shape_)[*axis];
  }
  values_.resize(size);
}

double SubgridValues::at(Index offset) const {
  if (axes_.size() == strides_.size() && std::ranges::is_sorted(axes_)) return values_[offset];
  Index index = 0;
  for (auto l = std::ssize(strides_) - 1; l >= 0; --l) {
    index += offset % (*grid_shape_)[l] * strides_[l];
    offset /= (*grid_shape_)[l];
  }
  return values_[index];
}

SubgridValues sample(const Grid& grid, const Function& f, double t) {
  const fftu::Distribution& cyclic = grid.distribution();
  Shape shape(grid.dimension(), 1);
  for (const int l : f.axes) shape[l] = cyclic.local_shape()[l];

  SubgridValues table(grid, f.axes);
  constexpr Index none = std::numeric_limits<Index>::max();
  Index first_bad = none;
  std::vector<double> x(grid.dimension());
  const int last = grid.dimension() - 1;
  fftu::for_each_row(shape, [&](const Shape& position, Index row) {
    for (int l = 0; l < last; ++l) x[l] = grid.coordinate(f.space, l, position[l]);
    for (Index j = 0; j < shape[last] && first_bad == none; ++j) {
      x[last] = grid.coordinate(f.space, last, j);
      table.values()[row + j] = f.evaluate(x, t);
      if (std::isfinite(table.values()[row + j])) continue;
      const Shape strides = fftu::row_major_strides(cyclic.local_shape());
      first_bad = cyclic.global_offset(fftu::dot(position, strides) + j);
    }
  });
  first_bad = grid.ranks().min(first_bad);
  if (first_bad != none) throw ProblemError(not_finite(grid, f, t, first_bad));
  return table;
}

}  // namespace psicycle::physics
