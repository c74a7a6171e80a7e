#include "io/step/syntax.h"

#include <gtest/gtest.h>

namespace netbody::step {
namespace {

/// By walking from value to value.
std::uint64_t walked_attribute_ends(const char* open) {
  std::uint64_t ends = 0;
  std::size_t depth = 0;
  const char* at = open;
  do {
    at = skip_value(at + 1, depth);
    if (at == nullptr || depth > 1 || (*at != ',' && *at != ')')) return 0;
    ends |= std::uint64_t{1} << (at - open);
  } while (*at == ',');
  return at[1] == ';' ? ends : 0;
}

std::string padded(std::string text) { return text.append(kPadding, '\0'); }

// Every text of up to eight such characters, also where it lies across the blocks that are looked at.
TEST(Syntax, OneLookFindsTheAttributesThatAWalkFinds) {
#ifndef __SSE2__
  GTEST_SKIP() << "this processor always walks";
#endif
  std::size_t plain = 0;
  for (const std::size_t before : {0, 12, 27, 53}) {
    for (unsigned code = 1; code < 1U << 17U; ++code) {
      if (std::bit_width(code) % 2 == 0) continue;
      std::string text = std::string(1, '(').append(before, 'a');
      for (unsigned rest = code; rest > 1; rest /= 4) text += "(),a"[rest % 4];
      text = padded(text.append(");"));
      const std::uint64_t expected = walked_attribute_ends(text.data());
      ASSERT_EQ(plain_attribute_ends(text.data()), expected) << text.c_str();
      plain += expected != 0 ? 1 : 0;
    }
  }
  EXPECT_GT(plain, 1000);
}

TEST(Syntax, OneLookLeavesAllElseToTheWalk) {
  for (const char* text :
       {"('a',b);", "(a, b);", "(a/**/,b);", "(a,b) ;", "(a\\N\\,b);", "(a,\xE4);", "(a,b"})
    EXPECT_EQ(plain_attribute_ends(padded(text).data()), 0) << text;
  EXPECT_EQ(plain_attribute_ends(padded(std::string(1, '(').append(62, 'a').append(");")).data()), 0);
}

}  // namespace
}  // namespace netbody::step
