// Reals in their usual spellings. As in syntax.h, the text is padded.
#pragma once

#include <array>

#include "io/step/block.h"
#include "io/step/digits.h"

namespace netbody::step {

inline constexpr auto kPowersOfTen = [] {
  std::array<std::int64_t, 2 * Digits::kMost + 1> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
  return powers;
}();

/// read_usual_real() for one that has its decimal point, but also an exponent or too many digits.
const char* read_long_real(const char* at, double& number);

/// read_usual_real(), eight digits at a time.
inline const char* read_real_by_words(const char* at, double& number) {
  constexpr unsigned kDigitsThatFit = 19;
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
    digits = digits * kPowersOfTen[more.count] + more.value;
    places += more.count;
    at += more.count;
  }
  if (whole.count + places > kDigitsThatFit || digits > std::uint64_t{1} << 53U)
    return read_long_real(start, number);
  const double size =
      static_cast<double>(static_cast<std::int64_t>(digits)) / static_cast<double>(kPowersOfTen[places]);
  number = negative ? -size : size;
  return at;
}

#if defined(__SSE2__)
/// read_usual_real() for one of at most 16 digits, and null for any other. It fills them up with zeros to 16,
/// and so takes no branch on their number, which the processor could not predict.
[[gnu::always_inline]] inline const char* read_real_in_block(const char* at, double& number) {
  constexpr unsigned kWidth = 16;
  static constexpr std::array<std::int64_t, 4> kOnesThenZeros{-1, -1, 0, 0};
  const auto load = [](const char* from) { return _mm_loadu_si128(reinterpret_cast<const __m128i*>(from)); };
  const auto first = [&](unsigned count) {
    return load(reinterpret_cast<const char*>(kOnesThenZeros.data()) + kWidth - count);
  };
  const bool negative = *at == '-';
  at += negative ? 1 : 0;
  // The digits behind the point come from one character further on, which closes the gap.
  const __m128i before = _mm_xor_si128(load(at), _mm_set1_epi8('0'));
  const __m128i behind = _mm_xor_si128(load(at + 1), _mm_set1_epi8('0'));
  // The first that is no digit must be the point, and the second ends the number.
  const unsigned others = _mm_movemask_epi8(_mm_adds_epu8(behind, _mm_set1_epi8(0x76)));
  const unsigned whole = std::countr_zero(others | 1U << (kWidth - 1)) + 1;
  const unsigned count = std::countr_zero((others & (others - 1)) | 1U << kWidth);
  const char* const end = at + count + 1;
  if (*at < '0' || *at > '9' || at[whole] != '.' || (*end != ',' && *end != ')')) return nullptr;

  const __m128i joined =
      _mm_or_si128(_mm_and_si128(first(whole), before), _mm_andnot_si128(first(whole), behind));
  const __m128i ones = _mm_and_si128(joined, first(count));
  const __m128i twos = _mm_srli_epi16(_mm_mullo_epi16(ones, _mm_set1_epi16(10 << 8U | 1)), 8);
  const __m128i fours = _mm_madd_epi16(twos, _mm_set1_epi32(1 << 16U | 100));
  const __m128i eights = _mm_madd_epi16(_mm_packs_epi32(fours, fours), _mm_set1_epi32(1 << 16U | 10'000));
  const std::int64_t digits =
      _mm_cvtsi128_si32(eights) * kPowersOfTen[Digits::kMost] + _mm_cvtsi128_si32(_mm_srli_si128(eights, 4));
  // They are below 2^54, where a double still holds every even number.
  if ((digits >> 53U & digits) != 0) return nullptr;
  number = static_cast<double>(digits) / static_cast<double>(kPowersOfTen[kWidth - whole]) *
           (1 - 2 * int{negative});
  return end;
}
#endif

/// Reads a finite real such as -12.5 or 3., and gives the comma or the closing parenthesis that follows it.
/// Null for any other spelling. If a double holds the digits, they and their power of ten are both exact, so
/// their quotient is the nearest double. Source: Clinger 1990.
[[gnu::always_inline]] inline const char* read_usual_real(const char* at, double& number) {
#if defined(__SSE2__)
  if (const char* const end = read_real_in_block(at, number)) [[likely]]
    return end;
#endif
  return read_real_by_words(at, number);
}

}  // namespace netbody::step
