#include "io/platform/process.h"

#include <fcntl.h>
#include <io.h>
#include <windows.h>

#include <algorithm>
#include <csignal>

#include "io/platform/paths.h"

// The C runtime's own parser, which no header declares. The shell leaves wildcards to the program.
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" int __wgetmainargs(int* count, wchar_t*** words, wchar_t*** environment, int wildcards, int* mode);

namespace netbody::platform {

// `argv` is in the system's code page, which cannot spell every name.
std::vector<std::string> prepare_process(int /*argc*/, const char* const* /*argv*/) {
  for (std::FILE* stream : {stdin, stdout, stderr}) _setmode(_fileno(stream), _O_BINARY);
  int count = 0, mode = 0;
  wchar_t **words = nullptr, **environment = nullptr;
  if (__wgetmainargs(&count, &words, &environment, 1, &mode) < 0) throw std::bad_alloc();
  std::vector<std::string> arguments(count);
  std::transform(words, words + count, arguments.begin(), text_of);
  return arguments;
}

bool is_terminal(std::FILE* stream) {
  HANDLE console = GetStdHandle(stream == stderr ? STD_ERROR_HANDLE : STD_OUTPUT_HANDLE);
  DWORD mode = 0;
  return GetConsoleMode(console, &mode) != 0 &&
         SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0;
}

std::size_t size_of_standard_input() { return std::max<std::int64_t>(_filelengthi64(_fileno(stdin)), 0); }

void ignore_interruptions() {
  for (const int interruption : {SIGINT, SIGTERM, SIGBREAK}) std::signal(interruption, SIG_IGN);
}

}  // namespace netbody::platform
