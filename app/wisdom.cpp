#include "app/wisdom.hpp"

#include <unistd.h>

#include <fstream>

#include "app/output_path.hpp"
#include "fftu/fftw.hpp"
#include "io/input_error.hpp"
#include "io/text/file.hpp"

namespace psicycle::app {
namespace {

bool replace(const std::filesystem::path& file, const std::string& content) {
  const std::filesystem::path draft = file.string() + "." + std::to_string(getpid());
  std::error_code error;
  const bool written = static_cast<bool>(std::ofstream(draft) << content << std::flush);
  if (written) std::filesystem::rename(draft, file, error);
  if (written && !error) return true;
  std::filesystem::remove(draft, error);
  return false;
}

}  // namespace

void load_wisdom(const std::filesystem::path& file, const fftu::Communicator& ranks) {
  std::error_code ignored;
  if (!ranks.all(std::filesystem::exists(file, ignored))) return;
  const std::string wisdom = io::read_text(file, 256);
  if (!ranks.all(wisdom.empty() || fftu::import_wisdom(wisdom))) {
    throw io::InputError(
        file.string(), "this is not wisdom of this build of FFTW; remove it, or name another file");
  }
}

void save_wisdom(const std::filesystem::path& file, const fftu::Communicator& ranks) {
  std::string obstacle;
  if (ranks.is_root()) obstacle = obstacle_to_writing(file);
  if (ranks.is_root() && obstacle.empty() && !replace(file, fftu::export_wisdom())) {
    obstacle = "the wisdom cannot be written; choose another place";
  }
  obstacle = ranks.broadcast(obstacle);
  if (!obstacle.empty()) throw io::InputError(file.string(), obstacle);
}

}  // namespace psicycle::app
