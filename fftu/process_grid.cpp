#include "fftu/process_grid.hpp"

#include <climits>
#include <cmath>
#include <map>
#include <stdexcept>

namespace fftu {
namespace {

/// Every p up to `limit` whose square divides n, ascending.
Shape square_divisors(Index n, Index limit) {
  Shape divisors;
  for (Index p = 1; p <= limit && p * p <= n; ++p) {
    if (n % (p * p) == 0) divisors.push_back(p);
  }
  return divisors;
}

struct Candidate {
  Shape process_grid;
  double cost = 0;
};

/// For each rank count up to `limit` that the options reach, the grid with the least summed cost.
template <class Options, class Cost>
std::map<Index, Candidate> cheapest_grids(std::size_t dimension, Index limit, Options options,
                                          Cost cost) {
  std::map<Index, Candidate> best{{1, {}}};
  for (std::size_t l = 0; l < dimension; ++l) {
    std::map<Index, Candidate> extended;
    for (const Index p : options(l)) {
      for (auto [ranks, candidate] : best) {
        if (ranks * p > limit) break;
        candidate.process_grid.push_back(p);
        candidate.cost += cost(l, p);
        const auto [entry, is_new] = extended.try_emplace(ranks * p, candidate);
        if (!is_new && candidate.cost < entry->second.cost) entry->second = candidate;
      }
    }
    best = std::move(extended);
  }
  return best;
}

// In the fused operation a distributed axis costs p complex products a point, and sweeps over
// memory worth about a dozen more. Leading axes are cheaper: they leave the contiguous ones whole.
double distribution_cost(std::size_t axis, Index p) {
  return p == 1 ? 0 : 12 + static_cast<double>(p) * (1 + static_cast<double>(axis) / 16);
}

std::map<Index, Candidate> fitting_grids(const Shape& shape, Index limit) {
  const auto options = [&](std::size_t l) { return square_divisors(shape[l], limit); };
  return cheapest_grids(shape.size(), limit, options, distribution_cost);
}

}  // namespace

void check_process_grid(const Shape& shape, const Shape& process_grid) {
  if (process_grid.size() != shape.size()) {
    throw std::invalid_argument("the process grid has " + std::to_string(process_grid.size()) +
                                " entries; give one for each of the " +
                                std::to_string(shape.size()) + " axes");
  }
  for (std::size_t l = 0; l < shape.size(); ++l) {
    const Index n = shape[l];
    const Index p = process_grid[l];
    if (p >= 1 && p <= n / p && n % (p * p) == 0) continue;
    std::string fitting;
    for (const Index q : square_divisors(n, INT_MAX)) {
      fitting += (fitting.empty() ? "" : ", ") + std::to_string(q);
    }
    throw std::invalid_argument("an axis of " + std::to_string(n) +
                                " points cannot be split over " + std::to_string(p) +
                                " ranks, as the square of that number must divide the points; "
                                "this axis can take " +
                                fitting);
  }
}

Shape choose_process_grid(const Shape& shape, Index ranks) {
  if (ranks < 1) throw std::invalid_argument("a process grid needs at least one rank");
  return fitting_grids(shape, ranks).rbegin()->second.process_grid;
}

std::optional<Index> next_rank_count(const Shape& shape, Index ranks) {
  const auto grids = fitting_grids(shape, INT_MAX);
  const auto next = grids.upper_bound(ranks);
  return next == grids.end() ? std::nullopt : std::optional(next->first);
}

std::optional<Shape> nearest_shape(const Shape& shape, Index ranks) {
  Shape divisors;
  for (Index p = 1; p * p <= ranks; ++p) {
    if (ranks % p == 0) divisors.insert(divisors.end(), {p, ranks / p});
  }
  const auto length = [&](std::size_t l, Index p) { return ceil_div(shape[l], p * p) * p * p; };
  const auto log_length = [&](std::size_t l, Index p) { return std::log2(length(l, p)); };
  const auto options = [&](std::size_t) { return divisors; };
  const Candidate best = cheapest_grids(shape.size(), ranks, options, log_length).at(ranks);
  if (best.cost > std::log2(max_points)) return std::nullopt;

  Shape nearest(shape.size());
  for (std::size_t l = 0; l < shape.size(); ++l) nearest[l] = length(l, best.process_grid[l]);
  return nearest;
}

}  // namespace fftu
