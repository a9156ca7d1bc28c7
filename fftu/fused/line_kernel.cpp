#include "fftu/fused/line_kernel.hpp"

#include <algorithm>

#include "fftu/buffer.hpp"
#include "fftu/fftw.hpp"
#include "fftu/roots.hpp"

namespace fftu::fused {
namespace {

class SimdKernel final : public LineKernel {
 public:
  SimdKernel(Shape lengths, const Simd& simd)
      : simd_(simd), lengths_(std::move(lengths)), stages_(radix_stages(lengths_)) {
    for (const Index length : lengths_) radices_.push_back(radices(length));
  }

  std::string name() const override { return simd_.name; }
  Index frequency(int axis, Index position) const override {
    return digit_reversed(position, lengths_[axis], radices_[axis]);
  }
  void look_ahead(const Lookahead& rows) override { ahead_ = rows; }
  void forward(Strip strip) override { simd_.forward(stages_, strip, ahead_); }
  void backward(Strip strip, const Complex* factors) override {
    simd_.backward(stages_, factors, strip, ahead_);
  }
  void convolve(Strip strip, const Complex* factors) override {
    simd_.convolve(stages_, factors, strip, ahead_);
  }

 private:
  const Simd& simd_;
  Shape lengths_;
  std::vector<Stage> stages_;
  std::vector<std::vector<int>> radices_;
  Lookahead ahead_;
};

/// One line alone, of length n = m·lanes. In memory it already is a strip whose lane s holds the
/// points s + j·lanes, so the four-step algorithm applies with lanes in place of ranks.
class LoneLineKernel final : public LineKernel {
 public:
  LoneLineKernel(Index length, const Simd& simd)
      : simd_(simd),
        m_(length / simd.lanes),
        along_({m_}, simd),
        ones_(m_, 1),
        re_(length),
        im_(length) {
    for (Index j = 0; j < m_; ++j) frequencies_.push_back(along_.frequency(0, j));
    for (Index i = 0; i < length; ++i) {
      const Complex twiddle =
          root_of_unity(frequencies_[i / simd.lanes] * (i % simd.lanes), length);
      re_[i] = twiddle.real();
      im_[i] = twiddle.imag();
    }
  }

  std::string name() const override { return simd_.name; }
  Index frequency(int /*axis*/, Index position) const override {
    return frequencies_[position / simd_.lanes] + position % simd_.lanes * m_;
  }
  void forward(Strip strip) override {
    along_.forward(strip);
    simd_.forward_across({re_.data(), im_.data()}, strip, m_);
  }
  void backward(Strip strip, const Complex* factors) override {
    simd_.backward_across({re_.data(), im_.data()}, factors, strip, m_);
    along_.backward(strip, ones_.data());
  }
  void convolve(Strip strip, const Complex* factors) override {
    forward(strip);
    backward(strip, factors);
  }

 private:
  const Simd& simd_;
  Index m_;
  SimdKernel along_;
  Shape frequencies_;
  std::vector<Complex> ones_;
  Buffer<double> re_;  // the twiddles
  Buffer<double> im_;
};

/// Works on an interleaved copy of the strip, the only layout that FFTW vectorises in full.
class FftwKernel final : public LineKernel {
 public:
  FftwKernel(const Shape& lengths, int lanes, Planning planning)
      : length_(volume(lengths)),
        lanes_(lanes),
        copy_(length_ * lanes),
        forward_(plan(lengths, Direction::forward, planning)),
        backward_(plan(lengths, Direction::backward, planning)) {}

  std::string name() const override { return "FFTW"; }
  Index frequency(int /*axis*/, Index position) const override { return position; }

  void forward(Strip strip) override {
    read(strip);
    forward_.execute(copy_.data(), copy_.data());
    write(strip);
  }
  void backward(Strip strip, const Complex* factors) override {
    read(strip);
    multiply_and_return(strip, factors);
  }
  void convolve(Strip strip, const Complex* factors) override {
    read(strip);
    forward_.execute(copy_.data(), copy_.data());
    multiply_and_return(strip, factors);
  }

 private:
  FftwPlan plan(const Shape& lengths, Direction direction, Planning planning) {
    const Loops line{lengths, row_major_strides(lengths)};
    return {line, {{lanes_}, {length_}}, direction, planning, copy_.data(), copy_.data()};
  }

  void read(Strip strip) {
    for (Index w = 0; w < lanes_; ++w) {
      for (Index j = 0; j < length_; ++j) {
        copy_[w * length_ + j] = {strip.re[j * lanes_ + w], strip.im[j * lanes_ + w]};
      }
    }
  }

  void write(Strip strip) const {
    for (Index w = 0; w < lanes_; ++w) {
      for (Index j = 0; j < length_; ++j) {
        strip.re[j * lanes_ + w] = copy_[w * length_ + j].real();
        strip.im[j * lanes_ + w] = copy_[w * length_ + j].imag();
      }
    }
  }

  void multiply_and_return(Strip strip, const Complex* factors) {
    for (Index w = 0; w < lanes_; ++w) {
      Complex* line = &copy_[w * length_];
      for (Index j = 0; j < length_; ++j) line[j] = times(line[j], factors[j]);
    }
    backward_.execute(copy_.data(), copy_.data());
    write(strip);
  }

  Index length_;
  Index lanes_;
  Buffer<Complex> copy_;
  FftwPlan forward_;
  FftwPlan backward_;
};

}  // namespace

std::unique_ptr<LineKernel> make_line_kernel(const Shape& lengths, int lanes, const Simd& simd,
                                             Planning planning) {
  if (!has_simd_kernel(lengths, lanes, simd))
    return std::make_unique<FftwKernel>(lengths, lanes, planning);
  if (lanes == simd.lanes) return std::make_unique<SimdKernel>(lengths, simd);
  return std::make_unique<LoneLineKernel>(volume(lengths), simd);
}

bool has_simd_kernel(const Shape& lengths, int lanes, const Simd& simd) {
  if (lanes == simd.lanes) return has_radix_stages(lengths);
  const Index n = volume(lengths);
  return n == std::ranges::max(lengths) && n % simd.lanes == 0 &&
         has_radix_stages({n / simd.lanes});
}

}  // namespace fftu::fused
