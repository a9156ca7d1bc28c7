// Moves lines between an array of complex numbers and the strips of a tile.
#if defined(FFTU_TILES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FFTU_TILES_INL
#undef FFTU_TILES_INL
#else
#define FFTU_TILES_INL
#endif

#include <algorithm>
#include <array>

#include "fftu/fused/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fftu::fused::HWY_NAMESPACE {

enum class Move { gather, scatter };

/// Strips whose lines are neighbours in memory: row by row, so that the array is read in runs.
template <Move move>
void move_adjacent(const Tile tile, Index first_strip, Index strips) {
  Complex* corner = tile.array + tile.lines.start(tile.first_line + first_strip * lanes);
  for (Index j = 0; j < tile.lines.length; ++j) {
    Complex* row = corner + j * tile.lines.stride;
    for (Index s = 0; s < strips; ++s) {
      const Strip strip = tile.strip(first_strip + s);
      if constexpr (move == Move::gather)
        store(load_adjacent(row + s * lanes), strip, tile.place(j));
      if constexpr (move == Move::scatter)
        store_adjacent(load(strip, tile.place(j)), row + s * lanes);
    }
  }
}

/// A full strip of lines that lie anywhere, as those along the last axis do.
template <Move move>
void move_apart(const Tile tile, Index s) {
  std::array<Index, lanes> starts{};
  for (int w = 0; w < lanes; ++w) starts[w] = tile.lines.start(tile.first_line + s * lanes + w);
  const Strip strip = tile.strip(s);
  for (Index j = 0; j < tile.lines.length; ++j) {
    Complex* row = tile.array + j * tile.lines.stride;
    if constexpr (move == Move::gather) store(load_apart(row, starts.data()), strip, tile.place(j));
    if constexpr (move == Move::scatter)
      store_apart(load(strip, tile.place(j)), row, starts.data());
  }
}

/// The whole vectors of a strip of one contiguous line. Returns how many points that is.
template <Move move>
Index move_run(const Tile& tile, Strip strip, Index start) {
  if (tile.lanes != 1 || tile.lines.stride != 1 || tile.order != nullptr) return 0;
  const Index vectors = tile.lines.length / lanes;
  Complex* run = tile.array + start;
  for (Index j = 0; j < vectors; ++j) {
    if constexpr (move == Move::gather) store(load_in_order(run + j * lanes), strip, j);
    if constexpr (move == Move::scatter) store_in_order(load(strip, j), run + j * lanes);
  }
  return vectors * lanes;
}

/// A strip that is not full, or has one lane.
template <Move move>
void move_singly(const Tile tile, Index s) {
  const Strip strip = tile.strip(s);
  for (int w = 0; w < tile.lanes; ++w) {
    const Index line = s * tile.lanes + line_in_lane(w, tile.lanes);
    const bool exists = line < tile.line_count;
    const Index start = tile.lines.start(tile.first_line + line);
    for (Index j = move_run<move>(tile, strip, start); j < tile.lines.length; ++j) {
      const Index from = start + j * tile.lines.stride;
      const Index to = tile.place(j) * tile.lanes + w;
      if constexpr (move == Move::gather) {
        strip.re[to] = exists ? tile.array[from].real() : 0;
        strip.im[to] = exists ? tile.array[from].imag() : 0;
      } else if (exists) {
        tile.array[from] = {strip.re[to], strip.im[to]};
      }
    }
  }
}

template <Move move>
void move_tile(const Tile& tile) {
  const Index stride = tile.lines.stride;
  const Index full = tile.lanes == lanes ? tile.line_count / lanes : 0;
  Index s = 0;
  while (s < full) {
    const Index neighbours = stride - (tile.first_line + s * lanes) % stride;
    const Index strips = std::min(full - s, neighbours / lanes);
    if (strips > 0) {
      move_adjacent<move>(tile, s, strips);
      s += strips;
    } else {
      move_apart<move>(tile, s++);
    }
  }
  for (; s * tile.lanes < tile.line_count; ++s) move_singly<move>(tile, s);
}

inline void gather(const Tile& tile) { move_tile<Move::gather>(tile); }
inline void scatter(const Tile& tile) { move_tile<Move::scatter>(tile); }

}  // namespace fftu::fused::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
