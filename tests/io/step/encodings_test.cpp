// netbody's own encodings, against the system's iconv.
#include "io/step/encodings.h"

#include <gtest/gtest.h>
#include <iconv.h>

#include <random>

namespace netbody::step {
namespace {

std::optional<std::string> by_iconv(std::string text, std::string_view from, std::string_view to) {
  iconv_t handle = iconv_open(std::string(to).c_str(), std::string(from).c_str());
  std::string result(4 * text.size(), '\0');
  char *in = text.data(), *out = result.data();
  std::size_t in_left = text.size(), out_left = result.size();
  iconv(handle, &in, &in_left, &out, &out_left);
  iconv_close(handle);
  return in_left == 0 ? std::optional(result.substr(0, result.size() - out_left)) : std::nullopt;
}

TEST(Encodings, CodePages) {
  for (int byte = 1; byte < 256; ++byte) {
    for (int part = 0; part <= 9; ++part) {
      std::string own;
      append_utf8(part == 0 ? from_windows_1252(byte) : from_iso_8859(part, byte), own);
      const std::string page = part == 0 ? "WINDOWS-1252" : "ISO-8859-" + std::to_string(part);
      EXPECT_EQ(own, by_iconv({static_cast<char>(byte)}, page, "UTF-8").value_or("\uFFFD")) << page << byte;
    }
  }
}

TEST(Encodings, UnicodeWhetherValidOrNot) {
  using enum Encoding;
  constexpr std::string_view kBytes(
      "\0\0\0\0\0\x01\x10\x11"
      "Aa\x80\x8F\x90\xA0\xBF\xC0\xC3\xD8\xDC\xE0\xED\xF0\xF4\xFF",
      24);
  std::mt19937 random(1);
  for (int round = 0; round < 20'000; ++round) {
    std::string text(random() % 9, '\0');
    for (char& c : text) c = kBytes[random() % kBytes.size()];
    const auto from = static_cast<Encoding>(random() % 5), to = static_cast<Encoding>(1 + random() % 4);
    ASSERT_EQ(transcode(text, from, to), by_iconv(text, name_of(from), name_of(to)))
        << name_of(from) << testing::PrintToString(text);
  }
  EXPECT_EQ(transcode(std::string("\xE4\0\x3C\xD8\xE0\xDF", 6), Utf16Le, Utf8), "ä\U0001F3E0");
}

}  // namespace
}  // namespace netbody::step
