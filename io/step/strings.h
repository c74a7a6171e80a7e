// Character encodings, and the escapes in a STEP string.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace netbody::step {

/// `from` and `to` are iconv's names. Absent if `text` is not valid in the one or does not fit the other.
std::optional<std::string> transcode(std::string_view text, const char* from, const char* to);

/// iconv's name for UTF-16 or UTF-32, by the byte-order mark or by where the zeros of a first ASCII character
/// lie. Null for any other text.
const char* wide_encoding(std::string_view text);

/// What stands between a string's apostrophes, as valid UTF-8. Bytes above 127 are read as UTF-8 if all of
/// them are valid as that, and otherwise as Windows-1252, which includes the letters of Latin-1. A backslash
/// that starts no escape stays.
std::string decode_string(std::string_view written);

}  // namespace netbody::step
