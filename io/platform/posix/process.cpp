#include "io/platform/process.h"

#include <sys/stat.h>
#include <unistd.h>

#include <csignal>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace netbody::platform {

std::vector<std::string> prepare_process(int argc, const char* const* argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file size is then an error like a full disk.
#ifdef __GLIBC__
  // One element's working memory serves the next, instead of going back to the system and faulting in again.
  mallopt(M_MMAP_THRESHOLD, 8 << 20);
  mallopt(M_TRIM_THRESHOLD, 32 << 20);
#endif
  return {argv, argv + argc};
}

bool is_terminal(std::FILE* stream) { return isatty(fileno(stream)) != 0; }

std::size_t size_of_standard_input() {
  struct stat status{};
  return fstat(STDIN_FILENO, &status) == 0 ? status.st_size : 0;
}

void ignore_interruptions() {
  for (const int interruption : {SIGINT, SIGTERM, SIGHUP}) std::signal(interruption, SIG_IGN);
}

}  // namespace netbody::platform
