// The package reports no times, and each reading of the clock would be a call out to JavaScript. So it stands
// still.
#include <ctime>

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): the C library's names are reserved.
extern "C" int clock_gettime(clockid_t /*clock*/, timespec* time) {
  *time = {};
  return 0;
}
