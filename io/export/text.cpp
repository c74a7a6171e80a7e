#include "io/export/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>

namespace netbody::output {
namespace {

struct Character {
  char32_t code;
  std::string_view bytes;
};

/// Takes the first character off `text`. A byte that starts none becomes the replacement character.
Character take_character(std::string_view& text) {
  constexpr std::array<char32_t, 5> kLowestCode{0, 0, 0x80, 0x800, 0x10000};  // By length.
  const auto lead = static_cast<unsigned char>(text.front());
  const std::size_t length = lead < 0x80 ? 1 : std::countl_one(lead);
  char32_t code = lead;
  bool valid = lead < 0x80;
  if (length >= 2 && length <= 4 && length <= text.size()) {
    code = lead & (0x7FU >> length);
    valid = true;
    for (const unsigned char next : text.substr(1, length - 1)) {
      valid = valid && (next & 0xC0U) == 0x80;
      code = code << 6U | (next & 0x3FU);
    }
    valid = valid && code >= kLowestCode[length] && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
  }
  const Character character = valid ? Character{code, text.substr(0, length)} : Character{0xFFFD, "\uFFFD"};
  text.remove_prefix(valid ? length : 1);
  return character;
}

bool is_control(char32_t code) { return code < 0x20 || (code >= 0x7F && code < 0xA0); }

/// Combining accents take no column, and the scripts of East Asia two.
std::size_t columns_of(char32_t code) {
  const auto within = [code](char32_t first, char32_t last) { return code >= first && code <= last; };
  if (within(0x300, 0x36F)) return 0;
  const bool wide = within(0x2E80, 0xA4CF) || within(0xAC00, 0xD7A3) || within(0xF900, 0xFAFF) ||
                    within(0xFF00, 0xFF60) || within(0x20000, 0x3FFFD);
  return wide ? 2 : 1;
}

/// As decimal() writes a number from 0.0001 to a billion, and gives the length. 0 for any other, and where
/// doubles cannot tell which way the last digit is rounded.
std::size_t write_usual_decimal(double value, char* text) {
  constexpr std::ptrdiff_t kDigits = 12;
  constexpr double kLeast = 1e11, kDoubt = 1e-3;  // The product below is off by at most 1e-4.
  if (!(value >= 1e-4 && value < 1e9)) return 0;
  std::ptrdiff_t places = 3;
  double scale = 1e3;
  for (; value * scale < kLeast; ++places) scale *= 10;
  const double scaled = value * scale + 0.5;
  const auto whole = static_cast<std::int64_t>(scaled);
  const double rest = scaled - static_cast<double>(whole);
  if (rest < kDoubt || rest > 1 - kDoubt || scaled >= 10 * kLeast) return 0;

  // Zeros go in front, so that a digit stands before the point. Those behind it go, and a bare point too.
  char* const first = std::fill_n(text, std::max<std::ptrdiff_t>(places - kDigits + 1, 0), '0');
  char* end = std::to_chars(first, first + kDigits, whole).ptr;
  char* const point = end - places;
  while (end != point && end[-1] == '0') --end;
  if (end == point) return end - text;
  std::copy_backward(point, end, end + 1);
  *point = '.';
  return end + 1 - text;
}

}  // namespace

std::string decimal(double value) {
  if (value == 0) return "0";
  std::array<char, 24> text{'-'};
  const std::size_t sign = value < 0 ? 1 : 0;
  if (const std::size_t length = write_usual_decimal(std::abs(value), text.data() + sign))
    return {text.data(), sign + length};
  // std::to_chars would do, but its tables take 80 kB of the npm package.
  return fmt::format("{:.12g}", value);
}

void append_json_string(std::string_view text, std::string& result) {
  const auto is_plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\' && c != '<'; };
  const std::size_t plain = std::ranges::find_if_not(text, is_plain) - text.begin();
  result += '"';
  result += text.substr(0, plain);
  text.remove_prefix(plain);
  while (!text.empty()) {
    const auto [code, bytes] = take_character(text);
    if (is_control(code) || code == '<') {
      result += fmt::format("\\u{:04x}", static_cast<unsigned>(code));
      continue;
    }
    if (code == '"' || code == '\\') result += '\\';
    result += bytes;
  }
  result += '"';
}

std::string json_string(std::string_view text) {
  std::string result;
  append_json_string(text, result);
  return result;
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const auto [code, bytes] = take_character(text);
    result += is_control(code) ? " " : bytes;
  }
  return result;
}

std::string xml_text(std::string_view text) {
  std::string escaped;
  for (const char c : printable(text)) {
    if (std::string_view("&<>\"").find(c) != std::string_view::npos) {
      escaped += "&#" + std::to_string(int{c}) + ";";
    } else {
      escaped += c;
    }
    // XML has no U+FFFE or U+FFFF. They become U+FFFD, which differs only in its last byte.
    if (escaped.ends_with("\uFFFE") || escaped.ends_with("\uFFFF")) escaped.back() = '\xBD';
  }
  return escaped;
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) width += columns_of(take_character(text).code);
  return width;
}

std::string shorten(std::string_view text, std::size_t width) {
  if (display_width(text) <= width) return std::string(text);
  std::string result;
  for (std::size_t used = 1;;) {
    const auto [code, bytes] = take_character(text);
    used += columns_of(code);
    if (used > width) return result + "…";
    result += bytes;
  }
}

std::string count_of(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string join(std::span<const std::string> texts, std::string_view separator) {
  std::string joined;
  for (const std::string& text : texts) joined.append(&text != texts.data() ? separator : "").append(text);
  return joined;
}

}  // namespace netbody::output
