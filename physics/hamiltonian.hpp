// H = Σ_l p_l²/2m_l + V(x), on the grid.
#pragma once

#include "physics/subgrid.hpp"

namespace psicycle::physics {

class Hamiltonian {
 public:
  /// Collective. `grid` must outlive the Hamiltonian.
  Hamiltonian(const Grid& grid, const Function& potential)
      : grid_(&grid), potential_(sample(grid, potential)) {}

  const Grid& grid() const { return *grid_; }
  const SubgridValues& potential() const { return potential_; }

  /// The part of T that belongs to one axis.
  double kinetic(int axis, double p) const { return p * p / (2 * grid_->axes()[axis].mass); }

 private:
  const Grid* grid_;
  SubgridValues potential_;
};

}  // namespace psicycle::physics
