#include "io/platform/input_file.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdint>
#include <system_error>
#include <vector>

namespace netbody::platform {
namespace {

// Only Linux has this, since 5.14. Where it fails, the pages come as they are read.
void will_read([[maybe_unused]] std::string_view part) {
#ifdef MADV_POPULATE_READ
  const std::size_t before = reinterpret_cast<std::uintptr_t>(part.data()) % sysconf(_SC_PAGESIZE);
  madvise(const_cast<char*>(part.data()) - before, before + part.size(), MADV_POPULATE_READ);
#endif
}

[[noreturn]] void throw_errno() { throw std::system_error(errno, std::generic_category()); }

std::string read_all(int descriptor) {
  std::string bytes;
  std::vector<char> block(std::size_t{1} << 16U);
  while (const ssize_t count = read(descriptor, block.data(), block.size())) {
    if (count > 0) bytes.append(block.data(), count);
    if (count < 0 && errno != EINTR) throw_errno();
    if (bytes.starts_with(std::string_view("\0\0\0\0", 4))) break;
  }
  return bytes;
}

/// The file is laid over a slightly longer range of zeros, which gives the padding. Null if it cannot be.
std::shared_ptr<const void> map(int descriptor, std::size_t size, std::size_t padding) {
  void* const range = mmap(nullptr, size + padding, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (range == MAP_FAILED) throw std::bad_alloc();
  std::shared_ptr<void> mapping(range, [=](void* address) { munmap(address, size + padding); });
  if (mmap(range, size, PROT_READ, MAP_PRIVATE | MAP_FIXED, descriptor, 0) == MAP_FAILED) return nullptr;
  return mapping;
}

}  // namespace

InputFile read_file(const std::filesystem::path& path, std::size_t padding) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) throw_errno();
  const std::unique_ptr<const int, void (*)(const int*)> closer(&descriptor, [](const int* d) { close(*d); });
  struct stat status{};
  if (fstat(descriptor, &status) != 0) throw_errno();
  const auto size = static_cast<std::size_t>(status.st_size);
  // Pipes and some file systems cannot be mapped.
  const std::shared_ptr<const void> mapping =
      S_ISREG(status.st_mode) && size > 0 ? map(descriptor, size, padding) : nullptr;
  if (!mapping) return {.copy = read_all(descriptor)};
  return {mapping, {static_cast<const char*>(mapping.get()), size}, will_read};
}

}  // namespace netbody::platform
