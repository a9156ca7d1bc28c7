#include "physics/measure/density.hpp"

#include <algorithm>

namespace psicycle::physics {

fftu::Distribution project(const fftu::Distribution& whole, int states,
                           const std::vector<int>& axes) {
  Shape shape{states};
  Shape process_grid{1};
  Index rank = 0;
  for (const int l : axes) {
    shape.push_back(whole.shape()[l]);
    process_grid.push_back(whole.process_grid()[l]);
    rank = rank * whole.process_grid()[l] + whole.coordinates()[l];
  }
  return {shape, process_grid, rank};
}

void add_marginals(const Grid& grid, std::span<const Complex> psi,
                   std::span<SubgridValues> tables) {
  const Index n = grid.local_shape().back();
  std::vector<double> rho(n);
  fftu::for_each_row(grid.local_shape(), [&](const Shape& position, Index offset) {
    double total = 0;
#pragma omp simd reduction(+ : total)
    for (Index j = 0; j < n; ++j) {
      rho[j] = std::norm(psi[offset + j]);
      total += rho[j];
    }
    for (SubgridValues& table : tables) {
      double* row = table.row(position);
      const Index step = table.step();
      if (step == 0) *row += total;
      for (Index j = 0; step != 0 && j < n; ++j) row[j * step] += rho[j];
    }
  });
}

ReducedDensity::ReducedDensity(const Grid& grid, int states, Projection projection)
    : projection_(std::move(projection)),
      distribution_(project(grid.distribution(), states, projection_.axes)),
      copies_(grid.ranks().split(distribution_.rank(), grid.ranks().rank())),
      holders_(grid.ranks().split(copies_.rank(), distribution_.rank())),
      cell_(grid.cell(projection_.space)),
      values_(distribution_.local_size()) {
  for (const int l : projection_.axes) cell_ /= grid.axes()[l].spacing(projection_.space);
}

void ReducedDensity::set(int state, const SubgridValues& sums) {
  const std::size_t size = sums.values().size();
  const std::span<double> part = std::span(values_).subspan(state * size, size);
  std::ranges::transform(sums.values(), part.begin(), [&](double sum) { return sum * cell_; });
  copies_.sum(part);
}

}  // namespace psicycle::physics
