// Cuts through the potential, which pictures of a result draw under the wave.
#pragma once

#include "io/hdf5/group.hpp"
#include "io/input/problem.hpp"

namespace psicycle::io {

/// Writes the group `potential`: each state's V at t = 0 without fields, along each axis and over
/// each plane that has a density, through the grid point nearest to `point`. Collective.
void write_potential(const h5::File& file, const Problem& problem,
                     const std::vector<double>& point);

}  // namespace psicycle::io
