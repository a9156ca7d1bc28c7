// A shape, spread cyclically over the ranks of a communicator.
#pragma once

#include "fftu/communicator.hpp"
#include "fftu/distribution.hpp"
#include "fftu/options.hpp"

namespace fftu {

/// What arrays and plans have in common. It must outlive them.
class Domain {
 public:
  /// Collective. Throws std::invalid_argument, on every rank, if the process grid does not fit the
  /// shape or the number of ranks, or if the exchange that was asked for is impossible.
  Domain(MPI_Comm ranks, const Shape& shape, const Shape& process_grid, Options options = {});
  Domain(const Domain&) = delete;
  Domain& operator=(const Domain&) = delete;
  ~Domain() = default;

  const Communicator& ranks() const { return ranks_; }
  const Distribution& distribution() const { return distribution_; }
  Planning planning() const { return options_.planning; }

  /// Never `automatic`.
  Exchange exchange() const { return options_.exchange; }

  /// Whether data passes between ranks through shared windows; false on one rank.
  bool uses_windows() const { return exchange() == Exchange::shared && ranks_.size() > 1; }

  /// Why `automatic` chose messages although the ranks are on one node; otherwise empty.
  const std::string& fallback_reason() const { return fallback_reason_; }

 private:
  void resolve_exchange();

  Communicator ranks_;
  Distribution distribution_;
  Options options_;
  std::string fallback_reason_;
};

}  // namespace fftu
