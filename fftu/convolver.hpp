// The fused operation: multipliers in k-space that alternate with a pointwise hook in real space.
#pragma once

#include <functional>

#include "fftu/array.hpp"
#include "fftu/fused/mixer.hpp"
#include "fftu/fused/pass.hpp"
#include "fftu/fused/shares.hpp"
#include "fftu/slot_order.hpp"

namespace fftu {

/// The values in the slots `first` … `first + count − 1`, while they are in cache.
struct Points {
  Index first;
  Index count;
  fused::Strip strip;
  Index pitch;

  double* re(int component = 0) const { return strip.re + component * pitch; }
  double* im(int component = 0) const { return strip.im + component * pitch; }
  fused::Strip operator[](int component) const { return {re(component), im(component)}; }
};

/// A multiplier Π_l f_l(k_l), in the form that the Convolver which prepared it applies.
class Multiplier {
  friend class Convolver;
  using Tables = std::vector<std::vector<Complex>>;
  Tables held_;
  Tables separate_;
  Tables trailing_;
  Tables mixers_;
};

/// Applies F⁻¹·m·F without ever laying out k-space. In three dimensions a step takes two sweeps
/// over memory, and the data of two all-to-alls, or none in a shared window.
class Convolver {
 public:
  /// f_l(k), for the axis l and k in [n_l].
  using Factor = std::function<Complex(int axis, Index k)>;
  /// Is called once for each step, in order. The result must last until the next call.
  using Multipliers = std::function<const Multiplier&(Index step)>;
  using Hook = std::function<void(Index step, const Points& points)>;

  /// For arrays of this domain and number of components.
  explicit Convolver(const Domain& domain, int components = 1);

  /// The line kernels in use, such as "AVX2" or "AVX2 + FFTW".
  std::string kernels() const;

  Multiplier prepare(const Factor& factor) const;

  /// The hook gets this many points at a time.
  Index run_length() const { return held_.back().strip_size(); }

  /// For a local array with these strides. A stride is 0 along an axis where the values repeat.
  SlotOrder order(const Shape& strides) const;

  /// x ← H_n·K_{n−1}·H_{n−1} ⋯ K_0·H_0·x for n `steps`, where H_i is the hook, which sees all
  /// components of a point together, and K_i = F⁻¹·multipliers(i)·F on each component. Collective.
  void apply(Array& x, Index steps, const Multipliers& multipliers, const Hook& hook);

 private:
  std::vector<Complex> tabulate(const fused::Pass& pass, const Factor& factor) const;
  void real_space_pass(Array& x, const Multiplier* finished, bool continues, Index step,
                       const Hook& hook);
  void k_space_pass(Array& x, const Multiplier& multiplier);

  Convolver(const Domain& domain, int components, const fused::Simd& simd);
  Convolver(const Domain& domain, int components, const fused::Simd& simd,
            const fused::Grouping& grouping);

  const Domain* domain_;
  int components_;
  std::vector<fused::Pass> held_;
  std::vector<fused::Pass> separate_;
  std::vector<fused::Pass> trailing_;
  fused::Shares shares_;
  std::vector<fused::Mixer> mixers_;
};

}  // namespace fftu
