// Which axes the fused operation handles together, and in which sweep. Plain data.
#pragma once

#include "fftu/distribution.hpp"

namespace fftu::fused {

/// Adjacent axes, short enough that a strip of lines over all of them stays in the first cache.
struct Group {
  int first_axis = 0;
  Shape lengths;     ///< local
  Index stride = 1;  ///< of the last of these axes
  int lanes = 1;     ///< lines in a strip

  /// The points from one index of the axes in front of the group to the next.
  Index block() const { return volume(lengths) * stride; }
  bool contains(int axis) const {
    return axis >= first_axis && axis < first_axis + std::ssize(lengths);
  }
};

struct Grouping {
  /// Kept in local k-space between the real-space passes: the groups with a distributed axis, or
  /// else the first. The last of them carries the hook.
  std::vector<Group> held;
  /// Transformed, multiplied and transformed back in a sweep of their own.
  std::vector<Group> separate;
  /// The same, but during the exchange, while their block is in cache anyway.
  std::vector<Group> trailing;
  /// The exchange hands out pieces that are multiples of this many points.
  Index granule = 1;
};

/// All local axes, in order.
std::vector<Group> adjacent_groups(const Distribution& cyclic, int simd_lanes);

Grouping group_axes(const Distribution& distribution, int simd_lanes);

}  // namespace fftu::fused
