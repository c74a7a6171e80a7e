// Always a copy. On Windows a mapping would also keep the program that made the file from saving it again.
#include "io/platform/input_file.h"

#include <cerrno>
#include <fstream>
#include <system_error>

namespace netbody::platform {

InputFile read_file(const std::filesystem::path& path, std::size_t padding) {
  std::error_code unknown;
  if (std::filesystem::is_directory(path, unknown)) throw std::system_error(EISDIR, std::generic_category());
  std::ifstream stream(path, std::ios::binary);
  if (!stream) throw std::system_error(errno, std::generic_category());
  InputFile file;
  if (const std::streamoff size = stream.seekg(0, std::ios::end).tellg(); size > 0)
    file.copy.reserve(size + padding);
  stream.seekg(0).clear();
  std::string block(std::size_t{1} << 16U, '\0');
  while (stream && !file.copy.starts_with(std::string_view("\0\0\0\0", 4)))
    file.copy.append(block.data(), stream.read(block.data(), std::ssize(block)).gcount());
  if (stream.bad()) throw std::system_error(errno, std::generic_category());
  return file;
}

}  // namespace netbody::platform
