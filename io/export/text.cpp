#include "io/export/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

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

/// Eight digits as the numbers 0 to 9, the first in the lowest byte. It halves all groups of digits at once.
std::uint64_t eight_digits(std::uint64_t number) {
  const std::uint64_t fours = number / 10'000 | number % 10'000 << 32U;
  const std::uint64_t hundreds = fours * 10'486 >> 20U & 0x0000007F0000007F;
  const std::uint64_t twos = hundreds | (fours - 100 * hundreds) << 16U;
  const std::uint64_t tens = twos * 103 >> 10U & 0x000F000F000F000F;
  return tens | (twos - 10 * tens) << 8U;
}

/// As decimal() writes a number from 0.0001 to a billion, with one place free before it. Empty for any other,
/// and where doubles cannot tell which way the last digit is rounded.
std::span<char> write_usual_decimal(double value, DecimalRoom& room) {
  static_assert(std::endian::native == std::endian::little);
  constexpr std::ptrdiff_t kDigits = 12, kWidth = 16;
  constexpr double kLeast = 1e11, kDoubt = 1e-3;  // The product below is off by at most 1e-4.
  if (!(value >= 1e-4 && value < 1e9)) return {};
  std::ptrdiff_t places = value < 1e3 ? 9 : 3;
  double scale = value < 1e3 ? 1e9 : 1e3;
  for (; value * scale < kLeast; ++places) scale *= 10;
  const double scaled = value * scale + 0.5;
  const auto whole = static_cast<std::int64_t>(scaled);
  const double rest = scaled - static_cast<double>(whole);
  if (rest < kDoubt || rest > 1 - kDoubt || scaled >= 10 * kLeast) return {};

  // Zeros go in front, so that a digit stands before the point. Those behind it go, and a bare point too.
  constexpr std::uint64_t kZeros = 0x3030303030303030, kHalf = 100'000'000;
  const std::uint64_t high = eight_digits(whole / kHalf), low = eight_digits(whole % kHalf);
  const std::ptrdiff_t zeros = low != 0 ? std::countl_zero(low) / 8 : 8 + std::countl_zero(high) / 8;
  const std::array<std::uint64_t, 4> digits{high | kZeros, low | kZeros};
  char* const text = room.data() + 1;
  char* const point = text + kWidth - places;
  std::memcpy(text, digits.data(), kWidth);
  std::memcpy(point + 1, reinterpret_cast<const char*>(digits.data()) + kWidth - places, kWidth);
  *point = '.';
  return {std::min(text + kWidth - kDigits, point - 1), zeros < places ? text + kWidth + 1 - zeros : point};
}

}  // namespace

std::string_view decimal(double value, DecimalRoom& room) {
  if (value == 0) return "0";
  const std::span<char> usual = write_usual_decimal(std::abs(value), room);
  // std::to_chars would do, but its tables take 80 kB of the npm package.
  if (usual.empty()) return {room.data(), fmt::format("{:.12g}", value).copy(room.data(), room.size())};
  usual.data()[-1] = '-';
  return {usual.data() - (value < 0 ? 1 : 0), usual.data() + usual.size()};
}

std::string decimal(double value) {
  DecimalRoom room{};
  return std::string(decimal(value, room));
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
