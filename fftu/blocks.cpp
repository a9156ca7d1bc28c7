#include "fftu/blocks.hpp"

#include <algorithm>

namespace fftu {

Blocks::Blocks(Shape shape, Index limit)
    : shape_(std::move(shape)), block_shape_(shape_.size()), per_axis_(shape_.size()) {
  Index room = std::max<Index>(limit, 1);
  for (auto l = std::ssize(shape_) - 1; l >= 0; --l) {
    per_axis_[l] = ceil_div(shape_[l], room);
    block_shape_[l] = ceil_div(shape_[l], per_axis_[l]);
    room = std::max<Index>(room / shape_[l], 1);
  }
}

Box Blocks::operator[](Index block) const {
  Box box{Shape(shape_.size(), 0), Shape(shape_.size(), 0)};
  if (block >= size()) return box;
  const Shape position = unflatten(block, per_axis_);
  for (std::size_t l = 0; l < shape_.size(); ++l) {
    box.start[l] = position[l] * block_shape_[l];
    box.count[l] = std::min(block_shape_[l], shape_[l] - box.start[l]);
  }
  return box;
}

}  // namespace fftu
