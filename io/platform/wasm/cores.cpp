#include "io/platform/threads.h"

namespace netbody::platform {

// More would need shared memory, which browsers give only to pages served with special headers.
unsigned cores() { return 1; }

}  // namespace netbody::platform
