#include "fftu/buffer.hpp"

#include <cstdlib>

namespace fftu {

// Huge pages are not asked for: on them, rows a power of two apart fall into the same cache sets.
void* allocate_aligned(std::size_t bytes) {
  void* memory = nullptr;
  if (posix_memalign(&memory, cache_line, bytes) != 0) throw std::bad_alloc();
  return memory;
}

void free_aligned(void* memory) noexcept { std::free(memory); }

}  // namespace fftu
