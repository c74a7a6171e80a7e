// A text file as lines of words, which knows its place for messages.
#pragma once

#include <netbody/geometry.h>

#include <string>
#include <string_view>

namespace netbody::mesh_files {

/// Lines may end in any of the three ways. A backslash at the end of one joins it to the next.
class Words {
 public:
  /// With `comments`, a word that starts with # ends its line, as does a # that follows a word directly.
  Words(std::string_view text, bool comments);

  /// Drops what is left of this line, and goes to the next that has a word. False at the end of the text.
  bool next_line();

  /// The next word of this line; empty if there is none.
  std::string_view word();
  bool has_word();
  /// Puts the last `count` characters of the latest word back.
  void unread(std::size_t count) { place_ -= count; }

  /// Three finite numbers.
  Vec3 point();
  /// `what` names the number in a message.
  std::int64_t whole(std::string_view word, std::string_view what) const;

  std::size_t line() const { return line_; }
  /// Throws std::runtime_error.
  [[noreturn]] void fail(std::string_view message) const { fail_at(line_, message); }
  [[noreturn]] static void fail_at(std::size_t line, std::string_view message);
  [[noreturn]] void expected(std::string_view what, std::string_view found) const;

 private:
  bool pass_line_end();

  std::string_view text_;
  bool comments_;
  std::size_t place_ = 0;
  std::size_t line_ = 0;  ///< From 1; 0 before the first.
};

/// Whatever the case of its letters. `lower` is in lower case.
bool is_word(std::string_view word, std::string_view lower);

}  // namespace netbody::mesh_files
