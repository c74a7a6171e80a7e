// One thread: more would need shared memory, which browsers give only to pages served with special headers.
#include "io/platform/threads.h"

namespace netbody::platform {

unsigned usable_threads(unsigned /*wanted*/) { return 1; }

void run(const Pipeline& pipeline, unsigned /*threads*/) {
  for (std::size_t job = 0; job < pipeline.jobs && !pipeline.stopped(); ++job) {
    pipeline.work(job);
    pipeline.hand_over(job);
  }
}

}  // namespace netbody::platform
