// What a run prints when it has ended.
#pragma once

#include "app/propagation.hpp"
#include "physics/stationary/eigenstates.hpp"

namespace psicycle::app {

Rows summarize(const physics::Eigenstates& states);
Rows summarize(const io::Problem& problem, const Propagation& propagation,
               const physics::Record& last);

}  // namespace psicycle::app
