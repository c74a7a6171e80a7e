#include "io/platform/threads.h"

namespace netbody::platform {

std::function<void()> start(std::function<void()> work) { return work; }

}  // namespace netbody::platform
