// For any platform with a file system.
#include "io/platform/output_file.h"

#include <fmt/format.h>

#include <cerrno>
#include <random>
#include <system_error>

#include "io/platform/descriptors.h"

namespace netbody::platform {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(int error) { throw std::system_error(error, std::generic_category()); }

fs::path temporary_name(const fs::path& folder) {
  std::random_device random;
  return folder / fmt::format(".netbody-{:08x}{:08x}.tmp", random(), random());
}

void send(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const std::ptrdiff_t count = write_some(descriptor, bytes);
    if (count >= 0) {
      bytes.remove_prefix(count);
    } else if (errno != EINTR) {
      fail(errno);
    }
  }
}

class DiskFile final : public OutputFile {
 public:
  explicit DiskFile(const fs::path& destination) {
    if (destination.empty()) return;
    target_ = fs::weakly_canonical(fs::absolute(destination));
    std::error_code absent;
    if (const fs::file_status status = fs::status(target_, absent);
        fs::exists(status) && !fs::is_regular_file(status))
      fail(fs::is_directory(status) ? EISDIR : ENOTSUP);
    descriptor_ = create_scratch_file(temporary_name(target_.parent_path()));
    if (descriptor_ < 0) fail(errno);
  }

  ~DiskFile() override {
    if (!target_.empty()) close_file(descriptor_);
  }

  DiskFile(const DiskFile&) = delete;
  DiskFile& operator=(const DiskFile&) = delete;

  void write(std::string_view bytes) override {
    send(descriptor_, bytes);
    size_ += bytes.size();
  }

  void read_back(const std::function<void(std::string_view)>& take) override {
    std::string block(std::size_t{1} << 16U, '\0');
    for (std::uint64_t offset = 0; offset < size_;) {
      const std::ptrdiff_t count = read_at(descriptor_, offset, block);
      if (count <= 0) fail(count < 0 ? errno : EIO);
      take({block.data(), static_cast<std::size_t>(count)});
      offset += count;
    }
  }

  void publish() override {
    const fs::path temporary = temporary_name(target_.parent_path());
    std::error_code absent;
    try {
      if (!give_name(descriptor_, temporary)) copy_to(temporary);
      if (const fs::file_status old = fs::status(target_, absent); fs::exists(old))
        fs::permissions(temporary, old.permissions(), absent);
      fs::rename(temporary, target_);
    } catch (...) {
      fs::remove(temporary, absent);
      throw;
    }
  }

 private:
  void copy_to(const fs::path& path) {
    const int copy = create_file(path);
    if (copy < 0) fail(errno);
    try {
      read_back([copy](std::string_view block) { send(copy, block); });
    } catch (...) {
      close_file(copy);
      throw;
    }
    if (close_file(copy) != 0) fail(errno);
  }

  fs::path target_;  ///< With symbolic links followed. Empty for standard output.
  int descriptor_ = kStandardOutput;
  std::uint64_t size_ = 0;
};

}  // namespace

std::unique_ptr<OutputFile> open_output(const fs::path& destination) {
  return std::make_unique<DiskFile>(destination);
}

}  // namespace netbody::platform
