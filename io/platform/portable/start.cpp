#include <future>

#include "io/platform/threads.h"

namespace netbody::platform {

std::function<void()> start(std::function<void()> work) {
  return [done = std::async(std::launch::async | std::launch::deferred, std::move(work)).share()] {
    done.get();
  };
}

}  // namespace netbody::platform
