// Turns Model::resolve_all, which pushes records, into something that an iterator can pull from.
#pragma once

#include <netbody/model.h>

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

namespace netbody::python {

/// Resolves on a thread of its own, a bounded way ahead of the reader. No thread of it ever touches Python,
/// so none waits for the GIL or minds the interpreter shutting down.
class RecordStream {
 public:
  struct Batch {
    std::vector<std::pair<Record, Progress>> records;
    bool last = false;
    std::optional<std::string> failure;  ///< Why the run could not be made.
    std::exception_ptr exception;
  };

  RecordStream(const Model& model, const ModelOptions& options)
      : producer_([this, model, options] { produce(model, options); }) {}

  ~RecordStream() { close(); }

  /// Cancels the run, and waits for its threads to end.
  void close() {
    change([this] { cancelled_ = true; });
    if (producer_.joinable()) producer_.join();
  }

  /// What is ready, which is nothing if no record arrives within `patience`.
  Batch take(std::chrono::milliseconds patience) {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, patience, [this] { return ready_.last || !ready_.records.empty(); });
    Batch batch = std::exchange(ready_, {.last = ready_.last});
    changed_.notify_all();
    return batch;
  }

 private:
  static constexpr std::size_t kRecordsAhead = 256;

  template <class Change>
  void change(const Change& apply) {
    const std::lock_guard lock(mutex_);
    apply();
    changed_.notify_all();
  }

  bool put(Record&& record, const Progress& progress) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return cancelled_ || ready_.records.size() < kRecordsAhead; });
    ready_.records.emplace_back(std::move(record), progress);
    changed_.notify_all();
    return !cancelled_;
  }

  void produce(const Model& model, ModelOptions options) {
    options.cancelled = [this] { return cancelled_.load(); };
    try {
      const Result<std::size_t> count = model.resolve_all(std::bind_front(&RecordStream::put, this), options);
      change([&] {
        if (!count) ready_.failure = count.error();
        ready_.last = true;
      });
    } catch (...) {
      change([this] {
        ready_.exception = std::current_exception();
        ready_.last = true;
      });
    }
  }

  std::mutex mutex_;
  std::condition_variable changed_;
  Batch ready_;
  std::atomic<bool> cancelled_ = false;
  std::thread producer_;  // Last, so that it starts once the others exist.
};

}  // namespace netbody::python
