// Highway compiles these plain loops once for each instruction set, and chooses at run time.

#include "physics/pointwise.hpp"

#include <array>
#include <cmath>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "physics/pointwise.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace psicycle::physics::HWY_NAMESPACE {

/// (−1)^k/(2k + offset)! for the highest k first: sin x/x for offset 1, and cos x for offset 0.
/// Up to |x| = π/2 the first term left out is below 2e-17.
template <int offset>
constexpr std::array<double, 11> taylor = [] {
  std::array<double, 11> terms{};
  long double term = 1;
  for (int k = 0; k < 11; ++k) {
    terms[10 - k] = static_cast<double>(term);
    term /= -(2 * k + offset + 1) * (2 * k + offset + 2);
  }
  return terms;
}();

struct Phase {
  double cos;
  double sin;
};

HWY_INLINE Phase doubled(Phase half) {
  const double twice = 2 * half.sin;
  return {1 - twice * half.sin, twice * half.cos};
}

/// Without branches, which the C library's sine has, and for an angle of any size.
HWY_INLINE Phase phase(double angle) {
  const double turns = angle * (std::numbers::inv_pi / 2);
  const double x = (turns - std::nearbyint(turns)) * std::numbers::pi;
  double sin = taylor<1>[0];
  double cos = taylor<0>[0];
#pragma GCC unroll 16
  for (std::size_t k = 1; k < taylor<0>.size(); ++k) {
    sin = sin * (x * x) + taylor<1>[k];
    cos = cos * (x * x) + taylor<0>[k];
  }
  return doubled({cos, sin * x});
}

/// (re + i·im) ← (cos − i·sin)·(re + i·im)
HWY_INLINE void turn_back(double& re, double& im, Phase by) {
  const double turned = by.cos * re + by.sin * im;
  im = by.cos * im - by.sin * re;
  re = turned;
}

void add_scaled(double* y, double c, const double* x, Index n) {
#pragma omp simd
  for (Index i = 0; i < n; ++i) y[i] += c * x[i];
}

void combine(double* y, double a, const double* x, double b, const double* z, Index n) {
#pragma omp simd
  for (Index i = 0; i < n; ++i) y[i] = a * x[i] + b * z[i];
}

double dot(const double* x, const double* y, Index n) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (Index i = 0; i < n; ++i) sum += x[i] * y[i];
  return sum;
}

double density(double* y, const Complex* psi, Index n) {
  const auto* x = reinterpret_cast<const double*>(psi);
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (Index i = 0; i < n; ++i) {
    y[i] = x[2 * i] * x[2 * i] + x[2 * i + 1] * x[2 * i + 1];
    sum += y[i];
  }
  return sum;
}

void add_density(double* y, double c, Run psi, Index n) {
#pragma omp simd
  for (Index i = 0; i < n; ++i) y[i] += c * (psi.re[i] * psi.re[i] + psi.im[i] * psi.im[i]);
}

void add_product(Run y, Run a, bool conjugate, Run x, Index n) {
  const double sign = conjugate ? -1 : 1;
#pragma omp simd
  for (Index i = 0; i < n; ++i) {
    const double im = sign * a.im[i];
    const double product_re = a.re[i] * x.re[i] - im * x.im[i];
    const double product_im = a.re[i] * x.im[i] + im * x.re[i];
    y.re[i] += product_re;
    y.im[i] += product_im;
  }
}

void horner(Run y, Run x, double c, Index n) {
#pragma omp simd
  for (Index i = 0; i < n; ++i) {
    const double re = x.re[i] + c * y.im[i];
    y.im[i] = x.im[i] - c * y.re[i];
    y.re[i] = re;
  }
}

double damp(Run psi, const double* f, bool twice, Index n) {
  double loss = 0;
#pragma omp simd reduction(+ : loss)
  for (Index i = 0; i < n; ++i) {
    const double factor = twice ? f[i] * f[i] : f[i];
    loss += (1 - factor * factor) * (psi.re[i] * psi.re[i] + psi.im[i] * psi.im[i]);
    psi.re[i] *= factor;
    psi.im[i] *= factor;
  }
  return loss;
}

