#include "io/step/source.h"

#include <fmt/format.h>

#include <system_error>

#include "io/platform/input_file.h"
#include "io/step/archive.h"
#include "io/step/error.h"
#include "io/step/syntax.h"

namespace netbody::step {
namespace {

constexpr std::size_t kLineBlock = 4096;

std::size_t count_line_ends(const char* from, const char* to) {
  std::size_t count = 0;
  for (const char* at = from; at < to; ++at) count += *at == '\n' || (*at == '\r' && at[1] != '\n');
  return count;
}

}  // namespace

Source::Source(const std::filesystem::path& path, std::size_t max_unpacked_bytes) {
  try {
    platform::InputFile file = platform::read_file(path, kPadding);
    mapping_ = std::move(file.mapping);
    text_ = file.mapped;
    will_read_ = file.will_read;
    if (!mapping_) own(std::move(file.copy));
  } catch (const std::system_error& error) {
    throw Error("the file cannot be read: " + error.code().message());
  }
  decode(max_unpacked_bytes);
}

Source::Source(std::string bytes, std::size_t max_unpacked_bytes) {
  own(std::move(bytes));
  decode(max_unpacked_bytes);
}

void Source::own(std::string bytes) {
  mapping_.reset();
  owned_ = std::move(bytes);
  owned_.append(kPadding, '\0');
  text_ = {owned_.data(), owned_.size() - kPadding};
}

void Source::decode(std::size_t max_unpacked_bytes) {
  if (is_zip(text_)) own(unpack_model(text_, max_unpacked_bytes));
  encoding_ = encoding_of(text_);
  if (encoding_ == Encoding::Utf8) return;
  auto narrow = transcode(text_, encoding_, Encoding::Utf8);
  if (!narrow)
    throw Error(
        fmt::format("the file starts as {} text, but is cut short or is not text", name_of(encoding_)));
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
