// A basis of a level, with signs and phases, that does not depend on how the level was found.
#pragma once

#include "physics/stationary/lobpcg.hpp"

namespace psicycle::physics {

/// The first vector is the one with the largest possible value at any point, and is real and
/// positive there; the next is the same among those orthogonal to it, and so on. Points that tie by
/// symmetry are told apart by a slight tilt, towards high coordinates and early states. Collective.
void make_canonical(const Grid& grid, Level& level);

}  // namespace psicycle::physics
