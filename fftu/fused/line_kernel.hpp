// FFTs of the lines in a strip, by our own SIMD kernels or, for other lengths, by FFTW.
#pragma once

#include <memory>

#include "fftu/fused/simd.hpp"
#include "fftu/options.hpp"

namespace fftu::fused {

/// A "line" may span a few adjacent axes, and is then transformed along each. Nothing is scaled.
class LineKernel {
 public:
  LineKernel() = default;
  LineKernel(const LineKernel&) = delete;
  LineKernel& operator=(const LineKernel&) = delete;
  virtual ~LineKernel() = default;

  virtual std::string name() const = 0;

  /// The frequency that `forward` leaves at `position` along the line's `axis`.
  virtual Index frequency(int axis, Index position) const = 0;

  virtual void forward(Strip strip) = 0;

  /// Multiplies point j by factors[j], then transforms back.
  virtual void backward(Strip strip, const Complex* factors) = 0;

  /// `forward`, then `backward`.
  virtual void convolve(Strip strip, const Complex* factors) = 0;

  /// The kernel may fetch these rows into cache during the calls that follow.
  virtual void look_ahead(const Lookahead& /*rows*/) {}
};

/// A kernel for strips of `lanes` lines, which is either 1 or simd.lanes.
std::unique_ptr<LineKernel> make_line_kernel(const Shape& lengths, int lanes, const Simd& simd,
                                             Planning planning);

/// Whether that is one of our own, and not FFTW.
bool has_simd_kernel(const Shape& lengths, int lanes, const Simd& simd);

}  // namespace fftu::fused
