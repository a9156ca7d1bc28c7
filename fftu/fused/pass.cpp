#include "fftu/fused/pass.hpp"

namespace fftu::fused {
namespace {

/// An odd number of cache lines, so that strips do not compete for the same cache sets.
Index padded(Index doubles) {
  constexpr Index per_line = cache_line / sizeof(double);
  return (ceil_div(doubles, per_line) | 1) * per_line;
}

// Strided lines are read in runs as wide as the tile, and memory wants long runs; but the tile must
// stay in the second-level cache.
Index strips_per_tile(const Group& group, int components) {
  constexpr Index tile_points = 1 << 14;
  const Index widest = 8 * group.lanes;
  const Index fitting = tile_points / (volume(group.lengths) * components);
  return std::max<Index>(std::min({fitting, widest, group.stride}) / group.lanes, 1);
}

}  // namespace

Pass::Pass(Group group, int components, const Simd& simd, Planning planning)
    : group_(std::move(group)),
      lines_{volume(group_.lengths), group_.stride},
      simd_(&simd),
      kernel_(make_line_kernel(group_.lengths, group_.lanes, simd, planning)),
      part_(padded(strip_size())),
      pitch_(padded(components * component_pitch())),
      tile_strips_(strips_per_tile(group_, components)),
      strips_(tile_strips_ * pitch_) {}

Lookahead Pass::rows_of_tile(std::span<const Complex> x, Index first_line) const {
  const Index lines =
      std::min(tile_strips_ * group_.lanes, std::ssize(x) / lines_.length - first_line);
  if (lines <= 0) return {};
  const Complex* first = &x[lines_.start(first_line)];
  if (lines_.stride < lines) return {first, 1, lines * lines_.length};
  return {first, lines_.length, lines, lines_.stride};
}

Tile Pass::tile(Complex* array, int component, Index first_line, Index line_count) {
  double* re = strips_.data() + component * component_pitch();
  return {array, lines_, first_line, line_count, group_.lanes, {re, re + part_}, pitch_};
}

}  // namespace fftu::fused
