#include "common/pages.hpp"

#ifdef __linux__
#include <cstdint>

#include <sys/mman.h>
#include <unistd.h>
#endif

namespace perturb::detail {

void prefer_huge_pages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) {
#ifdef __linux__
  if (bytes < 1 << 21) return;
  // Rounding outward keeps the block in one mapping, which realloc can then move without a copy.
  const std::size_t offset = reinterpret_cast<std::uintptr_t>(block) % sysconf(_SC_PAGESIZE);
  madvise(static_cast<char*>(block) - offset, bytes + offset, MADV_HUGEPAGE);
#endif
}

}  // namespace perturb::detail
