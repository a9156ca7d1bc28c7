// DFTs across the lanes of each row of a strip, as products with the small dense matrix.
#if defined(FFTU_ACROSS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FFTU_ACROSS_INL
#undef FFTU_ACROSS_INL
#else
#define FFTU_ACROSS_INL
#endif

#include "fftu/fused/butterflies-inl.hpp"
#include "fftu/roots.hpp"

HWY_BEFORE_NAMESPACE();
namespace fftu::fused::HWY_NAMESPACE {

/// Column s of the matrix, ω^(s·lane), for each s.
HWY_INLINE Legs<lanes> dft_columns() {
  static const auto matrix = [] {
    std::array<Complex, std::size_t{lanes} * lanes> roots;
    for (int i = 0; i < lanes * lanes; ++i)
      roots[i] = root_of_unity(i / lanes * (i % lanes), lanes);
    return roots;
  }();
  Legs<lanes> columns;
  for (int s = 0; s < lanes; ++s) columns[s] = load_in_order(&matrix[s * lanes]);
  return columns;
}

HWY_INLINE Pack dft_of_row(const Legs<lanes>& columns, Strip strip, Index j) {
  const auto element = [&](int s) {
    return Complex(strip.re[j * lanes + s], strip.im[j * lanes + s]);
  };
  Pack sum = splat(element(0));
  FFTU_UNROLL
  for (int s = 1; s < lanes; ++s) sum = mul_add(splat(element(s)), columns[s], sum);
  return sum;
}

// Rows are weighted a block ahead of their DFT, which then reads them from the first cache.
constexpr Index rows_at_a_time = 32;

inline void forward_across(Strip twiddles, Strip strip, Index rows) {
  const Legs<lanes> columns = dft_columns();
  for (Index first = 0; first < rows; first += rows_at_a_time) {
    const Index end = std::min(first + rows_at_a_time, rows);
    for (Index j = first; j < end; ++j) store(mul(load(strip, j), load(twiddles, j)), strip, j);
    for (Index j = first; j < end; ++j) store(dft_of_row(columns, strip, j), strip, j);
  }
}

inline void backward_across(Strip twiddles, const Complex* factors, Strip strip, Index rows) {
  const Legs<lanes> columns = dft_columns();
  for (Index first = 0; first < rows; first += rows_at_a_time) {
    const Index end = std::min(first + rows_at_a_time, rows);
    for (Index j = first; j < end; ++j)
      store(mul(load(strip, j), load_in_order(factors + j * lanes)), strip, j);
    for (Index j = first; j < end; ++j) {
      store(mul(dft_of_row(columns, swapped(strip), j), load(twiddles, j)), swapped(strip), j);
    }
  }
}

}  // namespace fftu::fused::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
