// The bytes of a file, mapped where the platform can do that.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace netbody::platform {

/// Either a mapping or a copy.
struct InputFile {
  std::shared_ptr<const void> mapping;
  std::string_view mapped;  ///< Followed by the padding, and valid while `mapping` is held.
  /// Says that a part of the mapping is about to be read, since one call beats a fault for each few pages.
  /// Any thread may call it. It may be null.
  void (*will_read)(std::string_view part) = nullptr;
  std::string copy;  ///< Without the padding.
};

/// `padding` is the number of zero bytes that must follow a mapping. A copy ends early if it starts with four
/// zeros: no text does, and a device that does has no end. Throws std::system_error.
InputFile read_file(const std::filesystem::path& path, std::size_t padding);

}  // namespace netbody::platform
