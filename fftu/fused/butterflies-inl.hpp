// Short DFTs in registers: x[k] ← Σ_j x[j]·e^(−2πi jk/R).
#if defined(FFTU_BUTTERFLIES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FFTU_BUTTERFLIES_INL
#undef FFTU_BUTTERFLIES_INL
#else
#define FFTU_BUTTERFLIES_INL
#endif

#include <array>
#include <numbers>

#include "fftu/fused/lanes-inl.hpp"

#define FFTU_UNROLL _Pragma("GCC unroll 16")

HWY_BEFORE_NAMESPACE();
namespace fftu::fused::HWY_NAMESPACE {

template <int R>
using Legs = std::array<Pack, R>;

HWY_INLINE Legs<2> dft(const Legs<2>& x) { return {add(x[0], x[1]), sub(x[0], x[1])}; }

HWY_INLINE Legs<4> dft(const Legs<4>& x) {
  const Legs<2> even = dft(Legs<2>{x[0], x[2]});
  const Legs<2> odd = dft(Legs<2>{x[1], x[3]});
  return {add(even[0], odd[0]), sub_i(even[1], odd[1]), sub(even[0], odd[0]),
          add_i(even[1], odd[1])};
}

// ω₈ = (1 − i)/√2 and ω₈³ = −(1 + i)/√2; the 1/√2 joins the last additions.
HWY_INLINE Legs<8> dft(const Legs<8>& x) {
  const Legs<4> even = dft(Legs<4>{x[0], x[2], x[4], x[6]});
  const Legs<4> odd = dft(Legs<4>{x[1], x[3], x[5], x[7]});
  const Real plus = splat(std::numbers::sqrt2 / 2);
  const Real minus = splat(-std::numbers::sqrt2 / 2);
  const Pack a = sub_i(odd[1], odd[1]);
  const Pack b = add_i(odd[3], odd[3]);
  return {add(even[0], odd[0]),       mul_add(plus, a, even[1]), sub_i(even[2], odd[2]),
          mul_add(minus, b, even[3]), sub(even[0], odd[0]),      mul_add(minus, a, even[1]),
          add_i(even[2], odd[2]),     mul_add(plus, b, even[3])};
}

/// cos and sin of 2πj/R, for j = 1 … (R − 1)/2.
template <int R>
constexpr std::array<Complex, R / 2> circle{};
template <>
inline constexpr std::array<Complex, 1> circle<3>{{{-0.5, 0.86602540378443864676}}};
template <>
inline constexpr std::array<Complex, 2> circle<5>{
    {{0.30901699437494742410, 0.95105651629515357212},
     {-0.80901699437494742410, 0.58778525229247312917}}};
template <>
inline constexpr std::array<Complex, 3> circle<7>{
    {{0.62348980185873353053, 0.78183148246802980871},
     {-0.22252093395631440429, 0.97492791218182360702},
     {-0.90096886790241912624, 0.43388373911755812048}}};

// For an odd prime, with θ = 2πjk/R and j = 1 … (R − 1)/2:
// X[±k] = x[0] + Σ_j cos θ·(x[j] + x[−j]) ∓ i Σ_j sin θ·(x[j] − x[−j]).
template <std::size_t R>
HWY_INLINE std::array<Pack, R> dft(const std::array<Pack, R>& x) {
  constexpr std::size_t half = R / 2;
  std::array<Pack, R> y;
  y[0] = x[0];
  FFTU_UNROLL
  for (std::size_t k = 1; k <= half; ++k) {
    y[0] = add(y[0], add(x[k], x[R - k]));
    Pack cosines = x[0];
    Pack sines = mul(splat(circle<R>[k - 1].imag()), sub(x[1], x[R - 1]));
    FFTU_UNROLL
    for (std::size_t j = 1; j <= half; ++j) {
      const std::size_t turn = j * k % R;
      const Complex w = turn <= half ? circle<R>[turn - 1] : std::conj(circle<R>[R - turn - 1]);
      cosines = mul_add(splat(w.real()), add(x[j], x[R - j]), cosines);
      if (j > 1) sines = mul_add(splat(w.imag()), sub(x[j], x[R - j]), sines);
    }
    y[k] = sub_i(cosines, sines);
    y[R - k] = add_i(cosines, sines);
  }
  return y;
}

}  // namespace fftu::fused::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
