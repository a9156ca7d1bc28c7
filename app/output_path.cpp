#include "app/output_path.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "app/console.hpp"
#include "io/input_error.hpp"
#include "io/result/writer.hpp"

namespace psicycle::app {
namespace {

namespace fs = std::filesystem;

fs::path folder_of(const fs::path& file) {
  return file.has_parent_path() ? file.parent_path() : ".";
}

std::string obstacle_to_result(const fs::path& path, const Command& command,
                               const io::Problem& problem) {
  std::error_code error;
  for (const fs::path& source : problem.sources) {
    if (fs::equivalent(path, source, error))
      return "the run reads this file; name another result with -o";
  }
  if (std::string obstacle = obstacle_to_writing(path); !obstacle.empty()) return obstacle;
  const bool exists = fs::exists(path, error);
  if (exists && !command.overwrite)
    return "this file exists; pass --overwrite, or name another with -o";

  const auto freed = static_cast<double>(exists ? fs::file_size(path, error) : 0);
  const double room = static_cast<double>(fs::space(folder_of(path), error).available) + freed;
  if (error || io::result_bytes(problem) <= room) return {};
  return fmt::format(
      "the result needs about {}, but the disk has {} free; record less often, or "
      "name another place with -o",
      bytes_text(io::result_bytes(problem)), bytes_text(room));
}

}  // namespace

fs::path output_path(const Command& command, const io::Problem& problem) {
  return command.output.value_or(
      problem.output.value_or(command.file.filename().replace_extension(".h5")));
}

std::string obstacle_to_writing(const fs::path& path) {
  std::error_code ignored;
  const bool exists = fs::exists(path, ignored);
  if (!path.has_filename() || (exists && !fs::is_regular_file(path, ignored))) {
    return "this is not a regular file; give a file's name";
  }
  if (!fs::is_directory(folder_of(path), ignored))
    return "its folder does not exist; create it first";
  if (access((exists ? path : folder_of(path)).c_str(), W_OK) != 0) {
    return "there is no permission to write here; choose another place";
  }
  return {};
}

void require_writable(const Command& command, const io::Problem& problem,
                      const fftu::Communicator& ranks) {
  const fs::path path = output_path(command, problem);
  const std::string obstacle =
      ranks.broadcast(ranks.is_root() ? obstacle_to_result(path, command, problem) : "");
  if (!obstacle.empty()) throw io::InputError(path.string(), obstacle);
}

}  // namespace psicycle::app
