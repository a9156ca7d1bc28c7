// A sweep over the lines of one group of axes, tile by tile.
#pragma once

#include <algorithm>

#include "fftu/buffer.hpp"
#include "fftu/fused/groups.hpp"
#include "fftu/fused/line_kernel.hpp"

namespace fftu::fused {

class Pass {
 public:
  /// A sweep can carry up to `components` arrays through the cache together.
  Pass(Group group, int components, const Simd& simd, Planning planning);

  const Group& group() const { return group_; }
  const Lines& lines() const { return lines_; }
  const LineKernel& kernel() const { return *kernel_; }
  LineKernel& kernel() { return *kernel_; }

  /// The points in a strip, and the doubles from one component's strip to the next one's.
  Index strip_size() const { return lines_.length * group_.lanes; }
  Index component_pitch() const { return 2 * part_; }

  /// Calls `work(s, strip)` with component 0 of each strip s, and stores what it leaves there.
  /// `x` holds `components` arrays of whole blocks. `order` is that of Tile, for storing.
  template <class Work>
  void sweep(std::span<Complex> x, int components, Work work, const Index* order = nullptr) {
    const Index points = std::ssize(x) / components;
    const Index line_count = points / lines_.length;
    const Index tile_lines = tile_strips_ * group_.lanes;
    for (Index first = 0; first < line_count; first += tile_lines) {
      const Index count = std::min(tile_lines, line_count - first);
      for (int c = 0; c < components; ++c) simd_->gather(tile(&x[c * points], c, first, count));
      kernel_->look_ahead(rows_of_tile(x.first(points), first + tile_lines));
      const Tile lead = tile(x.data(), 0, first, count);
      for (Index s = 0; s * group_.lanes < count; ++s)
        work(first / group_.lanes + s, lead.strip(s));
      for (int c = 0; c < components; ++c) {
        Tile stored = tile(&x[c * points], c, first, count);
        stored.order = order;
        simd_->scatter(stored);
      }
    }
  }

 private:
  Lookahead rows_of_tile(std::span<const Complex> x, Index first_line) const;
  Tile tile(Complex* array, int component, Index first_line, Index line_count);

  Group group_;
  Lines lines_;
  const Simd* simd_;
  std::unique_ptr<LineKernel> kernel_;
  Index part_;   // doubles from a strip's real parts to its imaginary parts
  Index pitch_;  // and to the next strip of the same component
  Index tile_strips_;
  Buffer<double> strips_;
};

}  // namespace fftu::fused
