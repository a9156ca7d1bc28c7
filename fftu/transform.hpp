// The multidimensional FFT of Koopman and Bisseling: cyclic to cyclic, with one all-to-all.
#pragma once

#include <memory>
#include <optional>

#include "fftu/domain.hpp"
#include "fftu/fftw.hpp"
#include "fftu/packets.hpp"

namespace fftu {

/// All members are collective, and work in place on this rank's part of the array, which must be
/// aligned as `new` aligns it. On several ranks a transform owns one more array of that size.
class Transform {
 public:
  /// Planning touches none of the caller's data. The inverse is planned at its first use.
  explicit Transform(const Domain& domain);

  /// X[k] ← Σ_j X[j]·exp(−2πi Σ_l j_l·k_l/n_l)
  void forward(std::span<Complex> x);

  /// X[j] ← Σ_k X[k]·exp(+2πi Σ_l j_l·k_l/n_l) / N
  void inverse(std::span<Complex> x);

 private:
  struct Plans {
    FftwPlan local;                   // of shape n/p, before the exchange
    std::optional<FftwPlan> strided;  // of shape p, after it
  };

  Plans plan(Direction direction);
  void run(const Plans& plans, Direction direction, std::span<Complex> x);

  const Domain* domain_;
  std::unique_ptr<PacketExchange> exchange_;  // null on one rank
  Plans forward_;
  std::optional<Plans> backward_;
};

}  // namespace fftu
