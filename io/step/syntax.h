// The lexical rules of ISO 10303-21. Each function takes a position in a Source's text, which is followed by
// kPadding zero bytes, and none goes past a zero byte: so the scanning loops need no bounds.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "io/step/block.h"
#include "io/step/digits.h"

namespace netbody::step {

inline constexpr std::size_t kPadding = 64;

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline char to_upper(char c) { return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c; }
inline bool is_letter(char c) { return to_upper(c) >= 'A' && to_upper(c) <= 'Z'; }

/// Whether two labels differ at most in the case of their ASCII letters.
inline bool same_word(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, {}, to_upper, to_upper);
}

/// The first of `kStops` or, as signed bytes, the first character up to `kFloor`. A floor of 0 is just 0.
template <char kFloor, char... kStops>
[[gnu::always_inline]] inline const char* find_stop(const char* at) {
  // Two blocks at a time: most searches then end in the first round, which the processor can predict.
  for (;; at += 32) {
    if (const std::uint32_t stops = stops_in_two_blocks<kFloor, kStops...>(at))
      return at + std::countr_zero(stops);
  }
}

/// The first of `kStops`, or the first zero byte.
template <char... kStops>
[[gnu::always_inline]] inline const char* find_any(const char* at) {
  return find_stop<0, kStops...>(at);
}

/// The end of a keyword, such as a class's name.
[[gnu::always_inline]] inline const char* skip_keyword(const char* at) {
  // An exclamation mark starts a user-defined keyword.
  if (*at == '!') [[unlikely]]
    ++at;
  return find_stop<'/', ';', '=', '\\'>(at);
}

/// Past the comment that a slash opens or, if it opens none, past the slash.
const char* skip_slash(const char* at);

const char* skip_separators(const char* at);

/// Past any spaces, line ends, comments and print directives.
inline const char* skip_space(const char* at) {
  const auto starts_token = [](char c) { return c > ' ' && c != '/' && c != '\\'; };
  if (starts_token(*at)) return at;
  return *at == ' ' && starts_token(at[1]) ? at + 1 : skip_separators(at);
}

const char* read_many_digits(const char* at, std::uint64_t& number);

/// Reads the digits of an instance number. Null if there are none, or if they do not fit.
[[gnu::always_inline]] inline const char* read_digits(const char* at, std::uint64_t& number) {
  const Digits digits = leading_digits(at);
  if (digits.count == 0) return nullptr;
  if (digits.count == Digits::kMost) [[unlikely]]
    return read_many_digits(at, number);
  number = digits.value;
  return at + digits.count;
}

/// Whether the text goes on with `upper`, in any letter case.
bool starts_with(const char* at, std::string_view upper);

/// Whether the keyword here is `name`, in any letter case.
bool is_keyword(const char* at, std::string_view name);

/// Whether an apostrophe just before here can be the end of a string. Does not look through a comment: doing
/// that for each apostrophe of one string would take quadratic time.
bool may_follow_string(const char* at);

/// From a string's opening apostrophe to just past its closing one. Null if it has none.
const char* skip_string(const char* at);

/// Whether a line end stands here that splits no token. Of several in a row, only the first can do that.
bool is_line_end_between_tokens(const char* at);

/// Past one character, such as a comma, and the space that some programs put after it.
[[gnu::always_inline]] inline const char* value_after(const char* separator) {
  // A branch, since a file keeps to one spelling, and what follows need not wait for the comparison.
  if (__builtin_expect_with_probability(separator[1] == ' ' ? 1 : 0, 0, 0.999) != 0) return separator + 2;
  return separator + 1;
}

/// From inside an instance to its semicolon. Stops early at what cannot be part of it: a zero byte, an equals
/// sign, a line end inside a token, or the opening apostrophe of a string that does not close before a comma
/// or a parenthesis.
const char* find_instance_end(const char* at);

/// The text with each line end that lies inside a token moved behind that token. The standard ignores line
/// ends anywhere, and some programs wrap at a fixed column. Nothing if there is no such line end.
std::optional<std::string> unwrapped(std::string_view text);

/// From the start of a value to just past it. Null if there is none or its parentheses do not match.
/// `depth` is raised to the nesting of its parentheses.
const char* skip_value(const char* at, std::size_t& depth);

/// The shortcut of skip_value(), for a token, a string without an apostrophe, or a list with no list or
/// string in it. It declines any other by giving null, or a place that holds neither a comma nor a closing
/// parenthesis.
[[gnu::always_inline]] inline const char* skip_usual_value(const char* at) {
  if (*at == '#') return at + 1 + leading_digits(at + 1).count;
  if (*at == '$') return at + 1;
  if (*at == '\'') {
    const char* const end = find_any<'\''>(at + 1);
    return *end == '\'' && (end[-1] != '\\' || end[-2] != 'S') ? end + 1 : nullptr;
  }
  if (*at == '(') {
    const char* const end = find_any<'(', ')', '\'', '/', ';'>(at + 1);
    return *end == ')' ? end + 1 : nullptr;
  }
  const char* const end = find_stop<')', ',', '/', ';', '=', '\\'>(at);
  return end != at ? end : nullptr;
}

/// The start of the text here, in double quotes and fit for a message.
std::string excerpt(const char* at);

}  // namespace netbody::step
