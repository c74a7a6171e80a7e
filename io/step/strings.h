// The escapes in a STEP string.
#pragma once

#include <string>
#include <string_view>

namespace netbody::step {

/// What stands between a string's apostrophes, as valid UTF-8. Bytes above 127 are read as UTF-8 if all of
/// them are valid as that, and otherwise as Windows-1252, which includes the letters of Latin-1. A backslash
/// that starts no escape stays.
std::string decode_string(std::string_view written);

}  // namespace netbody::step
