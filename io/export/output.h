// Buffered bytes on their way to a file, which appears whole or not at all.
#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <string>
#include <string_view>

#include "io/platform/output_file.h"

namespace netbody::output {

/// Every failure to write is a std::system_error that names the destination.
class Output {
 public:
  /// Standard output. What is not flushed is dropped.
  Output() : Output(std::string()) {}

  /// A file that `publish` puts at `destination`. Unpublished, it serves as scratch space on that disk.
  explicit Output(std::string destination);

  void write(std::string_view bytes);

  template <class... Args>
  void print(fmt::format_string<Args...> format, Args&&... args) {
    fmt::format_to(fmt::appender(buffer_), format, std::forward<Args>(args)...);
    flush_if_full();
  }

  /// Gives `take` all that was written, block by block.
  void read_back(const std::function<void(std::string_view)>& take);

  /// Writes all that `scratch` was given.
  void append(Output& scratch);

  void flush();

  /// Does all of publishing that can run out of disk. Nothing may be written afterwards.
  void complete();

  /// Replaces the destination in one step, once the file is complete.
  void publish();

  std::uint64_t size() const { return flushed_ + buffer_.size(); }
  const std::string& destination() const { return destination_; }

 private:
  void flush_if_full();
  void send(std::string_view bytes);
  void attempt(const auto& step) const;

  std::string destination_;  ///< As the user named it, in UTF-8; empty for standard output.
  std::unique_ptr<platform::OutputFile> file_;
  std::uint64_t flushed_ = 0;
  fmt::memory_buffer buffer_;
};

}  // namespace netbody::output
