// The pipeline of every platform. Its threads live as long as it runs.
#include "io/platform/threads.h"

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <vector>

namespace netbody::platform {
namespace {

/// Each thread hands over the next job if that is ready and nobody else is at it, and otherwise starts one.
class Crew {
 public:
  explicit Crew(const Pipeline& pipeline) : pipeline_(pipeline), ready_(pipeline.in_flight) {}

  void serve() {
    std::unique_lock lock(mutex_);
    while (true) {
      if (!handing_over_ && ready_[handed_over_ % ready_.size()]) {
        hand_over(lock);
      } else if (started_ == pipeline_.jobs || pipeline_.stopped()) {
        return;  // Whoever finishes a job looks for what can be handed over, so none is left.
      } else if (started_ - handed_over_ < ready_.size()) {
        work(lock);
      } else {
        room_.wait(lock);
      }
    }
  }

 private:
  void work(std::unique_lock<std::mutex>& lock) {
    const std::size_t job = started_++;
    lock.unlock();
    pipeline_.work(job);
    lock.lock();
    ready_[job % ready_.size()] = true;
  }

  void hand_over(std::unique_lock<std::mutex>& lock) {
    const std::size_t job = handed_over_;
    handing_over_ = true;
    lock.unlock();
    pipeline_.hand_over(job);
    lock.lock();
    handing_over_ = false;
    ready_[handed_over_++ % ready_.size()] = false;
    room_.notify_all();
  }

  const Pipeline& pipeline_;
  std::mutex mutex_;
  std::condition_variable room_;
  std::vector<bool> ready_;
  std::size_t started_ = 0;
  std::size_t handed_over_ = 0;
  bool handing_over_ = false;
};

}  // namespace

unsigned usable_threads(unsigned wanted) { return wanted == 0 ? cores() : std::min(wanted, cores()); }

void run(const Pipeline& pipeline, unsigned threads) {
  Crew crew(pipeline);
  std::vector<std::function<void()>> helpers;
  helpers.reserve(threads);
  for (unsigned i = 1; i < threads; ++i) helpers.push_back(start([&crew] { crew.serve(); }));
  crew.serve();
  for (const auto& wait : helpers) wait();
}

}  // namespace netbody::platform
