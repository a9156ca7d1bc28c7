#include "io/disk.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <cerrno>
#include <system_error>

namespace psicycle::io {

using fftu::Index;

DiskError::DiskError(const std::filesystem::path& file, const std::string& cause)
    : std::runtime_error(fmt::format("{}: the disk refuses this file ({}); what was saved before "
                                     "is unharmed, so free space or "
                                     "mend the permissions, and go on with --restart",
                                     file.string(), cause)) {}

Descriptor::Descriptor(std::filesystem::path path, int flags) : path_(std::move(path)) {
  const int opened = open(path_.c_str(), flags | O_CLOEXEC, 0666);
  require(opened >= 0);
  handle_ = {opened, [](int owned) { close(owned); }};
}

void Descriptor::require(bool succeeded) const {
  if (!succeeded) throw DiskError(path_, std::generic_category().message(errno));
}

Index Descriptor::size() const {
  struct stat status {};
  require(fstat(get(), &status) == 0);
  return status.st_size;
}

std::string Descriptor::read(Index offset, Index count) const {
  std::string bytes(count, '\0');
  for (Index done = 0; done < count;) {
    const Index more = pread(get(), &bytes[done], count - done, offset + done);
    require(more >= 0);
    if (more == 0) return bytes.substr(0, done);
    done += more;
  }
  return bytes;
}

void Descriptor::write(Index offset, std::string_view bytes) const {
  while (!bytes.empty()) {
    const Index written = pwrite(get(), bytes.data(), bytes.size(), offset);
    require(written > 0);
    bytes.remove_prefix(written);
    offset += written;
  }
}

void Descriptor::resize(Index size) const { require(ftruncate(get(), size) == 0); }

// posix_fallocate would fall back on writing zeros, which doubles the cost of a snapshot.
void Descriptor::reserve([[maybe_unused]] Index bytes) const {
#ifdef __linux__
  const Index end = size();
  int status = 0;
  do {
    status = fallocate(get(), 0, end, bytes);
  } while (status != 0 && errno == EINTR);
  require(status == 0 || errno == EOPNOTSUPP || errno == ENOSYS);
#endif
}

void Descriptor::sync() const { require(fsync(get()) == 0 || errno == EINVAL); }

void commit(const std::filesystem::path& draft, const std::filesystem::path& target) {
  Descriptor(draft, O_RDONLY).sync();
  std::error_code error;
  std::filesystem::rename(draft, target, error);
  if (error) throw DiskError(target, error.message());
  Descriptor(std::filesystem::absolute(target).parent_path(), O_RDONLY).sync();
}

std::uint32_t checksum(std::string_view bytes, std::uint32_t seed) {
  return crc32_z(seed, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

}  // namespace psicycle::io
