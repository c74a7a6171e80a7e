// A model of ordinary size spends a tenth of its time on the first touch of each page. One large page takes
// far less than the 512 small ones in its place. Where the system has none to give, asking changes nothing.
#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <cstdint>
#include <cstdlib>

namespace netbody::platform {

/// What each thread's heap starts with, so that it need not grow bit by bit.
inline constexpr std::size_t kFirstHeap = 32U << 20U;

/// For a heap whose untouched part starts at `next`. A large page can only start at a multiple of its size,
/// so this takes the stretch up to there out of use, as a block from malloc.
[[nodiscard]] inline void* go_on_in_large_pages(void* next) {
  constexpr std::uintptr_t kLargePage = 2U << 20U;
  const std::size_t stretch = -reinterpret_cast<std::uintptr_t>(next) % kLargePage;
  madvise(static_cast<char*>(next) + stretch, kFirstHeap, MADV_HUGEPAGE);
  return std::malloc(stretch);
}

}  // namespace netbody::platform
