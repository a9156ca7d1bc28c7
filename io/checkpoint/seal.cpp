#include "io/checkpoint/seal.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include "io/disk.hpp"

namespace psicycle::io {
namespace {

using fftu::Index;

constexpr Index seal_bytes = 32;

/// The sum of the CRC-32 of each block of 4 MiB, begun from the block's number.
std::string seal_of(const Descriptor& file, Index size, const fftu::Communicator& ranks) {
  constexpr Index block = 4 << 20;
  double sum = 0;  // of the lower halves; in two halves, doubles add them exactly
  double high = 0;
  for (Index i = ranks.rank(); i * block < size; i += ranks.size()) {
    const std::uint32_t crc = checksum(file.read(i * block, std::min(block, size - i * block)), i);
    sum += crc & 0xFFFFU;
    high += crc >> 16U;
  }
  return fmt::format("\npsicycle seal {:016x}\n",
                     static_cast<std::uint64_t>(ranks.sum(sum)) +
                         (static_cast<std::uint64_t>(ranks.sum(high)) << 16U));
}

}  // namespace

void seal(const std::filesystem::path& file, const fftu::Communicator& ranks) {
  const Descriptor reading(file, O_RDONLY);
  const Index size = ranks.min(reading.size());
  const std::string line = seal_of(reading, size, ranks);
  on_first_rank(ranks, [&] { Descriptor(file, O_WRONLY).write(size, line); });
}

bool is_intact(const std::filesystem::path& file, const fftu::Communicator& ranks) {
  const Descriptor reading(file, O_RDONLY);
  const Index size = reading.size() - seal_bytes;
  return size > 0 && seal_of(reading, size, ranks) == reading.read(size, seal_bytes);
}

}  // namespace psicycle::io
