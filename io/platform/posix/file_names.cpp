#include "io/platform/file_names.h"

#include <cerrno>
#include <system_error>

namespace netbody::platform {

namespace fs = std::filesystem;

fs::path replaceable_path(const fs::path& destination) {
  fs::path real = fs::weakly_canonical(fs::absolute(destination));
  std::error_code absent;
  if (const fs::file_status status = fs::status(real, absent);
      fs::exists(status) && !fs::is_regular_file(status))
    throw std::system_error(fs::is_directory(status) ? EISDIR : ENOTSUP, std::generic_category());
  return real;
}

bool same_file(const fs::path& a, const fs::path& b) {
  std::error_code error;
  if (fs::equivalent(a, b, error)) return true;
  const auto real = [&](const fs::path& path) {
    return fs::weakly_canonical(fs::absolute(path, error), error);
  };
  const fs::path real_a = real(a);
  return !error && !real_a.empty() && real_a == real(b);
}

void replace_file(const fs::path& from, const fs::path& to) {
  std::error_code absent;
  if (const fs::file_status old = fs::status(to, absent); fs::exists(old))
    fs::permissions(from, old.permissions(), absent);
  fs::rename(from, to);
}

void remove_file(const fs::path& path) noexcept {
  std::error_code ignored;
  fs::remove(path, ignored);
}

}  // namespace netbody::platform
