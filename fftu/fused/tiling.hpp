// The walk over an array's lines, a tile at a time, and the strips that hold each tile.
#pragma once

#include "fftu/buffer.hpp"
#include "fftu/fused/groups.hpp"
#include "fftu/fused/simd.hpp"

namespace fftu::fused {

/// The lines `first` … `end − 1` of a local array, whose elements from `offset` on are at `values`.
struct Stretch {
  Complex* values;
  Index offset;
  Index first;
  Index end;
  int components = 1;
  Index component_size = 0;  ///< from one component's values to the next one's
};

class Tiling {
 public:
  /// A tile can hold up to this many components.
  Tiling(const Group& group, int components);

  const Lines& lines() const { return lines_; }
  int lanes() const { return lanes_; }
  Index strip_size() const { return lines_.length * lanes_; }
  /// The doubles from one component's strip to the next one's.
  Index component_pitch() const { return 2 * part_; }

  /// Calls `work(line)` for each tile, with its first line. Lanes beyond the end hold zeros.
  template <class Work>
  void for_each_tile(const Stretch& x, Work work) {
    Index line = x.first;
    for (; line + lanes_ <= x.end; line += tiles_[0].strips * lanes_) {
      place(x, line);
      work(line);
    }
    if (line == x.end) return;
    stage_rest(x, line, true);
    work(line);
    stage_rest(x, line, false);
  }

  /// During that call.
  const Tile& tile(int component = 0) const { return tiles_[component]; }
  Lookahead& ahead(int component = 0) { return ahead_[component]; }

 private:
  void place(const Stretch& x, Index line);
  void find_starts(Index column);
  void stage_rest(const Stretch& x, Index line, bool enters);

  Lines lines_;
  int lanes_;
  Index part_;  // doubles from a strip's real parts to its imaginary parts
  Index most_strips_;
  Buffer<double> strips_;
  std::vector<Tile> tiles_;
  Lookahead next_tile_;
  std::vector<Lookahead> ahead_;
  std::vector<Index> starts_;
  Buffer<Complex> rest_;  // the lines that fill no strip, as [component][j][lane]
};

}  // namespace fftu::fused
