#include "io/platform/descriptors.h"

#include <fcntl.h>
#include <unistd.h>

#include <string>

namespace netbody::platform {

constexpr mode_t kFileMode = 0666;  // Less the user's umask.

int create_file(const std::filesystem::path& path) {
  return open(path.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, kFileMode);
}

int create_scratch_file(const std::filesystem::path& path) {
  const int unnamed = open(path.parent_path().c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, kFileMode);
  if (unnamed >= 0) return unnamed;
  const int descriptor = create_file(path);
  if (descriptor >= 0) unlink(path.c_str());
  return descriptor;
}

bool give_name(int descriptor, const std::filesystem::path& path) {
  const std::string self = "/proc/self/fd/" + std::to_string(descriptor);
  return linkat(AT_FDCWD, self.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0;
}

std::ptrdiff_t write_some(int descriptor, std::string_view bytes) {
  return write(descriptor, bytes.data(), bytes.size());
}

std::ptrdiff_t read_at(int descriptor, std::uint64_t offset, std::span<char> block) {
  return pread(descriptor, block.data(), block.size(), static_cast<off_t>(offset));
}

int close_file(int descriptor) { return close(descriptor); }

}  // namespace netbody::platform
