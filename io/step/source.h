#pragma once

#include <filesystem>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "io/step/encodings.h"

namespace netbody::step {

/// A file's text: unzipped, with ASCII characters as single bytes, and followed by kPadding zero bytes.
/// A plain file is mapped where the platform does that. The constructors throw Error.
class Source {
 public:
  Source(const std::filesystem::path& path, std::size_t max_unpacked_bytes);
  Source(std::string bytes, std::size_t max_unpacked_bytes);

  std::string_view text() const { return text_; }
  const char* begin() const { return text_.data(); }
  const char* end() const { return text_.data() + text_.size(); }

  /// Call before a pass over a part of the text, which makes that quicker. Safe on any thread.
  void will_read(const char* from, const char* to) const {
    if (mapping_ && will_read_ != nullptr) will_read_({from, to});
  }

  /// What the text was converted from. Encoding::Utf8 also stands for any other text of single bytes.
  Encoding encoding() const { return encoding_; }

  /// Moves the line ends that lie inside tokens, and returns whether there were any. All positions in the
  /// earlier text are then invalid.
  bool unwrap();

  /// From 1. LF, CRLF and CR each end a line. Only the first call reads the whole text.
  std::size_t line_of(const char* at) const;

 private:
  struct Lines {
    std::once_flag counted;
    std::vector<std::size_t> of_block;
  };

  void own(std::string bytes);
  void decode(std::size_t max_unpacked_bytes);

  std::shared_ptr<const void> mapping_;
  void (*will_read_)(std::string_view) = nullptr;
  std::string owned_;
  std::string_view text_;
  Encoding encoding_ = Encoding::Utf8;
  std::unique_ptr<Lines> lines_ = std::make_unique<Lines>();
};

}  // namespace netbody::step
