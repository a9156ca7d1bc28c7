// What `--restart` finds, and whether it may go on from there.
#pragma once

#include "app/console.hpp"
#include "io/checkpoint/checkpoint.hpp"

namespace psicycle::app {

struct Restart {
  bool is_complete = false;                  ///< nothing is left to do
  std::optional<io::Checkpoint> checkpoint;  ///< without one, the run begins again
};

/// Gives the problem the earlier run's interval between records, which by default would follow the
/// duration. Throws InputError on all ranks if the physics has changed, or if going on would
/// destroy something. Collective.
Restart plan_restart(const std::filesystem::path& result, io::Problem& problem,
                     const fftu::Communicator& ranks, Console& console);

}  // namespace psicycle::app
