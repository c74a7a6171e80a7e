// Paths are UTF-8 in netbody's strings. std::filesystem takes a plain string for that only on POSIX systems.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace netbody::platform {

inline std::filesystem::path path_of(std::string_view text) {
  return std::u8string(text.begin(), text.end());
}

inline std::string text_of(const std::filesystem::path& path) {
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
}

}  // namespace netbody::platform
