#include <algorithm>
#include <thread>

#include "io/platform/threads.h"

namespace netbody::platform {

unsigned cores() { return std::max(std::thread::hardware_concurrency(), 1U); }

}  // namespace netbody::platform
