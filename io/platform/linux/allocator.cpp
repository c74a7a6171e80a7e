// operator new for the static command. The libraries leave that to their host.
//
// An element takes hundreds of small blocks and frees them again, and the next one wants the same sizes. So
// each thread keeps what it frees in a list for each class of sizes, up to a bound. Every block comes from
// malloc. Any thread can therefore take it, and a delete that is not told the size can give it to free.
#include <unistd.h>

#include <array>
#include <atomic>
#include <cstdlib>
#include <new>
#include <utility>

#include "io/platform/linux/large_pages.h"
#include "io/platform/size_classes.h"

namespace netbody::platform {
namespace {

/// Filling a larger block takes far longer than getting it.
constexpr std::size_t kLargestKept = kLargestListed;
constexpr std::size_t kBytesPerList = 1U << 17U;

struct FreeBlock {
  FreeBlock* next;
};

struct FreeList {
  FreeBlock* first = nullptr;
  std::size_t room = 0;  ///< Blocks. There is none before a thread's Keeper is made, nor after its end.
};

constinit thread_local std::array<FreeList, class_of(kLargestKept) + 1> lists{};
constinit thread_local bool has_keeper = false;

/// A further thread has a heap of its own. glibc hands that on to the next thread once it has ended.
constinit std::atomic<int> idle_heaps = 0;

bool take_idle_heap() {
  int idle = idle_heaps.load();
  while (idle > 0 && !idle_heaps.compare_exchange_weak(idle, idle - 1)) continue;
  return idle > 0;
}

/// Opens a thread's lists, and empties them when the thread ends.
struct Keeper {
  explicit Keeper(void* first_block) {
    // prepare_process() sees to the heap of the first thread.
    if (gettid() != getpid() && !take_idle_heap()) skipped = go_on_in_large_pages(first_block);
    for (unsigned size_class = 0; size_class < lists.size(); ++size_class)
      lists[size_class].room = kBytesPerList / size_of(size_class);
  }
  ~Keeper() {
    for (FreeList& list : lists) {
      while (list.first != nullptr) std::free(std::exchange(list.first, list.first->next));
      list.room = 0;
    }
    ++idle_heaps;
  }
  Keeper(const Keeper&) = delete;
  Keeper& operator=(const Keeper&) = delete;

  void* volatile skipped = nullptr;  ///< Never freed, or the heap's next thread would use its small pages.
};

[[gnu::noinline]] void* fresh_block(std::size_t size) {
  void* const block = std::malloc(size);
  if (block == nullptr) throw std::bad_alloc();
  if (!std::exchange(has_keeper, true)) {
    const thread_local Keeper keeper(block);
  }
  return block;
}

}  // namespace
}  // namespace netbody::platform

// The forms for arrays and those that do not throw call these. Those with an alignment stay with malloc.
void* operator new(std::size_t size) {
  using namespace netbody::platform;
  if (size > kLargestKept) return fresh_block(size);
  const unsigned size_class = listed_class_of(size);
  FreeList& list = lists[size_class];
  if (list.first == nullptr) return fresh_block(size_of(size_class));
  ++list.room;
  return std::exchange(list.first, list.first->next);
}

void operator delete(void* block) noexcept { std::free(block); }

void operator delete(void* block, std::size_t size) noexcept {
  using namespace netbody::platform;
  if (size > kLargestKept || block == nullptr) return std::free(block);
  FreeList& list = lists[listed_class_of(size)];
  if (list.room == 0) return std::free(block);
  --list.room;
  list.first = new (block) FreeBlock{list.first};
}
