// Where the result goes.
#pragma once

#include "app/command_line.hpp"
#include "fftu/communicator.hpp"

namespace psicycle::app {

/// That of -o, or of `output.file`, or the input's name with .h5 in the current folder.
std::filesystem::path output_path(const Command& command, const io::Problem& problem);

/// Why a file cannot be made at this path, with a remedy; empty if it can.
std::string obstacle_to_writing(const std::filesystem::path& path);

/// Throws InputError on all ranks if writing the result would fail or destroy something.
void require_writable(const Command& command, const io::Problem& problem,
                      const fftu::Communicator& ranks);

}  // namespace psicycle::app
