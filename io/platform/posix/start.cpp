// Only POSIX's own call can say how a thread is to start. macOS gives a std::thread 512 kB of stack, a
// sixteenth of what Linux does, and shapes are read and meshed by recursion. Linux may queue it behind its
// creator, where it waits some milliseconds beside an idle core: a tenth of the time that a model takes.
#include <pthread.h>
#include <sched.h>

#include <future>
#include <memory>
#include <utility>

#include "io/platform/threads.h"

namespace netbody::platform {
namespace {

constexpr std::size_t kStackBytes = 8U << 20U;

class PosixThread {
 public:
  explicit PosixThread(std::function<void()> work) : task_(std::move(work)), done_(task_.get_future()) {
    started_ = create_on_another_core() || create([](pthread_attr_t&) { return true; });
    deferred_ = !started_;
  }

  ~PosixThread() { join(); }

  PosixThread(const PosixThread&) = delete;
  PosixThread& operator=(const PosixThread&) = delete;

  void wait() {
    if (std::exchange(deferred_, false)) task_();
    join();  // First, or this thread would sleep and be woken twice.
    done_.get();
  }

 private:
  void join() {
    if (std::exchange(started_, false)) pthread_join(thread_, nullptr);
  }

  bool create(const std::function<bool(pthread_attr_t&)>& prepare) {
    const auto body = [](void* task) -> void* {
      (*static_cast<std::packaged_task<void()>*>(task))();
      return nullptr;
    };
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) return false;
    const bool created = pthread_attr_setstacksize(&attributes, kStackBytes) == 0 && prepare(attributes) &&
                         pthread_create(&thread_, &attributes, body, &task_) == 0;
    pthread_attr_destroy(&attributes);
    return created;
  }

  /// Once it stands there, it may use all the cores that its creator may.
  bool create_on_another_core() {
#ifdef __GLIBC__
    cpu_set_t allowed;
    const int own = sched_getcpu();
    if (own < 0 || sched_getaffinity(0, sizeof allowed, &allowed) != 0 || CPU_COUNT(&allowed) < 2)
      return false;
    cpu_set_t others = allowed;
    CPU_CLR(own, &others);
    if (!create([&](pthread_attr_t& to) {
          return pthread_attr_setaffinity_np(&to, sizeof others, &others) == 0;
        }))
      return false;
    pthread_setaffinity_np(thread_, sizeof allowed, &allowed);
    return true;
#else
    return false;
#endif
  }

  std::packaged_task<void()> task_;
  std::shared_future<void> done_;
  pthread_t thread_{};
  bool started_ = false;
  bool deferred_ = true;  ///< No thread could be had, and the work is still to be done.
};

}  // namespace

std::function<void()> start(std::function<void()> work) {
  return [thread = std::make_shared<PosixThread>(std::move(work))] { thread->wait(); };
}

}  // namespace netbody::platform
