#pragma once

#include <netbody/solid.h>

namespace netbody {

/// For SolidOptions::parallel: up to so many threads, or one for each core if that is 0. They are started for
/// each stage of a large operation, and end with it.
NETBODY_API Parallel on_threads(unsigned threads = 0);

}  // namespace netbody
