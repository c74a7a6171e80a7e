#include "io/platform/file_names.h"

#include <windows.h>

#include <cerrno>
#include <optional>
#include <string>
#include <system_error>
#include <tuple>

namespace netbody::platform {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void throw_last_error() {
  throw std::system_error(static_cast<int>(GetLastError()), std::system_category());
}

/// The path that `fill(buffer, size)` gives, in the way of Windows' calls. Empty if it fails.
std::wstring path_from(const auto& fill) {
  std::wstring path(fill(nullptr, 0) + 1, L'\0');
  const DWORD length = fill(path.data(), static_cast<DWORD>(path.size()));
  path.resize(length < path.size() ? length : 0);
  return path;
}

std::wstring full_path(const fs::path& path) {
  return path_from(
      [&](wchar_t* buffer, DWORD size) { return GetFullPathNameW(path.c_str(), size, buffer, nullptr); });
}

/// A file or a folder that is opened only to be asked about, which keeps no other program from using it.
class Inquiry {
 public:
  explicit Inquiry(const fs::path& path)
      : handle_(CreateFileW(path.c_str(), FILE_READ_ATTRIBUTES,
                            FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr, OPEN_EXISTING,
                            FILE_FLAG_BACKUP_SEMANTICS, nullptr)) {}

  ~Inquiry() {
    if (exists()) CloseHandle(handle_);
  }

  Inquiry(const Inquiry&) = delete;
  Inquiry& operator=(const Inquiry&) = delete;

  // NOLINTNEXTLINE(performance-no-int-to-ptr): within Windows' macro.
  bool exists() const { return handle_ != INVALID_HANDLE_VALUE; }
  bool is_on_disk() const { return GetFileType(handle_) == FILE_TYPE_DISK; }

  bool is_folder() const {
    BY_HANDLE_FILE_INFORMATION facts{};
    return GetFileInformationByHandle(handle_, &facts) != 0 &&
           (facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0;
  }

  /// Its volume and its number there. Some network file systems give no numbers.
  std::optional<std::tuple<DWORD, DWORD, DWORD>> identity() const {
    BY_HANDLE_FILE_INFORMATION facts{};
    if (GetFileInformationByHandle(handle_, &facts) == 0 || (facts.nFileIndexHigh | facts.nFileIndexLow) == 0)
      return std::nullopt;
    return std::tuple(facts.dwVolumeSerialNumber, facts.nFileIndexHigh, facts.nFileIndexLow);
  }

  /// With links followed. Empty if there is no such file, or if its file system cannot tell.
  std::wstring final_path() const {
    return path_from(
        [&](wchar_t* buffer, DWORD size) { return GetFinalPathNameByHandleW(handle_, buffer, size, 0); });
  }

 private:
  HANDLE handle_;
};

/// One spelling for all the names of a file, whether it exists yet or only its folder does.
std::wstring real_path(const fs::path& path) {
  if (std::wstring known = Inquiry(path).final_path(); !known.empty()) return known;
  std::wstring full = full_path(path);
  const std::size_t name = full.rfind(L'\\') + 1;
  const std::wstring folder = Inquiry(full.substr(0, name)).final_path();
  if (folder.empty()) return full;
  return folder + (folder.ends_with(L'\\') ? L"" : L"\\") + full.substr(name);
}

}  // namespace

fs::path replaceable_path(const fs::path& destination) {
  if (const Inquiry file(destination); file.exists() && (file.is_folder() || !file.is_on_disk()))
    throw std::system_error(file.is_folder() ? EISDIR : ENOTSUP, std::generic_category());
  std::wstring real = real_path(destination);
  if (real.empty()) throw std::system_error(EINVAL, std::generic_category());
  return real;
}

bool same_file(const fs::path& a, const fs::path& b) {
  if (const auto identity = Inquiry(a).identity(); identity && identity == Inquiry(b).identity()) return true;
  const std::wstring real_a = real_path(a), real_b = real_path(b);
  return !real_a.empty() && CompareStringOrdinal(real_a.c_str(), -1, real_b.c_str(), -1, TRUE) == CSTR_EQUAL;
}

void replace_file(const fs::path& from, const fs::path& to) {
  if (MoveFileExW(from.c_str(), to.c_str(), MOVEFILE_REPLACE_EXISTING) == 0) throw_last_error();
}

void remove_file(const fs::path& path) noexcept { DeleteFileW(path.c_str()); }

}  // namespace netbody::platform
