#include "io/mesh_files/words.h"

#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <stdexcept>

namespace netbody::mesh_files {
namespace {

bool is_line_end(char c) { return c == '\n' || c == '\r'; }

/// Some tools pad a file with zeros, and those of DOS end it with Ctrl-Z.
bool is_blank(char c) { return static_cast<unsigned char>(c) <= ' ' && !is_line_end(c); }

std::string_view without_plus(std::string_view word) { return word.starts_with('+') ? word.substr(1) : word; }

}  // namespace

Words::Words(std::string_view text, bool comments) : text_(text), comments_(comments) {
  if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF"))
    fail_at(1, "the text is UTF-16; save it as UTF-8");
  if (text.starts_with("\xEF\xBB\xBF")) place_ = 3;
}

bool Words::pass_line_end() {
  if (place_ == text_.size() || !is_line_end(text_[place_])) return false;
  place_ += text_.substr(place_).starts_with("\r\n") ? 2 : 1;
  ++line_;
  return true;
}

bool Words::has_word() {
  while (place_ < text_.size()) {
    if (is_blank(text_[place_])) {
      ++place_;
    } else if (text_[place_] == '\\' && place_ + 1 < text_.size() && is_line_end(text_[place_ + 1])) {
      ++place_;
      pass_line_end();
    } else {
      return !is_line_end(text_[place_]) && (!comments_ || text_[place_] != '#');
    }
  }
  return false;
}

bool Words::next_line() {
  if (line_ == 0) {
    line_ = 1;
    if (has_word()) return true;
  }
  do {
    while (place_ < text_.size() && !is_line_end(text_[place_])) ++place_;
    if (!pass_line_end()) return false;
  } while (!has_word());
  return true;
}

std::string_view Words::word() {
  if (!has_word()) return {};
  const auto ends_word = [&](char c) {
    return is_blank(c) || is_line_end(c) || c == '\\' || (comments_ && c == '#');
  };
  const std::size_t first = place_++;
  while (place_ < text_.size() && !ends_word(text_[place_])) ++place_;
  return text_.substr(first, place_ - first);
}

Vec3 Words::point() {
  Vec3 point;
  for (double& coordinate : point) {
    const std::string_view given = word(), digits = without_plus(given);
    coordinate = HUGE_VAL;
    // A number too small for a double is an error to some versions of the library, which give 0 all the same.
    const char* end =
        digits.empty() ? nullptr
                       : fast_float::from_chars(digits.data(), digits.data() + digits.size(), coordinate).ptr;
    if (!std::isfinite(coordinate) || end != digits.data() + digits.size())
      expected("a finite number", given);
  }
  return point;
}

std::int64_t Words::whole(std::string_view word, std::string_view what) const {
  const std::string_view digits = without_plus(word);
  std::int64_t number = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
  if (error != std::errc() || end != digits.data() + digits.size()) expected(what, word);
  return number;
}

void Words::fail_at(std::size_t line, std::string_view message) {
  throw std::runtime_error(fmt::format("line {}: {}", line, message));
}

void Words::expected(std::string_view what, std::string_view found) const {
  constexpr std::size_t kMostQuoted = 30;
  if (found.empty()) fail(fmt::format("expected {}, but the line ends", what));
  fail(fmt::format("expected {}, but found '{}'", what, found.substr(0, kMostQuoted)));
}

bool is_word(std::string_view word, std::string_view lower) {
  return std::ranges::equal(word, lower, {}, [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; });
}

}  // namespace netbody::mesh_files
