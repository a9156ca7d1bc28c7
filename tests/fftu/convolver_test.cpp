#include "fftu/convolver.hpp"

#include <doctest/doctest.h>

#include <algorithm>

#include "fftu/transform.hpp"
#include "tests/support/arrays.hpp"
#include "tests/support/only_target.hpp"

namespace support {
namespace {

constexpr Index steps = 2;

/// Another function of k on every axis and in every step, without any symmetry.
Complex factor(Index step, int axis, Index k) {
  const auto x = static_cast<double>(k + 3 * step + 7 * Index{axis});
  return std::polar(1 + std::sin(x) / 4, std::fmod(0.37 * x * x, 6.0));
}

/// Mixes the components, by an angle that is different at every point and in every step.
void turn(Complex& first, Complex& last, double angle, Index step) {
  first *= std::polar(1.0, angle * static_cast<double>(step + 1));
  last += first * angle / 2.0;
}

std::vector<double> angles(const fftu::Distribution& cyclic) {
  std::vector<double> values(cyclic.local_size());
  for (Index i = 0; i < std::ssize(values); ++i) values[i] = std::sin(cyclic.global_offset(i));
  return values;
}

void apply_plain(fftu::Array& x) {
  const fftu::Distribution& cyclic = x.domain().distribution();
  const std::vector<double> angle = angles(cyclic);
  fftu::Transform transform(x.domain());
  for (Index step = 0; step <= steps; ++step) {
    for (Index i = 0; i < cyclic.local_size(); ++i) {
      turn(x[0][i], x[x.components() - 1][i], angle[i], step);
    }
    for (int c = 0; step < steps && c < x.components(); ++c) {
      transform.forward(x[c]);
      Shape k(cyclic.dimension(), 0);
      for (Complex& value : x[c]) {
        for (int l = 0; l < cyclic.dimension(); ++l) {
          value *= factor(step, l, cyclic.global_index(l, k[l]));
        }
        fftu::increment(k, cyclic.local_shape());
      }
      transform.inverse(x[c]);
    }
  }
}

void apply_fused(fftu::Array& x) {
  const fftu::Distribution& cyclic = x.domain().distribution();
  const std::vector<double> angle = angles(cyclic);
  fftu::Convolver convolver(x.domain(), x.components());
  const fftu::SlotOrder order = convolver.order(fftu::row_major_strides(cyclic.local_shape()));
  std::vector<double> run(convolver.run_length());
  fftu::Multiplier multiplier;
  const auto multipliers = [&](Index step) -> const fftu::Multiplier& {
    multiplier = convolver.prepare([&](int axis, Index k) { return factor(step, axis, k); });
    return multiplier;
  };
  convolver.apply(x, steps, multipliers, [&](Index step, const fftu::Points& points) {
    order.read(points.first, angle.data(), run.data());
    Values z(x.components());
    for (Index i = 0; i < points.count; ++i) {
      for (int c = 0; c < x.components(); ++c) z[c] = {points.re(c)[i], points.im(c)[i]};
      turn(z.front(), z.back(), run[i], step);
      for (int c = 0; c < x.components(); ++c) {
        points.re(c)[i] = z[c].real();
        points.im(c)[i] = z[c].imag();
      }
    }
  });
}

void check_fused(const Layout& layout, fftu::Exchange exchange, int components, Random& random) {
  INFO(describe(layout, exchange));
  const fftu::Domain domain = make_domain(layout, exchange);
  Random local = seeded(random() + domain.ranks().rank());
  const Values start = random_values(local, components * domain.distribution().local_size());
  fftu::Array expected(domain, components);
  std::ranges::copy(start, expected.values().begin());
  apply_plain(expected);

  fftu::Array x(domain, components);
  for (const std::int64_t target : fftu::fused::usable_targets()) {
    const OnlyTarget only(target);
    const std::string name = hwy::TargetName(target);
    INFO(name);
    CHECK(fftu::fused::best_simd().target == target);
    std::ranges::copy(start, x.values().begin());
    apply_fused(x);
    CHECK(relative_error(domain.ranks(), x.values(), expected.values()) < 1e-12);
  }
}

TEST_CASE("the fused operation is forward, multiply, inverse on every SIMD target") {
  Random random = seeded(4);
  for (const int d : {1, 2, 3, 4, 5, 6, 12}) {
    for (int i = 0; i < 6; ++i) {
      check_fused(random_layout(random, d, 30000), exchanges[i % 3], 1 + i % 2, random);
    }
  }
}

TEST_CASE("the fused operation works on arrays that take several pieces and sweeps") {
  Random random = seeded(5);
  const Index p = world_size();
  if (p > 3) return;  // Oversubscribed, these sizes would take minutes.
  for (const fftu::Exchange exchange : {fftu::Exchange::shared, fftu::Exchange::alltoall}) {
    check_fused({{72, 96, 80}, {p, 1, 1}}, exchange, 1, random);
    check_fused({{p * p, 600, 500}, {p, 1, 1}}, exchange, 1, random);
  }
}

TEST_CASE("the fused operation works on long lines, alone and side by side") {
  Random random = seeded(12);
  const Index p = world_size();
  for (const Layout& layout : {Layout{{p * p * 480}, {p}}, Layout{{1, p * p * 96, 3}, {1, p, 1}},
                               Layout{{p * p, 2560}, {p, 1}}}) {
    if (p < 5) check_fused(layout, fftu::Exchange::automatic, 2, random);
  }
  if (p < 3) check_fused({{Index{1} << 16}, {p}}, fftu::Exchange::alltoall, 1, random);
}

TEST_CASE("the line kernels are right for every length up to 260") {
  if (world_size() > 1) return;
  Random random = seeded(6);
  for (Index n = 1; n <= 260; ++n) {
    check_fused({{n, 9}, {1, 1}}, fftu::Exchange::automatic, 1, random);
    check_fused({{8 * n}, {1}}, fftu::Exchange::automatic, 1, random);
    check_fused({{11, n}, {1, 1}}, fftu::Exchange::automatic, 1, random);
  }
}

}  // namespace
}  // namespace support
