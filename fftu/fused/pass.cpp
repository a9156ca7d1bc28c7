#include "fftu/fused/pass.hpp"

#include <array>

namespace fftu::fused {

Pass::Pass(Group group, int components, const Simd& simd, Planning planning,
           const Placement& placement)
    : group_(std::move(group)),
      edges_(&edges_for(group_.lanes, simd)),
      kernel_(make_line_kernel(group_.lengths(), group_.lanes, simd, planning)),
      tiling_(group_, components) {
  if (group_.is_twisted()) twist_.emplace(group_, simd);
  const Shape lengths = group_.lengths();
  Shape position(lengths.size(), 0);
  do {
    Index row = 0;
    for (int i = 0; i < std::ssize(lengths); ++i) {
      const Index k = frequency(i, position[i]);
      row = row * lengths[i] + (placement ? placement(group_.parts[i], k) : k);
    }
    rows_.push_back(row);
  } while (increment(position, lengths));
  points_.resize(rows_.size());
  for (Index j = 0; j < std::ssize(rows_); ++j) points_[rows_[j]] = j;
}

Edge Pass::at_positions(Index line, bool takes_stage) {
  return {.stage = takes_stage ? &kernel_->stages().front() : nullptr,
          .twist = twist_ ? (*twist_)(line) : Strip{}};
}

Edge Pass::at_frequencies(const Complex* factors, bool takes_stage) const {
  return {.stage = takes_stage ? &kernel_->stages().back() : nullptr,
          .rows = rows_.data(),
          .points = points_.data(),
          .factors = factors};
}

Factors Pass::factors_of_strip(const Complex* factors, Index line) {
  if (!twist_) return {factors};
  const Index length = tiling_.lines().length;
  const int lanes = group_.lanes;
  if (line % group_.stride + lanes <= group_.stride)
    return {factors + twist_->frequency(line) * length};
  std::array<Index, most_lanes> starts{};
  for (int w = 0; w < lanes; ++w) starts[w] = twist_->frequency(line + w) * length;
  lane_factors_.resize(2 * length * lanes);
  const Strip strip{lane_factors_.data(), lane_factors_.data() + length * lanes};
  edges_->from_positions({const_cast<Complex*>(factors), {length, 1}, starts.data(), 1, strip, 0},
                         {}, tiling_.ahead());
  return {nullptr, strip};
}

void Pass::forward(const Stretch& x) {
  tiling_.for_each_tile(x, [&](Index line) {
    const Tile& tile = tiling_.tile();
    Lookahead& ahead = tiling_.ahead();
    const bool takes = edges_take_stages();
    edges_->from_positions(tile, at_positions(line, takes), ahead);
    for (Index s = 0; s < tile.strips; ++s) kernel_->forward(tile.strip(s), {takes, takes}, ahead);
    edges_->to_frequencies(tile, at_frequencies(nullptr, takes), ahead);
  });
}

void Pass::backward(const Stretch& x, const Complex* factors) {
  tiling_.for_each_tile(x, [&](Index line) {
    const Tile& tile = tiling_.tile();
    Lookahead& ahead = tiling_.ahead();
    const bool takes = edges_take_stages();
    edges_->from_frequencies(tile, at_frequencies(factors, takes), ahead);
    for (Index s = 0; s < tile.strips; ++s) kernel_->backward(tile.strip(s), {takes, takes}, ahead);
    edges_->to_positions(tile, at_positions(line, takes), ahead);
  });
}

void Pass::convolve(const Stretch& x, const Complex* factors) {
  tiling_.for_each_tile(x, [&](Index line) {
    const Tile& tile = tiling_.tile();
    Lookahead& ahead = tiling_.ahead();
    const bool takes = edges_take_stages();
    const Edge edge = at_positions(line, takes);
    const Factors own = factors_of_strip(factors, line);
    edges_->from_positions(tile, edge, ahead);
    for (Index s = 0; s < tile.strips; ++s)
      kernel_->convolve(tile.strip(s), own, {.first = takes}, ahead);
    edges_->to_positions(tile, edge, ahead);
  });
}

void Pass::around(const Stretch& x, bool is_transformed, const Complex* factors, const Visit& visit,
                  bool transforms) {
  tiling_.for_each_tile(x, [&](Index line) {
    const Taken taken{.last = edges_take_stages()};
    const auto each_component = [&](auto work) {
      for (int c = 0; c < x.components; ++c) work(tiling_.tile(c), tiling_.ahead(c));
    };
    each_component([&](const Tile& tile, Lookahead& ahead) {
      if (!is_transformed) return edges_->from_positions(tile, {}, ahead);
      edges_->from_frequencies(tile, at_frequencies(factors, taken.last), ahead);
    });
    for (Index s = 0; s < tiling_.tile().strips; ++s) {
      each_component([&](const Tile& tile, Lookahead& ahead) {
        if (is_transformed) kernel_->backward(tile.strip(s), taken, ahead);
      });
      visit(line + s * group_.lanes, tiling_.tile().strip(s));
      each_component([&](const Tile& tile, Lookahead& ahead) {
        if (transforms) kernel_->forward(tile.strip(s), taken, ahead);
      });
    }
    each_component([&](const Tile& tile, Lookahead& ahead) {
      if (!transforms) return edges_->to_positions(tile, {}, ahead);
      edges_->to_frequencies(tile, at_frequencies(nullptr, taken.last), ahead);
    });
  });
}

}  // namespace fftu::fused
