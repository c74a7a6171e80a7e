// macOS gives a std::thread 512 kB of stack, a sixteenth of what Linux does, and shapes are read and meshed
// by recursion. Only POSIX's own call can ask for more.
#include <pthread.h>

#include <future>
#include <memory>
#include <utility>

#include "io/platform/threads.h"

namespace netbody::platform {
namespace {

constexpr std::size_t kStackBytes = 8U << 20U;

class LargeStackThread {
 public:
  explicit LargeStackThread(std::function<void()> work) : task_(std::move(work)), done_(task_.get_future()) {
    const auto body = [](void* task) -> void* {
      (*static_cast<std::packaged_task<void()>*>(task))();
      return nullptr;
    };
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) return;
    started_ = pthread_attr_setstacksize(&attributes, kStackBytes) == 0 &&
               pthread_create(&thread_, &attributes, body, &task_) == 0;
    pthread_attr_destroy(&attributes);
    deferred_ = !started_;
  }

  ~LargeStackThread() {
    if (started_) pthread_join(thread_, nullptr);
  }

  LargeStackThread(const LargeStackThread&) = delete;
  LargeStackThread& operator=(const LargeStackThread&) = delete;

  void wait() {
    if (std::exchange(deferred_, false)) task_();
    done_.get();
  }

 private:
  std::packaged_task<void()> task_;
  std::shared_future<void> done_;
  pthread_t thread_{};
  bool started_ = false;
  bool deferred_ = true;  ///< No thread could be had, and the work is still to be done.
};

}  // namespace

std::function<void()> start(std::function<void()> work) {
  return [thread = std::make_shared<LargeStackThread>(std::move(work))] { thread->wait(); };
}

}  // namespace netbody::platform
