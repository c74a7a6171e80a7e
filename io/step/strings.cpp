#include "io/step/strings.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>

#include "io/step/encodings.h"

namespace netbody::step {
namespace {

bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }

std::optional<char32_t> hexadecimal(std::string_view text, std::size_t digits) {
  if (text.size() < digits) return std::nullopt;
  std::uint32_t code = 0;
  const char* const first = &text.front();
  if (std::from_chars(first, first + digits, code, 16).ptr != first + digits) return std::nullopt;
  return code;
}

// Each of these takes text that starts at an escape and gives the escape's length, or 0 if it is malformed.

/// \X2\ or \X4\, codes of that many bytes, then \X0\. Exporters put UTF-16 pairs into the first.
std::size_t decode_wide(std::string_view text, std::string& out) {
  const std::size_t digits = text[2] == '2' ? 4 : 8;
  std::string decoded;
  std::size_t at = 4;
  while (auto code = hexadecimal(text.substr(at), digits)) {
    at += digits;
    if (*code >= 0xD800 && *code < 0xDC00) {
      const char32_t low = hexadecimal(text.substr(at), digits).value_or(0);
      if (low >= 0xDC00 && low <= 0xDFFF) {
        code = 0x10000 + ((*code - 0xD800) << 10U) + (low - 0xDC00);
        at += digits;
      }
    }
    append_utf8(*code, decoded);
  }
  if (!text.substr(at).starts_with("\\X0\\")) return 0;
  out += decoded;
  return at + 4;
}

std::size_t decode_escape(std::string_view text, char& page, std::string& out) {
  if (text.starts_with("\\\\")) {
    out += '\\';
    return 2;
  }
  if (text.starts_with("\\N\\") || text.starts_with("\\F\\")) return 3;
  if (text.size() < 4) return 0;
  if (text.starts_with("\\X2\\") || text.starts_with("\\X4\\")) return decode_wide(text, out);
  if (text.starts_with("\\X\\")) {
    const auto code = hexadecimal(text.substr(3), 2);
    if (code) append_utf8(*code, out);
    return code ? 5 : 0;
  }
  if (text.starts_with("\\S\\") && is_ascii(text[3])) {
    append_utf8(from_iso_8859(page - 'A' + 1, static_cast<unsigned char>(text[3] + 128)), out);
    // In an even run of apostrophes, this one was doubled.
    const std::size_t run = std::min(text.find_first_not_of('\'', 3), text.size()) - 3;
    return run > 0 && run % 2 == 0 ? 5 : 4;
  }
  if (text[1] == 'P' && text[2] >= 'A' && text[2] <= 'I' && text[3] == '\\') {
    page = text[2];
    return 4;
  }
  return 0;
}

}  // namespace

std::string decode_string(std::string_view written) {
  static constexpr auto kPlain = [] {
    std::array<bool, 256> plain{};
    for (std::size_t c = ' '; c < 0x80; ++c) plain[c] = c != '\\' && c != '\'';
    return plain;
  }();
  if (std::ranges::all_of(written, [](unsigned char c) { return kPlain[c]; })) return std::string(written);
  // Line ends are no part of the data: a long string may be wrapped anywhere, even inside an escape.
  std::string unwrapped(written);
  std::erase_if(unwrapped, [](char c) { return c == '\n' || c == '\r'; });
  const bool utf8 = std::ranges::all_of(unwrapped, is_ascii) || is_utf8(unwrapped);

  std::string out;
  char page = 'A';
  for (std::string_view rest = unwrapped; !rest.empty();) {
    std::size_t length = rest[0] == '\\' ? decode_escape(rest, page, out) : 0;
    if (length == 0) {
      length = rest.starts_with("''") ? 2 : 1;
      if (utf8 || is_ascii(rest[0])) {
        out += rest[0];
      } else {
        append_utf8(from_windows_1252(static_cast<unsigned char>(rest[0])), out);
      }
    }
    rest.remove_prefix(length);
  }
  return out;
}

}  // namespace netbody::step
