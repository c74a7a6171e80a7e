// The package reports no times, and each reading of the clock would be a call out to JavaScript. So it stands
// still.
#include <ctime>

extern "C" int clock_gettime(clockid_t /*clock*/, timespec* time) {
  *time = {};
  return 0;
}
