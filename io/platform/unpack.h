// The compression and the checksum of zip archives.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace netbody::platform {

/// By their numbers in an archive.
enum class Packing : std::uint16_t { Deflate = 8, Bzip2 = 12 };

enum class Unpacked { Done, Damaged, Unsupported };

/// Appends to `text`, and stops soon after that has become longer than `size`.
Unpacked unpack(Packing packing, std::string_view packed, std::size_t size, std::string& text);

std::uint32_t checksum(std::string_view bytes);

}  // namespace netbody::platform
