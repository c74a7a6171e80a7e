// Digits, read eight characters at a time. As in syntax.h, the text is padded.
#pragma once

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
  std::uint64_t value;  ///< Means nothing if there are none.
};

/// Source: Lemire 2021, "Number parsing at a gigabyte per second".
[[gnu::always_inline]] inline Digits leading_digits(const char* at) {
  constexpr std::uint64_t kEach = 0x0101010101010101;
  std::uint64_t word = word_at(at) ^ ('0' * kEach);
  // A byte above 9 sets its high bit. It may carry into the later ones, which do not count.
  const unsigned bits = std::countr_zero(((word + 0x76 * kEach) | word) & (0x80 * kEach)) & ~7U;
  // Shifting drops the rest and leaves leading zeros. Then neighbours are joined, to 2, 4 and 8 digits.
  word <<= (64 - bits) % 64;
  word = (word * (10 << 8U | 1)) >> 8U & 0x00FF00FF00FF00FF;
  word = (word * (100 << 16U | 1)) >> 16U & 0x0000FFFF0000FFFF;
  return {bits / 8, (word * (std::uint64_t{10'000} << 32U | 1)) >> 32U};
}

}  // namespace netbody::step
