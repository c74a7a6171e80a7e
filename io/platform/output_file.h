// Where the bytes of an output go. Every failure is a std::system_error.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string_view>

namespace netbody::platform {

class OutputFile {
 public:
  virtual ~OutputFile() = default;
  virtual void write(std::string_view bytes) = 0;
  /// Gives `take` all that was written, block by block.
  virtual void read_back(const std::function<void(std::string_view)>& take) = 0;
  /// Does all of publishing that needs room on the disk. Nothing may be written afterwards.
  virtual void complete() = 0;
  /// Replaces the destination in one step, once the file is complete.
  virtual void publish() = 0;
};

/// A file that has no name until it is published, so that no failure, signal or crash leaves a part of it
/// behind. An empty path stands for standard output, which can only be written. Where there is no file
/// system, the bytes stay in memory.
std::unique_ptr<OutputFile> open_output(const std::filesystem::path& destination);

}  // namespace netbody::platform
