#include "io/platform/descriptors.h"

#include <fcntl.h>
#include <unistd.h>

namespace netbody::platform {

int create_file(const std::filesystem::path& path) {
  return open(path.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, kNewFileMode);
}

int create_scratch_file(const std::filesystem::path& path) {
  const int descriptor = create_file(path);
  if (descriptor >= 0) unlink(path.c_str());
  return descriptor;
}

std::ptrdiff_t write_some(int descriptor, std::string_view bytes) {
  return write(descriptor, bytes.data(), bytes.size());
}

std::ptrdiff_t read_at(int descriptor, std::uint64_t offset, std::span<char> block) {
  return pread(descriptor, block.data(), block.size(), static_cast<off_t>(offset));
}

int close_file(int descriptor) { return close(descriptor); }

}  // namespace netbody::platform
