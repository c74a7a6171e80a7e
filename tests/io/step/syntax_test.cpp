#include "io/step/syntax.h"

#include <gtest/gtest.h>

namespace netbody::step {
namespace {

std::string padded(std::string text) { return text.append(kPadding, '\0'); }

/// Null if the shortcut declines.
const char* usual_end(const std::string& text) {
  const char* const end = skip_usual_value(text.data());
  return end != nullptr && (*end == ',' || *end == ')') ? end : nullptr;
}

// Every text of up to five such characters, also where it lies across the blocks that are looked at.
TEST(Syntax, TheShortcutEndsAValueWhereTheGeneralReaderDoes) {
  constexpr std::string_view kCharacters = "(),'#$1S\\ /*;";
  std::size_t usual = 0;
  for (const std::string& before :
       {std::string(), std::string(29, 'a'), "'" + std::string(28, 'a'), "(" + std::string(28, 'a')}) {
    for (std::size_t code = 0; code < 13 * 13 * 13 * 13 * 13; ++code) {
      std::string text = before;
      for (std::size_t rest = code; rest > 0; rest = (rest - 1) / 13) text += kCharacters[(rest - 1) % 13];
      text = padded(text.append(");"));
      const char* const end = usual_end(text);
      if (end == nullptr) continue;
      ++usual;
      std::size_t depth = 0;
      ASSERT_EQ(end, skip_value(text.data(), depth)) << text.c_str();
      ASSERT_LE(depth, 1) << text.c_str();
    }
  }
  EXPECT_GT(usual, 1000);
}

TEST(Syntax, TheShortcutTakesTheUsualValuesAndLeavesAllElse) {
  for (const char* text : {"#12,", "$)", "*,", ".T.,", "-1.E-5)", "'a, b',", "'',", "(#1, #2))", "(),"})
    EXPECT_NE(usual_end(padded(text)), nullptr) << text;
  for (const char* text : {",", ")", "a ,", "a/**/,", "a\\N\\,", "\xE4,", "a", "A(1),", "((1)),", "('a'),",
                           "(a", "'a''b',", "'\\S\\',", "'a", "#123456789,"})
    EXPECT_EQ(usual_end(padded(text)), nullptr) << text;
}

}  // namespace
}  // namespace netbody::step
