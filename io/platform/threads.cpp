// The pipeline of every platform. Its threads live as long as it runs.
#include "io/platform/threads.h"

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <vector>

#include "kernel/core/brief_lock.h"

namespace netbody::platform {
namespace {

/// Each thread hands over the next job if that is ready and nobody else is at it, and otherwise works
/// on one: on the first that was put off and is due, or on the next.
class Crew {
 public:
  explicit Crew(const Pipeline& pipeline) : pipeline_(pipeline), ready_(pipeline.in_flight) {
    put_off_.reserve(pipeline.in_flight);  // Nothing may throw later.
  }

  void serve() {
    std::unique_lock lock(mutex_);
    while (true) {
      if (!handing_over_ && ready_[handed_over_ % ready_.size()]) {
        hand_over(lock);
        continue;
      }
      const bool more = started_ < pipeline_.jobs && !pipeline_.stopped();
      const bool can_start = more && started_ - handed_over_ < ready_.size();
      const auto due = std::ranges::find_if(
          put_off_, [&](const PutOff& one) { return one.ended != ended_ || (working_ == 0 && !can_start); });
      if (due != put_off_.end()) {
        const std::size_t job = due->job;
        put_off_.erase(due);
        work(job, lock);
      } else if (can_start) {
        work(started_++, lock);
      } else if (more || !put_off_.empty()) {
        change_.wait(lock);
      } else {
        return;  // Whoever ends a job looks for what can be handed over, so none is left.
      }
    }
  }

 private:
  struct PutOff {
    std::size_t job;
    std::size_t ended;  ///< What ended_ was when its work started.
  };

  void work(std::size_t job, std::unique_lock<std::mutex>& lock) {
    const std::size_t ended_before = ended_;
    ++working_;
    lock.unlock();
    pipeline_.work(job);
    const bool put_off = pipeline_.is_put_off && pipeline_.is_put_off(job);
    lock = brief_lock(mutex_);
    --working_;
    if (put_off) return put_off_.push_back({job, ended_before});
    ready_[job % ready_.size()] = true;
    ++ended_;
    change_.notify_all();
  }

  void hand_over(std::unique_lock<std::mutex>& lock) {
    const std::size_t job = handed_over_;
    handing_over_ = true;
    lock.unlock();
    pipeline_.hand_over(job);
    lock = brief_lock(mutex_);
    handing_over_ = false;
    ready_[handed_over_++ % ready_.size()] = false;
    change_.notify_all();
  }

  const Pipeline& pipeline_;
  std::mutex mutex_;
  std::condition_variable change_;
  std::vector<bool> ready_;
  std::vector<PutOff> put_off_;
  std::size_t started_ = 0;
  std::size_t working_ = 0;
  std::size_t ended_ = 0;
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
