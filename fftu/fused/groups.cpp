#include "fftu/fused/groups.hpp"

#include <algorithm>

#include "fftu/fused/simd.hpp"

namespace fftu::fused {
namespace {

constexpr Index cached_points = 1 << 18;  // 4 MiB, a core's fair share of the last level

bool is_distributed(const Group& group, const Distribution& cyclic) {
  const auto first = cyclic.process_grid().begin() + group.first_axis;
  return std::any_of(first, first + std::ssize(group.lengths), [](Index p) { return p > 1; });
}

}  // namespace

std::vector<Group> adjacent_groups(const Distribution& cyclic, int simd_lanes) {
  const Shape& shape = cyclic.local_shape();
  const Shape strides = row_major_strides(shape);
  // A group must leave enough lines to fill the lanes.
  const Index longest = std::min(strip_points, cyclic.local_size()) / simd_lanes;
  std::vector<Group> groups;
  for (int l = 0; l < cyclic.dimension(); ++l) {
    const Index length = groups.empty() ? 0 : volume(groups.back().lengths);
    const bool joins = length > 0 && (length * shape[l] <= longest || length == 1 || shape[l] == 1);
    if (!joins) groups.push_back({.first_axis = l, .lengths = {}});
    Group& group = groups.back();
    group.lengths.push_back(shape[l]);
    group.stride = strides[l];
    group.lanes = cyclic.local_size() / volume(group.lengths) >= simd_lanes ? simd_lanes : 1;
  }
  return groups;
}

Grouping group_axes(const Distribution& distribution, int simd_lanes) {
  std::vector<Group> groups = adjacent_groups(distribution, simd_lanes);
  const auto is_held = [&](const Group& group) {
    return distribution.ranks() == 1 ? group.first_axis == 0 : is_distributed(group, distribution);
  };

  Grouping grouping;
  while (!is_held(groups.back())) {
    const Group& group = groups.back();
    const Index granule = std::max(group.block(), volume(group.lengths) * group.lanes);
    if (granule > cached_points / distribution.ranks()) break;
    grouping.granule = ceil_div(granule, group.block()) * group.block();
    grouping.trailing.push_back(group);
    groups.pop_back();
  }
  for (const Group& group : groups) {
    (is_held(group) ? grouping.held : grouping.separate).push_back(group);
  }
  return grouping;
}

}  // namespace fftu::fused
