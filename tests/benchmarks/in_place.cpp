// The transform of an array that leaves no room for a second one.

#include <fmt/format.h>
#include <sys/resource.h>

#include "tests/benchmarks/workload.hpp"

namespace psicycle::benchmarks {
namespace {

using AxisFactor = std::function<Complex(int axis, Index index)>;

/// Calls `visit(offset, Π factor)` for each of this rank's points.
template <class Visit>
void for_each_product(const fftu::Distribution& cyclic, const AxisFactor& factor, Visit visit) {
  const Shape& shape = cyclic.local_shape();
  std::vector<std::vector<Complex>> tables(shape.size());
  for (int l = 0; l < cyclic.dimension(); ++l) {
    for (Index j = 0; j < shape[l]; ++j) tables[l].push_back(factor(l, cyclic.global_index(l, j)));
  }
  fftu::for_each_row(shape, [&](const Shape& position, Index offset) {
    Complex leading = 1;
    for (std::size_t l = 0; l + 1 < shape.size(); ++l) leading *= tables[l][position[l]];
    for (const Complex& last : tables.back()) visit(offset++, fftu::times(leading, last));
  });
}

}  // namespace

// The DFT of a^j is (1 − aⁿ)/(1 − a·ω_n^k).
bool transform_in_place(const Settings& settings) {
  const Shape shape = settings.shape_or({1024, 1024, 1024});
  const fftu::Domain domain(MPI_COMM_WORLD, shape, process_grid_for(settings, shape),
                            settings.options);
  const fftu::Distribution& cyclic = domain.distribution();
  const auto power = [&](int l, Index j) {
    return std::exp(Complex(-3 - l, 7 + 2 * l) * static_cast<double>(j) /
                    static_cast<double>(shape[l]));
  };
  const auto transformed = [&](int l, Index k) {
    return (1.0 - power(l, shape[l])) / (1.0 - power(l, 1) * fftu::root_of_unity(k, shape[l]));
  };

  fftu::Buffer<Complex> x(cyclic.local_size());
  for_each_product(cyclic, power, [&](Index i, Complex value) { x[i] = value; });
  fftu::Transform transform(domain);
  Times time;
  time.measure(domain.ranks(), [&] { transform.forward(x); });
  std::array<double, 3> sums{};
  for_each_product(cyclic, transformed, [&](Index i, Complex value) {
    sums[0] += std::norm(x[i] - value);
    sums[1] += std::norm(value);
  });
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  sums[2] = static_cast<double>(usage.ru_maxrss) / (1 << 20);
  domain.ranks().sum(sums);
  const double error = std::sqrt(sums[0] / sums[1]);
  if (domain.ranks().is_root()) {
    fmt::print("{}: {:.1f} s, {:.2f} GiB on all ranks, relative error {:.0e}\n", describe(domain),
               time.median(), sums[2], error);
  }
  // The formula itself loses a digit for each digit of n.
  return error < 1e-15 * static_cast<double>(std::ranges::max(shape));
}

}  // namespace psicycle::benchmarks
