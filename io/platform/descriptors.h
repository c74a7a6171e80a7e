// The system's calls on open files. Each fails as POSIX's do, with -1 and errno.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string_view>

namespace netbody::platform {

inline constexpr int kStandardOutput = 1;
inline constexpr unsigned kNewFileMode = 0666;  ///< POSIX's permissions, less the user's umask.

/// A new file, for reading and writing.
int create_file(const std::filesystem::path& path);

/// One that goes when it is closed, even by a crash. `path` gives its folder, and its name while it needs
/// one.
int create_scratch_file(const std::filesystem::path& path);

/// A scratch file in `folder` that can be given a name later. Only some file systems of Linux have them.
int create_unnamed_file(const std::filesystem::path& folder);

/// Gives such a file a name that lasts. False for any other file.
bool give_name(int descriptor, const std::filesystem::path& path);

/// Appends, and gives the number of bytes written.
std::ptrdiff_t write_some(int descriptor, std::string_view bytes);

std::ptrdiff_t read_at(int descriptor, std::uint64_t offset, std::span<char> block);

int close_file(int descriptor);

}  // namespace netbody::platform
