#pragma once

#include <chrono>

namespace netbody {

class Stopwatch {
 public:
  /// If `total` is given, the seconds of the stopwatch's life are added to it at the end.
  explicit Stopwatch(double* total = nullptr) : total_(total) {}
  ~Stopwatch() {
    if (total_ != nullptr) *total_ += seconds();
  }
  Stopwatch(const Stopwatch&) = delete;
  Stopwatch& operator=(const Stopwatch&) = delete;

  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  double* total_;
  Clock::time_point start_ = Clock::now();
};

}  // namespace netbody
