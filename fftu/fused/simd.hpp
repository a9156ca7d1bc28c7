// The vectorised kernels, as a table of functions for the best instruction set of this processor.
#pragma once

#include "fftu/fused/radix.hpp"

namespace fftu::fused {

inline constexpr Index strip_points = 2048;  ///< 32 KiB, a first-level cache

/// A few lines of equal length side by side, one in each SIMD lane:
/// point j of the line in lane w is (re, im)[j·lanes + w].
struct Strip {
  double* re;
  double* im;
};

/// Which of a strip's lines lies in a lane. It is the order that splitting two vectors of complex
/// numbers gives without a shuffle across 128-bit blocks.
constexpr int line_in_lane(int lane, int lanes) { return lane / 2 + lane % 2 * (lanes / 2); }

/// An array seen as [outer][length][stride]: each pair of an outer and an inner index is a line.
struct Lines {
  Index length;
  Index stride;

  constexpr Index start(Index line) const {
    return line / stride * length * stride + line % stride;
  }
};

/// Consecutive lines of an array, and the strips that hold them while they are in cache.
/// Lanes beyond the last line hold zeros.
struct Tile {
  Complex* array;
  Lines lines;
  Index first_line;
  Index line_count;
  int lanes;
  Strip first_strip;
  Index pitch;                   ///< doubles from one strip to the next
  const Index* order = nullptr;  ///< if given, point j of a line is point order[j] of its strip

  constexpr Index place(Index j) const { return order == nullptr ? j : order[j]; }

  constexpr Strip strip(Index s) const {
    return {first_strip.re + s * pitch, first_strip.im + s * pitch};
  }
};

/// The rows of the next tile, which the butterflies ask memory for bit by bit as they work, so that
/// waiting and computing overlap. The processor cannot foresee rows that lie pages apart.
struct Lookahead {
  const Complex* row = nullptr;
  Index rows = 0;
  Index width = 0;
  Index stride = 0;
  Index done = 0;  ///< of the first row

  template <int points>
  void advance() {
    constexpr int per_cache_line = 4;
    if (rows == 0) return;
    for (int i = 0; i < points; i += per_cache_line) __builtin_prefetch(row + done + i, 0, 2);
    done += points;
    if (done < width) return;
    done = 0;
    row += stride;
    --rows;
  }
};

/// rows[r][e] ← Σ_s g(s − r)·rows[s][e], for r and s in [size] and e in [count].
struct Toeplitz {
  Complex* const* rows;
  Index size;
  Index count;
  const Complex* g;  ///< g(δ) is g[δ·pitch], or g[δ·pitch + e] if it varies along the rows
  Index pitch;
  bool varies;
  double* scratch;  ///< aligned, with room for 2·size·lanes numbers
};

struct Simd {
  const char* name;
  std::int64_t target;  ///< Highway's code
  int lanes;

  /// The stages in order.
  void (*forward)(std::span<const Stage> stages, Strip strip, Lookahead& ahead);
  /// Multiplies point j by factors[j], then undoes the stages, without scaling.
  void (*backward)(std::span<const Stage> stages, const Complex* factors, Strip strip,
                   Lookahead& ahead);
  /// Both, with the two innermost stages and the product merged.
  void (*convolve)(std::span<const Stage> stages, const Complex* factors, Strip strip,
                   Lookahead& ahead);

  /// Multiplies `rows` rows by their twiddles, and takes the DFT across the lanes of each.
  void (*forward_across)(Strip twiddles, Strip strip, Index rows);
  /// Multiplies by one factor for each point, then undoes that, without scaling.
  void (*backward_across)(Strip twiddles, const Complex* factors, Strip strip, Index rows);

  /// The tile's `lanes` must be 1, or those of this table.
  void (*gather)(const Tile& tile);
  void (*scatter)(const Tile& tile);

  void (*mix)(const Toeplitz& product);
};

const Simd& best_simd();

/// Highway's codes for the instruction sets that were compiled and that this processor can run.
std::vector<std::int64_t> usable_targets();

}  // namespace fftu::fused
