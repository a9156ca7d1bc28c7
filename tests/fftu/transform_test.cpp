#include "fftu/transform.hpp"

#include <doctest/doctest.h>
#include <fftw3.h>

#include <numbers>

#include "tests/support/arrays.hpp"

namespace support {
namespace {

/// The defining sum, one axis after the other, in extended precision.
Values direct_dft(Values x, const Shape& shape, int sign) {
  const Shape strides = fftu::row_major_strides(shape);
  for (std::size_t l = 0; l < shape.size(); ++l) {
    const Index n = shape[l];
    std::vector<std::complex<long double>> roots(n);
    for (Index j = 0; j < n; ++j) {
      roots[j] = std::polar(1.0L, sign * 2 * std::numbers::pi_v<long double> * j / n);
    }
    Values y(x.size());
    for (Index i = 0; i < std::ssize(x); ++i) {
      const Index k = i / strides[l] % n;
      std::complex<long double> sum = 0;
      for (Index j = 0; j < n; ++j) {
        sum += roots[j * k % n] * std::complex<long double>(x[i + (j - k) * strides[l]]);
      }
      y[i] = sum;
    }
    x = y;
  }
  return x;
}

Values serial_fftw(Values x, const Shape& shape, int sign) {
  const std::vector<int> n(shape.begin(), shape.end());
  auto* data = reinterpret_cast<fftw_complex*>(x.data());
  const fftu::Handle<fftw_plan> plan(
      fftw_plan_dft(static_cast<int>(n.size()), n.data(), data, data, sign, FFTW_ESTIMATE),
      fftw_destroy_plan);
  fftw_execute(plan.get());
  return x;
}

using Reference = Values (*)(Values, const Shape&, int);

void check_against(Reference reference, const Layout& layout, Random& random) {
  const Values x = random_values(random, fftu::volume(layout.shape));
  const Values forward = reference(x, layout.shape, -1);
  Values inverse = reference(x, layout.shape, +1);
  for (Complex& value : inverse) value /= static_cast<double>(x.size());

  for (const fftu::Exchange exchange : exchanges) {
    INFO(describe(layout, exchange));
    const fftu::Domain domain = make_domain(layout, exchange);
    const fftu::Distribution& cyclic = domain.distribution();
    fftu::Transform transform(domain);
    Values y = local_part(cyclic, x);
    transform.forward(y);
    CHECK(relative_error(domain.ranks(), y, local_part(cyclic, forward)) < 1e-13);
    y = local_part(cyclic, x);
    transform.inverse(y);
    CHECK(relative_error(domain.ranks(), y, local_part(cyclic, inverse)) < 1e-13);
  }
}

TEST_CASE("the transform matches a direct DFT") {
  Random random = seeded(1);
  for (int d = 1; d <= 6; ++d) {
    for (int i = 0; i < 3; ++i) check_against(direct_dft, random_layout(random, d, 1000), random);
  }
}

TEST_CASE("the transform matches serial FFTW") {
  Random random = seeded(2);
  for (const int d : {1, 2, 3, 4, 5, 6, 12}) {
    for (int i = 0; i < 3; ++i) check_against(serial_fftw, random_layout(random, d, 40000), random);
  }
}

TEST_CASE("the transform matches serial FFTW on lengths that the SIMD kernels cover") {
  Random random = seeded(13);
  const Index p = world_size();
  check_against(serial_fftw, {{p * p * 1680}, {p}}, random);
  check_against(serial_fftw, {{1, p * p * 8, 1, 35, 6}, {1, p, 1, 1, 1}}, random);
  check_against(serial_fftw, {{640, p * p * 3}, {1, p}}, random);
}

TEST_CASE("the transform works with the square root of N ranks") {
  Random random = seeded(3);
  const Index p = world_size();
  check_against(direct_dft, {{p * p}, {p}}, random);
  if (p % 2 == 0) check_against(direct_dft, {{4, 1, p * p / 4}, {2, 1, p / 2}}, random);
}

TEST_CASE("a domain refuses a process grid that does not fit") {
  const Index p = world_size();
  const fftu::Exchange exchange = fftu::Exchange::automatic;
  CHECK_THROWS_AS(make_domain({{4 * p * p}, {2 * p}}, exchange), std::invalid_argument);
  CHECK_THROWS_AS(make_domain({{p * p, 4}, {p}}, exchange), std::invalid_argument);
}

TEST_CASE("a transform refuses an array of another size") {
  const Index p = world_size();
  const fftu::Domain domain = make_domain({{p * p}, {p}}, fftu::Exchange::automatic);
  Values x(p + 1);
  fftu::Transform transform(domain);
  CHECK_THROWS_AS(transform.forward(x), std::invalid_argument);
}

}  // namespace
}  // namespace support
