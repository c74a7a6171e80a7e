// Character encodings. They need nothing of the system, so a name reads the same on every platform.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace netbody::step {

enum class Encoding { Utf8, Utf16Le, Utf16Be, Utf32Le, Utf32Be };

/// Such as "UTF-16LE".
std::string_view name_of(Encoding encoding);

/// UTF-16 or UTF-32 by the byte-order mark, or by where the zeros of a first ASCII character lie. Any other
/// text counts as UTF-8.
Encoding encoding_of(std::string_view text);

/// Absent if `text` is not valid in `from`.
std::optional<std::string> transcode(std::string_view text, Encoding from, Encoding to);

inline bool is_utf8(std::string_view text) {
  return transcode(text, Encoding::Utf8, Encoding::Utf8).has_value();
}

/// What is no character becomes U+FFFD. So does a zero, since it would cut a C string short.
void append_utf8(char32_t code, std::string& out);

/// `part` is from 1 to 9. Both give U+FFFD for a byte that has no character.
char32_t from_iso_8859(int part, unsigned char byte);
char32_t from_windows_1252(unsigned char byte);

}  // namespace netbody::step
