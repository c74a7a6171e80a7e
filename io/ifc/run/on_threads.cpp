#include <netbody/threads.h>

#include "io/platform/threads.h"

namespace netbody {

Parallel on_threads(unsigned threads) {
  return [threads](std::size_t count, const std::function<void(std::size_t)>& job) {
    const platform::Pipeline pipeline{.jobs = count,
                                      .in_flight = count + 1,
                                      .stopped = [] { return false; },
                                      .work = job,
                                      .hand_over = [](std::size_t) {}};
    platform::run(pipeline,
                  static_cast<unsigned>(std::min<std::size_t>(platform::usable_threads(threads), count)));
  };
}

}  // namespace netbody
