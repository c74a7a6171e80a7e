// The system's calls on the names of files. MinGW's std::filesystem cannot stand in for them, since it takes
// `\\server\share` and `\\?\C:` for folders of the current drive.
#pragma once

#include <filesystem>

namespace netbody::platform {

/// The absolute path of the file that writing to `destination` replaces, with symbolic links followed. It
/// need not exist. Throws std::system_error if it does and is no regular file.
std::filesystem::path replaceable_path(const std::filesystem::path& destination);

/// Whether both lead to one file, or would once it exists.
bool same_file(const std::filesystem::path& a, const std::filesystem::path& b);

/// Moves `from` over `to` in one step. POSIX's permissions stay those of `to`. Throws std::system_error.
void replace_file(const std::filesystem::path& from, const std::filesystem::path& to);

/// If it can be removed.
void remove_file(const std::filesystem::path& path) noexcept;

}  // namespace netbody::platform
