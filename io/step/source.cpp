#include "io/step/source.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "io/step/archive.h"
#include "io/step/error.h"
#include "io/step/strings.h"
#include "io/step/syntax.h"

namespace netbody::step {
namespace {

constexpr std::size_t kLineBlock = 4096;

#ifdef MAP_POPULATE
constexpr int kPopulate = MAP_POPULATE;  // Every page is about to be read, and one call beats many faults.
#else
constexpr int kPopulate = 0;
#endif

[[noreturn]] void fail_with_errno() {
  throw Error("the file cannot be read: " + std::generic_category().message(errno));
}

std::string read_all(int descriptor) {
  std::string bytes;
  std::vector<char> block(std::size_t{1} << 16U);
  while (const ssize_t count = read(descriptor, block.data(), block.size())) {
    if (count > 0) bytes.append(block.data(), count);
    if (count < 0 && errno != EINTR) fail_with_errno();
    // No STEP text starts so, and a device that does has no end.
    if (bytes.starts_with(std::string_view("\0\0\0\0", 4))) break;
  }
  return bytes;
}

std::size_t count_line_ends(const char* from, const char* to) {
  std::size_t count = 0;
  for (const char* at = from; at < to; ++at) count += *at == '\n' || (*at == '\r' && at[1] != '\n');
  return count;
}

}  // namespace

void Source::Unmap::operator()(void* address) const { munmap(address, bytes); }

Source::Source(const std::filesystem::path& path, std::size_t max_unpacked_bytes) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) fail_with_errno();
  const std::unique_ptr<const int, void (*)(const int*)> closer(&descriptor, [](const int* d) { close(*d); });
  struct stat status{};
  if (fstat(descriptor, &status) != 0) fail_with_errno();
  // Pipes and some file systems cannot be mapped.
  if (!S_ISREG(status.st_mode) || status.st_size == 0 || !map(descriptor, status.st_size)) {
    own(read_all(descriptor));
  }
  decode(max_unpacked_bytes);
}

Source::Source(std::string bytes, std::size_t max_unpacked_bytes) {
  own(std::move(bytes));
  decode(max_unpacked_bytes);
}

bool Source::map(int descriptor, std::size_t size) {
  // The file is laid over a slightly longer range of zeros, which gives the padding.
  void* const range = mmap(nullptr, size + kPadding, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (range == MAP_FAILED) throw std::bad_alloc();
  mapping_ = {range, Unmap{size + kPadding}};
  text_ = {static_cast<const char*>(range), size};
  return mmap(range, size, PROT_READ, MAP_PRIVATE | MAP_FIXED | kPopulate, descriptor, 0) != MAP_FAILED;
}

void Source::own(std::string bytes) {
  mapping_.reset();
  owned_ = std::move(bytes);
  owned_.append(kPadding, '\0');
  text_ = {owned_.data(), owned_.size() - kPadding};
}

void Source::decode(std::size_t max_unpacked_bytes) {
  if (is_zip(text_)) own(unpack_model(text_, max_unpacked_bytes));
  encoding_ = wide_encoding(text_);
  if (encoding_ == nullptr) return;
  auto narrow = transcode(text_, encoding_, "UTF-8");
  if (!narrow)
    throw Error(fmt::format("the file starts as {} text, but is cut short or is not text", encoding_));
  own(std::move(*narrow));
}

bool Source::unwrap() {
  std::optional<std::string> text = unwrapped(text_);
  if (!text) return false;
  own(std::move(*text));
  lines_ = std::make_unique<Lines>();
  return true;
}

std::size_t Source::line_of(const char* at) const {
  std::call_once(lines_->counted, [this] {
    std::vector<std::size_t> lines = {1};
    for (std::size_t offset = kLineBlock; offset <= text_.size(); offset += kLineBlock) {
      lines.push_back(lines.back() + count_line_ends(begin() + offset - kLineBlock, begin() + offset));
    }
    lines_->of_block = std::move(lines);
  });
  const std::size_t block = (at - begin()) / kLineBlock;
  return lines_->of_block[block] + count_line_ends(begin() + block * kLineBlock, at);
}

}  // namespace netbody::step
