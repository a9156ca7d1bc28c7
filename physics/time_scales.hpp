// How fast a problem changes.
#pragma once

#include "physics/hamiltonian.hpp"

namespace psicycle::physics {

struct EnergyMoments {
  double mean;
  double spread;
};

/// Of T + V at time 0, with the mean field, in a normalised state. Collective.
EnergyMoments energy_moments(Hamiltonian& hamiltonian, const fftu::Array& psi);

/// The least time in which some term could cross its whole range at its steepest slope, from a scan
/// of the duration at a few points. Infinite if nothing depends on time.
double shortest_time_scale(const Model& model, double duration);

}  // namespace psicycle::physics
