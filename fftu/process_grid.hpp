// Which process grids p₁ × … × p_d fit a shape. Plain data: nothing here needs MPI.
#pragma once

#include <optional>

#include "fftu/shape.hpp"

namespace fftu {

/// Throws std::invalid_argument, with what would work, unless p_l² divides n_l on every axis.
void check_process_grid(const Shape& shape, const Shape& process_grid);

/// The process grid that uses the most of `ranks`, and among those the fastest.
Shape choose_process_grid(const Shape& shape, Index ranks);

/// The smallest rank count above `ranks` that the shape can use in full, if there is one.
std::optional<Index> next_rank_count(const Shape& shape, Index ranks);

/// The shape with the fewest points that can use all `ranks` and has no axis shorter than `shape`.
/// Empty if that would exceed `max_points`.
std::optional<Shape> nearest_shape(const Shape& shape, Index ranks);

}  // namespace fftu
