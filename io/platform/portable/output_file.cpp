// For any platform with a file system.
#include "io/platform/output_file.h"

#include <fmt/format.h>

#include <cerrno>
#include <random>
#include <system_error>

#include "io/platform/descriptors.h"
#include "io/platform/file_names.h"

namespace netbody::platform {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(int error) { throw std::system_error(error, std::generic_category()); }

/// With its last separator. MinGW's parent_path() would spoil the two backslashes of a network share.
fs::path::string_type folder_of(const fs::path& real) {
  return real.native().substr(0, real.native().rfind(fs::path::preferred_separator) + 1);
}

fs::path temporary_name_beside(const fs::path& real) {
  std::random_device random;
  return folder_of(real) + fs::path(fmt::format(".netbody-{:08x}{:08x}.tmp", random(), random())).native();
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
    target_ = replaceable_path(destination);
    descriptor_ = create_unnamed_file(folder_of(target_));
    if (descriptor_ < 0) descriptor_ = create_scratch_file(temporary_name_beside(target_));
    if (descriptor_ < 0) fail(errno);
  }

  ~DiskFile() override {
    if (!target_.empty()) close_file(descriptor_);
    if (!completed_.empty()) remove_file(completed_);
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

  void complete() override {
    completed_ = temporary_name_beside(target_);
    if (!give_name(descriptor_, completed_)) copy_to(completed_);
  }

  void publish() override {
    replace_file(completed_, target_);
    completed_.clear();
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

  fs::path target_;     ///< With symbolic links followed. Empty for standard output.
  fs::path completed_;  ///< The name that the file has between complete() and publish().
  int descriptor_ = kStandardOutput;
  std::uint64_t size_ = 0;
};

}  // namespace

std::unique_ptr<OutputFile> open_output(const fs::path& destination) {
  return std::make_unique<DiskFile>(destination);
}

}  // namespace netbody::platform
