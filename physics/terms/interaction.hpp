// The mean field of the Gross–Pitaevskii equation: state a feels Σ_b g_ab·|ψ_b|².
#pragma once

#include "fftu/array.hpp"
#include "physics/grid.hpp"

namespace psicycle::physics {

/// This rank's part of ½ Σ g_ab·|ψ_a|²·|ψ_b|², its share of the conserved energy.
double local_interaction_energy(std::span<const double> g, const fftu::Array& psi);

}  // namespace psicycle::physics
