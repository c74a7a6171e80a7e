#include "io/platform/process.h"

#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>

#include "io/platform/linux/large_pages.h"
#endif

namespace netbody::platform {
namespace {

#ifdef __GLIBC__
void start_heap_with_large_pages() {
  constexpr std::size_t kMoreThanIsFree = 256U << 10U, kHeader = 64;
  mallopt(M_TOP_PAD, kFirstHeap);
  // The first block makes the heap grow. Neither is ever touched or freed.
  static char* const volatile grown = static_cast<char*>(std::malloc(kMoreThanIsFree));
  [[maybe_unused]] static void* const volatile skipped =
      grown != nullptr ? go_on_in_large_pages(grown + kMoreThanIsFree + kHeader) : nullptr;
}
#endif

}  // namespace

std::vector<std::string> prepare_process(int argc, const char* const* argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file size is then an error like a full disk.
#ifdef __GLIBC__
  // One element's working memory serves the next, instead of going back to the system and faulting in again.
  mallopt(M_MMAP_THRESHOLD, 8 << 20);
  mallopt(M_TRIM_THRESHOLD, 32 << 20);
  start_heap_with_large_pages();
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
