// A row-major array cut into contiguous blocks. Plain data: nothing here needs MPI.
#pragma once

#include "fftu/shape.hpp"

namespace fftu {

/// The positions start + j, for j in [count].
struct Box {
  Shape start;
  Shape count;
};

/// Boxes of at most `limit` points, each contiguous in the array, which cover it in order.
class Blocks {
 public:
  Blocks(Shape shape, Index limit);

  Index size() const { return volume(per_axis_); }

  /// The shape of a full block; the last one along an axis may be shorter.
  const Shape& block_shape() const { return block_shape_; }

  /// Beyond the last block, a box without points.
  Box operator[](Index block) const;

 private:
  Shape shape_;
  Shape block_shape_;
  Shape per_axis_;
};

}  // namespace fftu
