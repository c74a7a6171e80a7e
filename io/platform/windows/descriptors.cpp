#include "io/platform/descriptors.h"

#include <fcntl.h>
#include <io.h>
#include <sys/stat.h>
#include <windows.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <string>

namespace netbody::platform {
namespace {

constexpr int kNewFile = _O_RDWR | _O_CREAT | _O_EXCL | _O_APPEND | _O_BINARY | _O_NOINHERIT;
constexpr std::size_t kLargestWrite = 1U << 30U;  // The calls count in an int.

/// A console takes UTF-16, whatever its code page. `text` must not end within a character.
std::ptrdiff_t write_to_console(HANDLE console, std::string_view text) {
  const int size = static_cast<int>(text.size());
  std::wstring wide(text.size(), L'\0');
  // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage): the size goes with it.
  wide.resize(MultiByteToWideChar(CP_UTF8, 0, text.data(), size, wide.data(), size));
  DWORD written = 0;
  if (WriteConsoleW(console, wide.data(), wide.size(), &written, nullptr) != 0) return size;
  errno = EIO;
  return -1;
}

}  // namespace

int create_file(const std::filesystem::path& path) {
  return _wopen(path.c_str(), kNewFile, _S_IREAD | _S_IWRITE);
}

int create_scratch_file(const std::filesystem::path& path) {
  return _wopen(path.c_str(), kNewFile | _O_TEMPORARY, _S_IREAD | _S_IWRITE);
}

std::ptrdiff_t write_some(int descriptor, std::string_view bytes) {
  bytes = bytes.substr(0, kLargestWrite);
  if (DWORD mode = 0;
      descriptor == kStandardOutput && GetConsoleMode(GetStdHandle(STD_OUTPUT_HANDLE), &mode) != 0)
    return write_to_console(GetStdHandle(STD_OUTPUT_HANDLE), bytes);
  return _write(descriptor, bytes.data(), bytes.size());
}

std::ptrdiff_t read_at(int descriptor, std::uint64_t offset, std::span<char> block) {
  if (_lseeki64(descriptor, static_cast<std::int64_t>(offset), SEEK_SET) < 0) return -1;
  return _read(descriptor, block.data(), block.size());
}

int close_file(int descriptor) { return _close(descriptor); }

}  // namespace netbody::platform
