#include "io/step/strings.h"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cstdint>
#include <memory>
#include <vector>

namespace netbody::step {
namespace {

constexpr char32_t kReplacement = 0xFFFD;

bool is_surrogate(char32_t code) { return code >= 0xD800 && code <= 0xDFFF; }

/// A zero becomes the replacement character too, since it would cut a C string short.
void append_utf8(char32_t code, std::string& out) {
  if (code == 0 || code > 0x10FFFF || is_surrogate(code)) code = kReplacement;
  if (code < 0x80) {
    out += static_cast<char>(code);
    return;
  }
  const unsigned tail = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  out += static_cast<char>((0xFF80U >> tail) | (code >> (6 * tail)));
  for (unsigned i = tail; i-- > 0;) out += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU));
}

/// The upper half of a one-byte code page, each character as UTF-8.
using CodePage = std::array<std::string, 128>;

CodePage load_page(const std::string& name) {
  CodePage page;
  for (std::size_t i = 0; i < page.size(); ++i) {
    const char byte = static_cast<char>(128 + i);
    page[i] = transcode({&byte, 1}, name.c_str(), "UTF-8").value_or("\uFFFD");
  }
  return page;
}

/// Appends a byte above 127 in the part of ISO 8859 that \PA\ to \PI\ choose.
void append_from_page(char letter, unsigned char byte, std::string& out) {
  if (letter == 'A') return append_utf8(byte, out);
  static const std::vector<CodePage> kPages = [] {
    std::vector<CodePage> pages;
    for (int part = 2; part <= 9; ++part) pages.push_back(load_page("ISO-8859-" + std::to_string(part)));
    return pages;
  }();
  out += kPages[letter - 'B'][byte - 128];
}

void append_windows_1252(unsigned char byte, std::string& out) {
  if (byte >= 0xA0) return append_utf8(byte, out);
  static const CodePage kPage = load_page("WINDOWS-1252");
  out += kPage[byte - 128];
}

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
    append_from_page(page, static_cast<unsigned char>(text[3] + 128), out);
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

std::optional<std::string> transcode(std::string_view text, const char* from, const char* to) {
  iconv_t handle = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(handle) == -1) return std::nullopt;
  const std::unique_ptr<void, int (*)(iconv_t)> closer(handle, iconv_close);

  std::string result;
  std::array<char, 4096> buffer;
  char* in = const_cast<char*>(text.data());
  for (std::size_t in_left = text.size(); in_left > 0;) {
    char* out = buffer.data();
    std::size_t out_left = buffer.size();
    const bool stopped = iconv(handle, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1);
    if (stopped && errno != E2BIG) return std::nullopt;
    result.append(buffer.data(), out);
  }
  return result;
}

const char* wide_encoding(std::string_view text) {
  if (text.size() < 4) return text == "\xFF\xFE" ? "UTF-16LE" : text == "\xFE\xFF" ? "UTF-16BE" : nullptr;
  const bool little = text.starts_with("\xFF\xFE") || (text[0] != 0 && text[1] == 0);
  if (little) return text[2] == 0 && text[3] == 0 ? "UTF-32LE" : "UTF-16LE";
  if (text.starts_with("\xFE\xFF") || (text[0] == 0 && text[1] != 0)) return "UTF-16BE";
  return text[0] == 0 && text[1] == 0 && text[3] != 0 ? "UTF-32BE" : nullptr;
}

std::string decode_string(std::string_view written) {
  if (std::ranges::all_of(written,
                          [](char c) { return is_ascii(c) && c >= ' ' && c != '\\' && c != '\''; })) {
    return std::string(written);
  }
  // Line ends are no part of the data: a long string may be wrapped anywhere, even inside an escape.
  std::string unwrapped(written);
  std::erase_if(unwrapped, [](char c) { return c == '\n' || c == '\r'; });
  const bool is_utf8 = std::ranges::all_of(unwrapped, is_ascii) || transcode(unwrapped, "UTF-8", "UTF-16LE");

  std::string out;
  char page = 'A';
  for (std::string_view rest = unwrapped; !rest.empty();) {
    std::size_t length = rest[0] == '\\' ? decode_escape(rest, page, out) : 0;
    if (length == 0) {
      length = rest.starts_with("''") ? 2 : 1;
      if (is_utf8 || is_ascii(rest[0])) {
        out += rest[0];
      } else {
        append_windows_1252(static_cast<unsigned char>(rest[0]), out);
      }
    }
    rest.remove_prefix(length);
  }
  return out;
}

}  // namespace netbody::step
