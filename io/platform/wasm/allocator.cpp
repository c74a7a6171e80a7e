// operator new for WebAssembly. The C library's malloc grows the memory one page at a time, and each growth
// can make the JavaScript engine collect garbage. It also rounds every block up to a power of two.
//
// Sizes are rounded up to a class, of which there are four for each doubling. A page holds blocks of one
// class, or starts one block of several pages, so a table by page stands in for headers. Freed blocks wait in
// a list for their class. Nothing is given back, since a WebAssembly memory cannot shrink. There is only one
// thread.
#include <algorithm>
#include <array>
#include <cstdint>
#include <new>
#include <utility>

#include "io/platform/size_classes.h"

namespace netbody::platform {
namespace {

constexpr std::size_t kPage = 1U << 16U;
constexpr std::uint64_t kAddressable = 1ULL << 32U;

class Heap {
 public:
  /// Null if the memory is at its limit.
  void* allocate(std::size_t size) {
    const unsigned size_class = size <= kLargestListed ? listed_class_of(size) : class_of(size);
    if (free_[size_class] == nullptr && !refill(size_class)) return nullptr;
    return std::exchange(free_[size_class], free_[size_class]->next);
  }

  void release(void* block) {
    Block*& first = free_[class_of_page_[reinterpret_cast<std::uintptr_t>(block) / kPage]];
    first = new (block) Block{first};
  }

 private:
  struct Block {
    Block* next;
  };

  [[gnu::noinline]] bool refill(unsigned size_class) {
    const std::uint64_t size = size_of(size_class);
    const auto pages = static_cast<std::size_t>((size + kPage - 1) / kPage);
    if (end_page_ - next_page_ < pages && !grow(pages)) return false;
    class_of_page_[next_page_] = size_class;
    char* const start = reinterpret_cast<char*>(next_page_ * kPage);  // NOLINT(performance-no-int-to-ptr)
    next_page_ += pages;
    for (std::size_t i = std::max<std::size_t>(kPage / size, 1); i-- > 0;) release(start + i * size);
    return true;
  }

  /// By half of what there is on top of the need, or failing that by the need alone.
  bool grow(std::size_t pages) {
    for (const std::size_t wanted : {pages + __builtin_wasm_memory_size(0) / 2, pages}) {
      const std::size_t first = __builtin_wasm_memory_grow(0, wanted);
      if (first == SIZE_MAX) continue;
      if (first != end_page_) next_page_ = first;  // malloc has grown it in between.
      end_page_ = first + wanted;
      return true;
    }
    return false;
  }

  std::array<Block*, class_of(UINT32_MAX) + 1> free_{};
  std::array<std::uint8_t, kAddressable / kPage> class_of_page_{};
  std::size_t next_page_ = 0;
  std::size_t end_page_ = 0;
};

constinit Heap heap;

}  // namespace
}  // namespace netbody::platform

// The forms for arrays call these, and those with an alignment stay with malloc.
void* operator new(std::size_t size) {
  void* const block = netbody::platform::heap.allocate(size);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  return netbody::platform::heap.allocate(size);
}

void operator delete(void* block) noexcept {
  if (block != nullptr) netbody::platform::heap.release(block);
}

void operator delete(void* block, std::size_t /*size*/) noexcept { operator delete(block); }
