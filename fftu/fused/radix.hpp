// A mixed-radix FFT over a few adjacent axes, as plain data for the line kernels.
#pragma once

#include "fftu/shape.hpp"

namespace fftu::fused {

/// One pass of butterflies. Butterfly j of a block takes the points j + r·span, for r in [radix].
struct Stage {
  int radix = 1;
  Index span = 1;
  /// For each j the factors of the outputs 1 … radix − 1; empty if all of them are 1.
  std::vector<Complex> twiddles;
};

/// The radices whose product is `length`; empty if the kernels do not cover it, and for length 1.
std::vector<int> radices(Index length);

/// Whether every length is a product of 2, 3, 5 and 7, and there is more than one point.
bool has_radix_stages(const Shape& lengths);

/// Decimation in frequency of a row-major array. The last stage has span 1 and no twiddles.
std::vector<Stage> radix_stages(const Shape& lengths);

/// Those stages do not reorder: this is the frequency that they leave at `position` of an axis.
Index digit_reversed(Index position, Index length, std::span<const int> radices);

}  // namespace fftu::fused
