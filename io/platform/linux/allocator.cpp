// operator new for the static command. The libraries leave that to their host.
//
// An element takes hundreds of small blocks and frees them again, and the next one wants the same sizes. So
// each thread keeps what it frees in a list for each class of sizes, up to a bound. Every block comes from
// malloc. Any thread can therefore take it, and a delete that is not told the size can give it to free.
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <mutex>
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

using FreeLists = std::array<FreeList, class_of(kLargestKept) + 1>;

constinit thread_local FreeLists lists{};
constinit thread_local bool has_keeper = false;

/// The lists of a thread that has ended. The next thread takes them over, as glibc hands it that one's heap.
struct Estate {
  FreeLists lists;
  Estate* next;
};

constinit std::mutex estates_mutex;
constinit Estate* estates = nullptr;

Estate* take_estate() {
  const std::scoped_lock lock(estates_mutex);
  return estates != nullptr ? std::exchange(estates, estates->next) : nullptr;
}

/// Opens a thread's lists, and hands them on when the thread ends.
class Keeper {
 public:
  explicit Keeper(void* first_block) : estate_(take_estate()) {
    if (estate_ != nullptr) {
      lists = estate_->lists;
      return;
    }
    // prepare_process() sees to the heap of the first thread.
    if (gettid() != getpid()) skipped_ = go_on_in_large_pages(first_block);
    estate_ = static_cast<Estate*>(std::malloc(sizeof(Estate)));
    if (estate_ == nullptr) return;  // The lists stay closed.
    for (unsigned size_class = 0; size_class < lists.size(); ++size_class)
      lists[size_class].room = kBytesPerList / size_of(size_class);
  }
  ~Keeper() {
    if (estate_ == nullptr) return;
    const std::scoped_lock lock(estates_mutex);
    estates = new (estate_) Estate{std::exchange(lists, {}), estates};
  }
  Keeper(const Keeper&) = delete;
  Keeper& operator=(const Keeper&) = delete;

 private:
  Estate* estate_;
  void* volatile skipped_ = nullptr;  ///< Never freed, or the heap's next thread would use its small pages.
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
