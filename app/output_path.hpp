// Where the result goes.
#pragma once

#include "app/command_line.hpp"
#include "fftu/communicator.hpp"

namespace psicycle::app {

/// That of -o, or of `output.file`, or the input's name with .h5 in the current folder.
std::filesystem::path output_path(const Command& command, const io::Problem& problem);

/// Why a file cannot be made at this path, with a remedy; empty if it can.
std::string obstacle_to_writing(const std::filesystem::path& path);

/// The output's path, without links, so that the files beside it are found by any name. Throws
/// InputError on all ranks if nothing can be written there, or the run reads that file.
std::filesystem::path writable_result(const Command& command, const io::Problem& problem,
                                      const fftu::Communicator& ranks);

/// Throws InputError on all ranks if the result would destroy another, or not fit on the disk.
void require_room(const Command& command, const io::Problem& problem,
                  const fftu::Communicator& ranks);

}  // namespace psicycle::app
