// Moves lines between an array of complex numbers and the strips of a tile, through a stage.
#if defined(FFTU_EDGES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FFTU_EDGES_INL
#undef FFTU_EDGES_INL
#else
#define FFTU_EDGES_INL
#endif

#include <algorithm>

#include "fftu/fused/butterflies-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fftu::fused::HWY_NAMESPACE {

enum class Way { from_positions, to_frequencies, from_frequencies, to_positions };

constexpr bool has_positions(Way way) {
  return way == Way::from_positions || way == Way::to_positions;
}

/// The butterfly on the points j + r·span of a strip, whose leg r is `read` from the array or given
/// to `write`. The weights are the edge's twist or factors.
template <int R, Way way, bool has_weights, class Read, class Write>
HWY_INLINE void through_edge(const Edge& edge, const Complex* twiddles, Strip strip, Index j,
                             Index span, Read read, Write write) {
  const auto twisted = [&](int r, Pack x) FFTU_LAMBDA {
    return has_weights ? mul(x, load(edge.twist, j + r * span)) : x;
  };
  if constexpr (way == Way::from_positions) {
    dft(
        Radix<R>(), [&](int r) FFTU_LAMBDA { return twisted(r, read(r)); },
        [&](int r, Pack x) FFTU_LAMBDA { store(twiddled(x, twiddles, r), strip, j + r * span); });
  } else if constexpr (way == Way::to_frequencies) {
    dft(
        Radix<R>(), [&](int r) FFTU_LAMBDA { return load(strip, j + r); }, write);
  } else if constexpr (way == Way::from_frequencies) {
    const auto fetch = [&](int r) FFTU_LAMBDA {
      return swapped(has_weights ? mul(read(r), splat(edge.factors[j + r])) : read(r));
    };
    dft(Radix<R>(), fetch, [&](int r, Pack x) FFTU_LAMBDA { store(swapped(x), strip, j + r); });
  } else {
    const auto fetch = [&](int r) FFTU_LAMBDA {
      return twiddled(load(swapped(strip), j + r * span), twiddles, r);
    };
    dft(Radix<R>(), fetch, [&](int r, Pack x) FFTU_LAMBDA { write(r, swapped(twisted(r, x))); });
  }
}

/// Lines that are neighbours: a few rows at a time, so that the array is read in runs.
template <int R, Way way, bool has_weights>
HWY_NOINLINE void move_adjacent(const Tile tile, const Edge edge, Lookahead& ahead) {
  static constexpr std::array<Complex, 7> ones{1, 1, 1, 1, 1, 1, 1};
  Index done = ahead.done;
  const Index butterflies = tile.lines.length / R;
  const Index span = has_positions(way) ? butterflies : 1;
  const bool has_twiddles = R > 1 && has_positions(way) && !edge.stage->twiddles.empty();
  for (Index b = 0; b < butterflies; ++b) {
    const Index j = has_positions(way) ? b : b * R;
    const Complex* twiddles = has_twiddles ? &edge.stage->twiddles[b * (R - 1)] : ones.data();
    std::array<Index, R> rows;
    FFTU_UNROLL
    for (int r = 0; r < R; ++r)
      rows[r] = (has_positions(way) ? j + r * span : edge.rows[j + r]) * tile.lines.stride;
    for (Index s = 0; s < tile.strips; ++s) {
      if (R > 1) look_ahead(ahead, done);
      Complex* column = tile.corner + s * lanes;
      through_edge<R, way, has_weights>(
          edge, twiddles, tile.strip(s), j, span,
          [&](int r) FFTU_LAMBDA { return load_adjacent(column + rows[r]); },
          [&](int r, Pack x) FFTU_LAMBDA { store_adjacent(x, column + rows[r]); });
    }
  }
  ahead.done = done;
}

/// Lines that lie anywhere, as those along the last axis do. A stage would have them all read at
/// several places at once, which often fall into one set of the cache.
template <Way way, bool has_weights>
HWY_NOINLINE void move_apart(const Tile tile, const Edge edge) {
  std::array<Index, lanes> starts;
  std::copy_n(tile.starts, lanes, starts.begin());
  const auto move = [&](Index row, auto read, auto write) FFTU_LAMBDA {
    const Index j = has_positions(way) ? row : edge.points[row];
    through_edge<1, way, has_weights>(edge, nullptr, tile.first_strip, j, 0, read, write);
  };
  constexpr bool enters = way == Way::from_positions || way == Way::from_frequencies;
  Index row = 0;
  for (; tile.lines.stride == 1 && row + run <= tile.lines.length; row += run) {
    Runs x;
    if constexpr (enters) x = load_runs(tile.corner + row, starts.data());
    FFTU_UNROLL
    for (int i = 0; i < run; ++i) {
      move(
          row + i, [&](int) FFTU_LAMBDA { return x[i]; },
          [&](int, Pack value) FFTU_LAMBDA { x[i] = value; });
    }
    if constexpr (!enters) store_runs(x, tile.corner + row, starts.data());
  }
  for (; row < tile.lines.length; ++row) {
    Complex* z = tile.corner + row * tile.lines.stride;
    move(
        row, [&](int) FFTU_LAMBDA { return load_apart(z, starts.data()); },
        [&](int, Pack x) FFTU_LAMBDA { store_apart(x, z, starts.data()); });
  }
}

template <Way way, bool has_weights = false>
void move_tile(const Tile& tile, const Edge& edge, Lookahead& ahead) {
  if constexpr (!has_weights && way != Way::to_frequencies) {
    if (edge.twist.re != nullptr || edge.factors != nullptr)
      return move_tile<way, true>(tile, edge, ahead);
  }
  if (tile.starts != nullptr) return move_apart<way, has_weights>(tile, edge);
  if (edge.stage == nullptr) return move_adjacent<1, way, has_weights>(tile, edge, ahead);
  with_radix(edge.stage->radix, [&](auto radix) HWY_ATTR {
    move_adjacent<radix(), way, has_weights>(tile, edge, ahead);
  });
}

}  // namespace fftu::fused::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
