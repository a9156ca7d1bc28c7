// FFTs of the lines in a strip. Forward decimates in frequency and backward in time, so nothing is
// ever reordered, and with one line in each lane nothing is shuffled.
#if defined(FFTU_STAGES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FFTU_STAGES_INL
#undef FFTU_STAGES_INL
#else
#define FFTU_STAGES_INL
#endif

#include "fftu/fused/butterflies-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fftu::fused::HWY_NAMESPACE {

/// What a stage does to the legs of each butterfly. The weights are twiddles or the multiplier.
enum class Butterfly { dft, dft_twiddle, twiddle_dft, multiply_inverse, dft_multiply_inverse };

template <int R>
HWY_INLINE Legs<R> inverse_dft(Legs<R> x) {
  FFTU_UNROLL
  for (Pack& leg : x) leg = swapped(leg);
  x = dft(x);
  FFTU_UNROLL
  for (Pack& leg : x) leg = swapped(leg);
  return x;
}

template <int R, int first>
HWY_INLINE Legs<R> weighted(Legs<R> x, const Complex* weights) {
  FFTU_UNROLL
  for (int r = first; r < R; ++r) x[r] = mul(x[r], splat(weights[r - first]));
  return x;
}

template <int R, Butterfly kind>
HWY_INLINE void butterfly(Strip strip, Index j, Index span, const Complex* weights,
                          Lookahead& ahead) {
  FFTU_UNROLL
  for (int r = 0; r < R; r += 4) ahead.advance<std::max(lanes, 4)>();
  Legs<R> x;
  FFTU_UNROLL
  for (int r = 0; r < R; ++r) x[r] = load(strip, j + r * span);
  if constexpr (kind == Butterfly::dft) x = dft(x);
  if constexpr (kind == Butterfly::dft_twiddle) x = weighted<R, 1>(dft(x), weights);
  if constexpr (kind == Butterfly::twiddle_dft) x = dft(weighted<R, 1>(x, weights));
  if constexpr (kind == Butterfly::multiply_inverse) x = inverse_dft<R>(weighted<R, 0>(x, weights));
  if constexpr (kind == Butterfly::dft_multiply_inverse) {
    x = inverse_dft<R>(weighted<R, 0>(dft(x), weights));
  }
  FFTU_UNROLL
  for (int r = 0; r < R; ++r) store(x[r], strip, j + r * span);
}

template <int R, Butterfly kind>
HWY_NOINLINE void butterflies(Strip strip, Index n, Index span, const Complex* weights,
                              Lookahead& lookahead) {
  Lookahead ahead = lookahead;  // in registers
  if constexpr (kind == Butterfly::multiply_inverse || kind == Butterfly::dft_multiply_inverse) {
    for (Index j = 0; j < n; j += R) butterfly<R, kind>(strip, j, 1, weights + j, ahead);
  } else {
    constexpr Index twiddles = kind == Butterfly::dft ? 0 : R - 1;
    for (Index block = 0; block < n; block += R * span) {
      // The twiddles of j = 0 are all 1.
      butterfly<R, Butterfly::dft>(strip, block, span, weights, ahead);
      for (Index j = 1; j < span; ++j) {
        butterfly<R, kind>(strip, block + j, span, weights + j * twiddles, ahead);
      }
    }
  }
  lookahead = ahead;
}

template <Butterfly kind>
void run_stage(const Stage& stage, Strip strip, Index n, const Complex* weights, Lookahead& ahead) {
  switch (stage.radix) {
    case 2:
      return butterflies<2, kind>(strip, n, stage.span, weights, ahead);
    case 3:
      return butterflies<3, kind>(strip, n, stage.span, weights, ahead);
    case 4:
      return butterflies<4, kind>(strip, n, stage.span, weights, ahead);
    case 5:
      return butterflies<5, kind>(strip, n, stage.span, weights, ahead);
    case 7:
      return butterflies<7, kind>(strip, n, stage.span, weights, ahead);
    default:
      return butterflies<8, kind>(strip, n, stage.span, weights, ahead);
  }
}

template <Butterfly twiddled>
void twiddle_stage(const Stage& stage, Strip strip, Index n, Lookahead& ahead) {
  if (stage.twiddles.empty()) return run_stage<Butterfly::dft>(stage, strip, n, nullptr, ahead);
  run_stage<twiddled>(stage, strip, n, stage.twiddles.data(), ahead);
}

inline Index length(std::span<const Stage> stages) { return stages[0].radix * stages[0].span; }

/// Down through the stages if `descends`, then the innermost, and back up if `ascends`. A strip
/// too long for the first cache is done depth first: after one stage, its parts are independent.
template <bool descends, Butterfly innermost, bool ascends>
// NOLINTNEXTLINE(misc-no-recursion): one level for each stage.
void run_stages(std::span<const Stage> stages, const Complex* factors, Strip strip,
                Lookahead& ahead) {
  const Index n = length(stages);
  const bool splits = n * lanes > strip_points && stages.size() > 1;
  const Index outer = splits ? 1 : std::ssize(stages) - 1;
  for (Index s = 0; descends && s < outer; ++s)
    twiddle_stage<Butterfly::dft_twiddle>(stages[s], strip, n, ahead);
  if (!splits) run_stage<innermost>(stages.back(), strip, n, factors, ahead);
  for (Index j = 0; splits && j < n; j += stages[0].span) {
    run_stages<descends, innermost, ascends>(stages.subspan(1), ascends ? factors + j : nullptr,
                                             {strip.re + j * lanes, strip.im + j * lanes}, ahead);
  }
  for (Index s = outer - 1; ascends && s >= 0; --s) {
    twiddle_stage<Butterfly::twiddle_dft>(stages[s], swapped(strip), n, ahead);
  }
}

inline void forward(std::span<const Stage> stages, Strip strip, Lookahead& ahead) {
  run_stages<true, Butterfly::dft, false>(stages, nullptr, strip, ahead);
}

inline void backward(std::span<const Stage> stages, const Complex* factors, Strip strip,
                     Lookahead& ahead) {
  run_stages<false, Butterfly::multiply_inverse, true>(stages, factors, strip, ahead);
}

inline void convolve(std::span<const Stage> stages, const Complex* factors, Strip strip,
                     Lookahead& ahead) {
  run_stages<true, Butterfly::dft_multiply_inverse, true>(stages, factors, strip, ahead);
}

}  // namespace fftu::fused::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
