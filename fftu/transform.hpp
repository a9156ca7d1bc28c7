// The multidimensional FFT of Koopman and Bisseling: cyclic to cyclic, with one all-to-all.
#pragma once

#include <map>
#include <memory>

#include "fftu/domain.hpp"
#include "fftu/local_transform.hpp"
#include "fftu/packets.hpp"

namespace fftu {

/// All members are collective, and work in place on this rank's part of the array, which must be
/// aligned as `new` aligns it. On several ranks a transform owns one more array of that size.
class Transform {
 public:
  /// Planning touches none of the caller's data. Each direction is planned at its first use.
  explicit Transform(const Domain& domain);

  /// X[k] ← Σ_j X[j]·exp(−2πi Σ_l j_l·k_l/n_l)
  void forward(std::span<Complex> x);

  /// X[j] ← Σ_k X[k]·exp(+2πi Σ_l j_l·k_l/n_l) / N
  void inverse(std::span<Complex> x);

 private:
  /// The FFTs of shape p, after the exchange.
  FftwPlan plan_strided(Direction direction, Complex* x);
  void run(Direction direction, std::span<Complex> x);

  const Domain* domain_;
  LocalTransform local_;
  std::unique_ptr<PacketExchange> exchange_;  // null on one rank
  std::map<Direction, FftwPlan> strided_;
};

}  // namespace fftu
