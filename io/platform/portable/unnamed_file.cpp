// Windows and macOS have no such files, so an output is copied from its scratch file when it is complete.
#include <cerrno>

#include "io/platform/descriptors.h"

namespace netbody::platform {

int create_unnamed_file(const std::filesystem::path& /*folder*/) {
  errno = ENOTSUP;
  return -1;
}

bool give_name(int /*descriptor*/, const std::filesystem::path& /*path*/) { return false; }

}  // namespace netbody::platform
