// Populations of the eigenstates of V(x, t).
#pragma once

#include "physics/terms/potential.hpp"

namespace psicycle::physics {

/// ∫|u_k(x)†·ψ(x)|² dx, where u_k(x) is the eigenvector of the k-th lowest eigenvalue. Collective.
std::vector<double> adiabatic_populations(const Potential& potential, const fftu::Array& psi);

}  // namespace psicycle::physics