void rotate(Run psi, const double* energy, double tau, Index n) {
  double* HWY_RESTRICT re = psi.re;
  double* HWY_RESTRICT im = psi.im;
  for (Index i = 0; i < n; ++i) turn_back(re[i], im[i], phase(energy[i] * tau));
}

void rotate_interleaved(Complex* psi, const double* energy, double tau, Index n) {
  auto* HWY_RESTRICT x = reinterpret_cast<double*>(psi);
  for (Index i = 0; i < n; ++i) turn_back(x[2 * i], x[2 * i + 1], phase(energy[i] * tau));
}

// sin θ = 2t/(1 + t²) and cos θ = 1 − t·sin θ, which keeps its digits for small angles.
void rotate_by_tangent(Run psi, const double* tangent, bool twice, Index n) {
  double* HWY_RESTRICT re = psi.re;
  double* HWY_RESTRICT im = psi.im;
  for (Index i = 0; i < n; ++i) {
    const double t = tangent[i];
    const double sin = 2 * t / (1 + t * t);
    const Phase once{1 - t * sin, sin};
    turn_back(re[i], im[i], twice ? doubled(once) : once);
  }
}

// With the mean m, δ = (v₀ − v₁)/2, D = [[δ, c], [c*, −δ]] and Ω² = δ² + |c|², the exponential is
// e^(−imτ)·(cos Ωτ − i·D·sin(Ωτ)/Ω).
HWY_INLINE void rotate_one_pair(Run psi0, Run psi1, double v0, double v1, double c_re, double c_im,
                                double tau, Index i) {
  const double delta = (v0 - v1) / 2;
  const double omega = std::sqrt(delta * delta + c_re * c_re + c_im * c_im);
  const Phase split = phase(omega * tau);
  const double scale = split.sin / (omega + 1e-300);  // Where Ω is zero, so is D.
  const double d = scale * delta;
  const double u = scale * c_re;
  const double v = scale * c_im;
  double re0 = split.cos * psi0.re[i] + d * psi0.im[i] + u * psi1.im[i] + v * psi1.re[i];
  double im0 = split.cos * psi0.im[i] - d * psi0.re[i] - u * psi1.re[i] + v * psi1.im[i];
  double re1 = split.cos * psi1.re[i] - d * psi1.im[i] + u * psi0.im[i] - v * psi0.re[i];
  double im1 = split.cos * psi1.im[i] + d * psi1.re[i] - u * psi0.re[i] - v * psi0.im[i];
  const Phase mean = phase((v0 + v1) / 2 * tau);
  turn_back(re0, im0, mean);
  turn_back(re1, im1, mean);
  psi0.re[i] = re0;
  psi0.im[i] = im0;
  psi1.re[i] = re1;
  psi1.im[i] = im1;
}

void rotate_pair(Run psi0, Run psi1, const double* v0, const double* v1, const double* c_re,
                 const double* c_im, double tau, Index n) {
#if HWY_COMPILER_CLANG
#pragma clang loop vectorize(assume_safety)
#else
#pragma GCC ivdep
#endif
  for (Index i = 0; i < n; ++i) rotate_one_pair(psi0, psi1, v0[i], v1[i], c_re[i], c_im[i], tau, i);
}

const Pointwise* pointwise_table() {
  static const Pointwise table{add_scaled,        combine,    dot,  density, add_density,
                               add_product,       horner,     damp, rotate,  rotate_interleaved,
                               rotate_by_tangent, rotate_pair};
  return &table;
}

}  // namespace psicycle::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace psicycle::physics {

HWY_EXPORT(pointwise_table);

const Pointwise& pointwise() { return *HWY_DYNAMIC_DISPATCH(pointwise_table)(); }

}  // namespace psicycle::physics
#endif
