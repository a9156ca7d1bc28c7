#include "fftu/distribution.hpp"

#include <stdexcept>

namespace fftu {

Distribution::Distribution(Shape shape, Shape process_grid, Index rank)
    : shape_(std::move(shape)),
      process_grid_(std::move(process_grid)),
      size_(volume(shape_)),
      ranks_(volume(process_grid_)),
      rank_(rank) {
  if (shape_.empty() || process_grid_.size() != shape_.size()) {
    throw std::invalid_argument(
        "a distribution needs at least one axis, and a rank count for each");
  }
  for (int l = 0; l < dimension(); ++l) {
    if (shape_[l] < 1 || process_grid_[l] < 1 || shape_[l] % process_grid_[l] != 0) {
      throw std::invalid_argument("the process grid " + to_string(process_grid_) +
                                  " does not divide the shape " + to_string(shape_));
    }
    local_shape_.push_back(shape_[l] / process_grid_[l]);
  }
  if (rank < 0 || rank >= ranks_) throw std::invalid_argument("the rank is outside the grid");
  coordinates_ = unflatten(rank, process_grid_);
}

Index Distribution::global_offset(Index local_offset) const {
  const Shape position = unflatten(local_offset, local_shape_);
  Index offset = 0;
  for (int l = 0; l < dimension(); ++l) offset = offset * shape_[l] + global_index(l, position[l]);
  return offset;
}

}  // namespace fftu
