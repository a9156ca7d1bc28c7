#include "app/output_path.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

#include "app/console.hpp"
#include "io/input_error.hpp"
#include "io/result/writer.hpp"

namespace psicycle::app {
namespace {

namespace fs = std::filesystem;

fs::path folder_of(const fs::path& file) {
  return file.has_parent_path() ? file.parent_path() : ".";
}

std::string obstacle_to_result(const fs::path& path, const io::Problem& problem) {
  std::error_code error;
  const auto is_result = [&](const auto& file) { return fs::equivalent(path, file.second, error); };
  if (fs::equivalent(path, problem.input, error) || std::ranges::any_of(problem.files, is_result))
    return "the run reads this file; name another result with -o";
  return obstacle_to_writing(path);
}

std::string lack_of_room(const fs::path& path, const Command& command, const io::Problem& problem) {
  std::error_code error;
  const bool exists = fs::exists(path, error);
  if (exists && !command.overwrite && !command.restart)
    return "this file exists; pass --overwrite to replace it or --restart to go on with it, or "
           "name another with -o";

  const auto freed = static_cast<double>(exists ? fs::file_size(path, error) : 0);
  const double room = static_cast<double>(fs::space(folder_of(path), error).available) + freed;
  if (error || io::result_bytes(problem) <= room) return {};
  return fmt::format(
      "the result needs about {}, but the disk has {} free; record less often, or "
      "name another place with -o",
      bytes_text(io::result_bytes(problem)), bytes_text(room));
}

template <class Obstacle>
void refuse_if(const fftu::Communicator& ranks, const fs::path& path, Obstacle find_obstacle) {
  const std::string obstacle = ranks.broadcast(ranks.is_root() ? find_obstacle() : "");
  if (!obstacle.empty()) throw io::InputError(path.string(), obstacle);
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
  if (access(folder_of(path).c_str(), W_OK) != 0 || (exists && access(path.c_str(), W_OK) != 0)) {
    return "there is no permission to write here; choose another place";
  }
  return {};
}

fs::path writable_result(const Command& command, const io::Problem& problem,
                         const fftu::Communicator& ranks) {
  const fs::path path = output_path(command, problem);
  refuse_if(ranks, path, [&] { return obstacle_to_result(path, problem); });
  return ranks.broadcast(fs::weakly_canonical(path));
}

void require_room(const Command& command, const io::Problem& problem,
                  const fftu::Communicator& ranks) {
  const fs::path path = output_path(command, problem);
  refuse_if(ranks, path, [&] { return lack_of_room(path, command, problem); });
}

}  // namespace psicycle::app
