// The module has no file system. Its models come as bytes.
#include "io/platform/input_file.h"

#include <system_error>

namespace netbody::platform {

InputFile read_file(const std::filesystem::path& /*path*/, std::size_t /*padding*/) {
  throw std::system_error(std::make_error_code(std::errc::not_supported));
}

}  // namespace netbody::platform
