// Numbers in their usual spellings, read eight characters at a time. As in syntax.h, the text is padded.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

namespace netbody::step {

static_assert(std::endian::native == std::endian::little);

inline std::uint64_t word_at(const char* at) {
  std::uint64_t word = 0;
  std::memcpy(&word, at, sizeof word);
  return word;
}

/// The digits that a text starts with, as far as its eighth character.
struct Digits {
  static constexpr unsigned kMost = 8;
  unsigned count;
  std::uint64_t value;
};

/// Source: Lemire 2021, "Number parsing at a gigabyte per second".
[[gnu::always_inline]] inline Digits leading_digits(const char* at) {
  constexpr std::uint64_t kEach = 0x0101010101010101;
  std::uint64_t word = word_at(at) ^ ('0' * kEach);
  // A byte above 9 sets its high bit. It may carry into the later ones, which do not count.
  const unsigned count = std::countr_zero(((word + 0x76 * kEach) | word) & (0x80 * kEach)) / 8;
  // Shifting drops the rest and leaves leading zeros. Then neighbours are joined, to 2, 4 and 8 digits.
  word = word << (32 - 4 * count) << (32 - 4 * count);
  word = (word * (10 << 8U | 1)) >> 8U & 0x00FF00FF00FF00FF;
  word = (word * (100 << 16U | 1)) >> 16U & 0x0000FFFF0000FFFF;
  return {count, (word * (std::uint64_t{10'000} << 32U | 1)) >> 32U};
}

/// read_usual_real() for one that has its decimal point, but also an exponent or too many digits.
const char* read_long_real(const char* at, double& number);

/// Reads a finite real such as -12.5 or 3., and gives the comma or the closing parenthesis that follows it.
/// Null for any other spelling. If a double holds the digits, they and their power of ten are both exact, so
/// their quotient is the nearest double. Source: Clinger 1990.
[[gnu::always_inline]] inline const char* read_usual_real(const char* at, double& number) {
  constexpr unsigned kDigitsThatFit = 19;
  static constexpr auto kPowers = [] {
    std::array<std::int64_t, 2 * Digits::kMost + 1> powers{1};
    for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
    return powers;
  }();
  const char* const start = at;
  const bool negative = *at == '-';
  at += negative ? 1 : 0;
  const auto first = static_cast<std::uint8_t>(*at - '0');
  const Digits whole = first <= 9 && at[1] == '.' ? Digits{1, first} : leading_digits(at);
  if (whole.count == 0 || at[whole.count] != '.') return nullptr;
  at += whole.count + 1;

  std::uint64_t digits = whole.value;
  unsigned places = 0;
  for (int word = 0; *at != ',' && *at != ')'; ++word) {
    const Digits more = leading_digits(at);
    if (more.count == 0 || word == 2) return read_long_real(start, number);
    digits = digits * kPowers[more.count] + more.value;
    places += more.count;
    at += more.count;
  }
  if (whole.count + places > kDigitsThatFit || digits > std::uint64_t{1} << 53U)
    return read_long_real(start, number);
  const double size =
      static_cast<double>(static_cast<std::int64_t>(digits)) / static_cast<double>(kPowers[places]);
  number = negative ? -size : size;
  return at;
}

}  // namespace netbody::step
