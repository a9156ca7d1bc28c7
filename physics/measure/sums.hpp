// All sums over |ψ|² that a record needs, in one sweep.
#pragma once

#include "physics/subgrid.hpp"

namespace psicycle::physics {

/// Adds this rank's |ψ|² to each of the `tables`. Returns its part of Σ w·|ψ|² for each of the
/// `weights`, and last that of Σ|ψ|².
std::vector<double> add_up(const Grid& grid, std::span<const Complex> psi,
                           const std::vector<SubgridValues*>& tables,
                           const std::vector<const SubgridValues*>& weights);

}  // namespace psicycle::physics
