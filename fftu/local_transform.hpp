// The FFT of a rank's own array, of shape n/p.
#pragma once

#include <map>

#include "fftu/distribution.hpp"
#include "fftu/fftw.hpp"
#include "fftu/fused/pass.hpp"

namespace fftu {

/// By the SIMD line kernels where they cover every axis, and otherwise by FFTW. The kernels are
/// faster, and need none of the seconds or minutes that measuring a plan for a large array takes.
class LocalTransform {
 public:
  LocalTransform(const Distribution& distribution, Planning planning);

  /// In place, and unscaled.
  void run(Direction direction, std::span<Complex> x);

 private:
  void run_fftw(Direction direction, std::span<Complex> x);

  Shape shape_;
  Planning planning_;
  std::vector<fused::Pass> passes_;
  std::vector<Shape> orders_;  // for each pass, where its kernel leaves each frequency
  std::map<Direction, FftwPlan> plans_;
};

}  // namespace fftu
