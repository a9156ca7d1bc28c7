// Which process grids p₁ × … × p_d fit a shape. Plain data: nothing here needs MPI.
#pragma once

#include <optional>

#include "fftu/shape.hpp"

namespace fftu {

/// A transform from cyclic to cyclic needs p_l² to divide n_l. A Convolver, and a transform that
/// leaves its frequencies anywhere, need only p_l to divide it.
enum class Divisibility { square, plain };

bool fits(const Shape& shape, const Shape& process_grid, Divisibility rule);

/// Throws std::invalid_argument, with what would work, unless the process grid fits.
void check_process_grid(const Shape& shape, const Shape& process_grid,
                        Divisibility rule = Divisibility::square);

/// The process grid that uses the most of `ranks`, up to √N, and among those the fastest.
Shape choose_process_grid(const Shape& shape, Index ranks,
                          Divisibility rule = Divisibility::square);

/// The smallest rank count above `ranks` that the shape can use in full, if there is one.
std::optional<Index> next_rank_count(const Shape& shape, Index ranks,
                                     Divisibility rule = Divisibility::square);

/// A shape with few more points that can use all `ranks` and has no axis shorter than `shape`.
/// Empty if that would exceed `max_points`.
std::optional<Shape> nearest_shape(const Shape& shape, Index ranks,
                                   Divisibility rule = Divisibility::square);

}  // namespace fftu
