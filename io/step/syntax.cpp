#include "io/step/syntax.h"

#include <algorithm>
#include <array>
#include <charconv>

namespace netbody::step {
namespace {

/// What a number, a reference, an enumeration value, a binary or a type's name may hold. Generous, so that
/// a bad one, such as 1.#INF, is named by whoever reads it and spoils nothing else.
constexpr auto kInToken = [] {
  std::array<bool, 256> table{};
  for (std::size_t c = ' ' + 1; c < table.size(); ++c) table[c] = true;
  for (const char c : std::string_view("(),';=/\\")) table[static_cast<unsigned char>(c)] = false;
  return table;
}();

bool is_blank(char c) { return c > 0 && c <= ' '; }
bool is_line_end(char c) { return c == '\n' || c == '\r'; }

/// Whether two characters that follow each other belong to one token.
bool are_one_token(char a, char b) {
  return (kInToken[static_cast<unsigned char>(a)] && kInToken[static_cast<unsigned char>(b)]) ||
         (a == '\'' && b == '\'') || (a == '/' && b == '*') || (a == '*' && b == '/');
}

const char* skip_comment(const char* at) {
  for (at = find_any<'*'>(at + 2); *at != 0; at = find_any<'*'>(at + 1)) {
    if (at[1] == '/') return at + 2;
  }
  return at;
}

bool ends_value(const char* at) {
  at = skip_space(at);
  return *at == ',' || *at == ')';
}

const char* skip_parentheses(const char* at, std::size_t& deepest) {
  std::size_t depth = 0;
  while (at != nullptr) {
    at = find_any<'(', ')', '\'', '/', ';'>(at);
    if (*at == '(') {
      deepest = std::max(deepest, ++depth);
      ++at;
    } else if (*at == ')') {
      ++at;
      if (--depth == 0) return at;
    } else if (*at == '\'') {
      at = skip_string(at);
    } else {
      at = *at == '/' ? skip_slash(at) : nullptr;
    }
  }
  return nullptr;
}

}  // namespace

const char* skip_slash(const char* at) { return at[1] == '*' ? skip_comment(at) : at + 1; }

const char* skip_separators(const char* at) {
  for (;;) {
    if (is_blank(*at)) {
      ++at;
    } else if (at[0] == '/' && at[1] == '*') {
      at = skip_comment(at);
    } else if (at[0] == '\\' && (at[1] == 'N' || at[1] == 'F') && at[2] == '\\') {
      at += 3;
    } else {
      return at;
    }
  }
}

const char* read_many_digits(const char* at, std::uint64_t& number) {
  const char* end = at;
  while (is_digit(*end)) ++end;
  return std::from_chars(at, end, number).ec == std::errc() ? end : nullptr;
}

bool starts_with(const char* at, std::string_view upper) {
  return std::ranges::all_of(upper, [&](char c) { return to_upper(*at++) == c; });
}

bool is_keyword(const char* at, std::string_view name) {
  for (const char c : name) {
    if (to_upper(*at) != to_upper(c)) return false;
    ++at;
  }
  return skip_keyword(at) == at;
}

bool may_follow_string(const char* at) {
  while (is_blank(*at)) ++at;
  return *at == ',' || *at == ')' || starts_with(at, "/*") || starts_with(at, "\\N\\") ||
         starts_with(at, "\\F\\");
}

const char* skip_string(const char* at) {
  const char* const first = at + 1;
  for (at = find_any<'\''>(first); *at != 0; at = find_any<'\''>(at)) {
    if (at[1] != '\'' && at[-1] != '\\') return at + 1;
    const bool shifted = at - first >= 3 && at[-1] == '\\' && at[-2] == 'S' && at[-3] == '\\';
    std::size_t run = 0;
    for (; *at == '\''; ++at) ++run;
    // The standard does not double the apostrophe in \S\', a section sign, but some exporters do.
    if (shifted ? run > 1 && may_follow_string(at) : run % 2 == 1) return at;
  }
  return nullptr;
}

bool is_line_end_between_tokens(const char* at) {
  if (!is_line_end(*at)) return false;
  const char before = at[-1];
  if (is_line_end(before)) return true;
  while (is_line_end(*at)) ++at;
  return !are_one_token(before, *at);
}

const char* find_instance_end(const char* at) {
  for (;;) {
    at = find_stop<'\r', ';', '\'', '/', '='>(at);
    if (*at == '\'') {
      // Without this test, two stray apostrophes would hide all the instances between them.
      const char* const end = skip_string(at);
      if (end == nullptr || !ends_value(end)) return at;
      at = end;
    } else if (*at == '/') {
      at = skip_slash(at);
    } else if (*at == ';' || *at == '=' || *at == 0 ||
               (is_line_end(*at) && !is_line_end_between_tokens(at))) {
      return at;
    } else {
      ++at;
    }
  }
}

std::optional<std::string> unwrapped(std::string_view text) {
  std::string moved, line_ends;
  moved.reserve(text.size() + kPadding);
  for (const char c : text) {
    if (is_line_end(c)) {
      line_ends += c;
      continue;
    }
    if (!line_ends.empty() && (moved.empty() || !are_one_token(moved.back(), c))) {
      moved += line_ends;
      line_ends.clear();
    }
    moved += c;
  }
  moved += line_ends;
  if (moved == text) return std::nullopt;
  return moved;
}

const char* skip_value(const char* at, std::size_t& depth) {
  if (*at == '\'') return skip_string(at);
  if (*at == '(') return skip_parentheses(at, depth);
  const char* end = at;
  while (kInToken[static_cast<unsigned char>(*end)]) ++end;
  if (end == at) return nullptr;
  const char* const next = skip_space(end);
  return *next == '(' ? skip_parentheses(next, depth) : end;
}

std::string excerpt(const char* at) {
  constexpr std::size_t kLength = 24;
  std::string text;
  for (; *at != 0 && *at != '\n' && *at != '\r' && text.size() < kLength; ++at) {
    text += *at >= ' ' && *at <= '~' ? *at : '?';
  }
  return '"' + text + '"';
}

}  // namespace netbody::step
