#include <sched.h>

#include <algorithm>
#include <thread>

#include "io/platform/threads.h"

namespace netbody::platform {

// The standard library counts the machine's cores, of which `taskset` or a container may allow only some.
unsigned cores() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
  return std::max(std::thread::hardware_concurrency(), 1U);  // The machine has more than the set can hold.
}

}  // namespace netbody::platform
