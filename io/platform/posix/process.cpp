#include "io/platform/process.h"

#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#include <cstdint>
#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#endif

namespace netbody::platform {
namespace {

#ifdef __GLIBC__
/// A small model spends a tenth of its time on the first touch of each page. One large page takes far less
/// than the 512 small ones in its place. Where the system has none to give, nothing changes.
void start_heap_with_large_pages() {
  constexpr int kHeap = 16 << 20, kUsualPad = 128 << 10;
  const auto page = static_cast<std::uintptr_t>(sysconf(_SC_PAGESIZE));
  char* const start = static_cast<char*>(sbrk(0));
  mallopt(M_TOP_PAD,
          kHeap);  // The heap of each further thread starts with as much, and need not grow bit by bit.
  void* volatile block = std::malloc(2 * std::size_t{kUsualPad});  // More than is free, so the heap grows.
  std::free(block);
  char* const first_page = start - reinterpret_cast<std::uintptr_t>(start) % page;
  madvise(first_page, static_cast<char*>(sbrk(0)) - first_page, MADV_HUGEPAGE);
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
