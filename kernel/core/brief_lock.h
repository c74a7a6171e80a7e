#pragma once

#include <mutex>

namespace netbody {

/// Locks a mutex that is only ever held for a moment. To sleep and be woken takes tens of microseconds, so
/// it first tries for a few.
[[nodiscard, gnu::noinline]] inline std::unique_lock<std::mutex> brief_lock(std::mutex& mutex) {
  constexpr int kTries = 500;
  for (int i = 0; i < kTries; ++i) {
    if (mutex.try_lock()) return {mutex, std::adopt_lock};
  }
  return std::unique_lock(mutex);
}

}  // namespace netbody
