#include "io/step/encodings.h"

#include <boost/locale/utf.hpp>

#include "io/step/code_pages.h"

namespace netbody::step {
namespace {

namespace utf = boost::locale::utf;

/// Gives visit() a code unit of the encoding's type, and whether its most significant byte comes first.
template <class Visit>
auto with_unit(Encoding encoding, const Visit& visit) {
  if (encoding == Encoding::Utf8) return visit(char(), false);
  const bool big = encoding == Encoding::Utf16Be || encoding == Encoding::Utf32Be;
  if (encoding == Encoding::Utf16Le || encoding == Encoding::Utf16Be) return visit(char16_t(), big);
  return visit(char32_t(), big);
}

template <class Unit>
unsigned shift_of(std::size_t byte, bool big) {
  return 8 * (big ? sizeof(Unit) - 1 - byte : byte);
}

/// Takes the first character off `text`. The result is no valid code point if there is none.
template <class Unit>
utf::code_point take_character(std::string_view& text, bool big) {
  std::array<Unit, utf::utf_traits<Unit>::max_width> units{};
  const std::size_t count = std::min(units.size(), text.size() / sizeof(Unit));
  for (std::size_t i = 0; i < count * sizeof(Unit); ++i)
    units[i / sizeof(Unit)] |= static_cast<Unit>((text[i] & 0xFFU) << shift_of<Unit>(i % sizeof(Unit), big));
  const Unit* const first = units.data();
  const Unit* next = first;
  const utf::code_point code = utf::utf_traits<Unit>::decode(next, first + count);
  text.remove_prefix((next - first) * sizeof(Unit));
  return code;
}

template <class Unit>
void append_character(utf::code_point code, bool big, std::string& out) {
  std::array<Unit, utf::utf_traits<Unit>::max_width> units{};
  const Unit* const end = utf::utf_traits<Unit>::encode(code, units.data());
  for (const Unit* unit = units.data(); unit != end; ++unit) {
    for (std::size_t i = 0; i < sizeof(Unit); ++i) out += static_cast<char>(*unit >> shift_of<Unit>(i, big));
  }
}

}  // namespace

std::string_view name_of(Encoding encoding) {
  return std::array{"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"}.at(
      static_cast<std::size_t>(encoding));
}

Encoding encoding_of(std::string_view text) {
  using enum Encoding;
  if (text.size() < 4) return text == "\xFF\xFE" ? Utf16Le : text == "\xFE\xFF" ? Utf16Be : Utf8;
  const bool little = text.starts_with("\xFF\xFE") || (text[0] != 0 && text[1] == 0);
  if (little) return text[2] == 0 && text[3] == 0 ? Utf32Le : Utf16Le;
  if (text.starts_with("\xFE\xFF") || (text[0] == 0 && text[1] != 0)) return Utf16Be;
  return text[0] == 0 && text[1] == 0 && text[3] != 0 ? Utf32Be : Utf8;
}

std::optional<std::string> transcode(std::string_view text, Encoding from, Encoding to) {
  std::string result;
  while (!text.empty()) {
    const utf::code_point code =
        with_unit(from, [&]<class Unit>(Unit, bool big) { return take_character<Unit>(text, big); });
    if (!utf::is_valid_codepoint(code)) return std::nullopt;
    with_unit(to, [&]<class Unit>(Unit, bool big) { append_character<Unit>(code, big, result); });
  }
  return result;
}

void append_utf8(char32_t code, std::string& out) {
  append_character<char>(code != 0 && utf::is_valid_codepoint(code) ? code : U'\uFFFD', false, out);
}

char32_t from_iso_8859(int part, unsigned char byte) {
  return part == 1 || byte < 0xA0 ? byte : kIso8859.at(part - 2)[byte - 0xA0];
}

char32_t from_windows_1252(unsigned char byte) {
  return byte < 0x80 || byte >= 0xA0 ? byte : kWindows1252[byte - 0x80];
}

}  // namespace netbody::step
