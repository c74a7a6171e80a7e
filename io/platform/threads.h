// Work on several threads, where the platform has them.
#pragma once

#include <cstddef>
#include <functional>

namespace netbody::platform {

/// How many cores this process may use: at least 1.
unsigned cores();

/// As many as are wanted, or all for 0, but no more than there are cores.
unsigned usable_threads(unsigned wanted);

/// Numbered jobs that are worked on side by side and handed over in order. No function may throw.
struct Pipeline {
  std::size_t jobs = 0;
  std::size_t in_flight = 1;      ///< A job starts only once the one this far before it has been handed over.
  std::function<bool()> stopped;  ///< Once it is true, no more jobs start.
  std::function<void(std::size_t)> work;
  std::function<void(std::size_t)> hand_over;  ///< One call at a time, for each job that was started.
  /// May be empty. True after work() if the job needs what another one is making. It is then worked on again
  /// once some other work has ended, and meanwhile its thread takes the next job.
  std::function<bool(std::size_t)> is_put_off;
};

/// Returns when all jobs that were started have been handed over.
void run(const Pipeline& pipeline, unsigned threads);

/// Starts `work` on another thread, and gives a function that waits for it and rethrows its exception.
/// Dropping that function waits too. If no thread can be had, the work is done when it is waited for.
std::function<void()> start(std::function<void()> work);

}  // namespace netbody::platform
