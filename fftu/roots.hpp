// Roots of unity, and the complex product that inner loops use.
#pragma once

#include "fftu/shape.hpp"

namespace fftu {

/// ω_n^k = exp(−2πi k/n), for any integer k.
Complex root_of_unity(Index k, Index n);

/// a·b, without the check for infinities that keeps operator* from being vectorised.
constexpr Complex times(Complex a, Complex b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

}  // namespace fftu
