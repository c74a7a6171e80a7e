// Many characters compared at once, with the instructions that the target has.
#pragma once

#include <cstdint>

#if defined(__SSE2__)
#include <immintrin.h>
#elif defined(__wasm_simd128__)
#include <wasm_simd128.h>
#endif

// glibc's header does not compile as standard C++ under Clang.
#if defined(__x86_64__) && !defined(__clang__) && __has_include(<sys/platform/x86.h>)
#include <sys/platform/x86.h>
#endif

namespace netbody::step {

/// A bit for each of 16 characters that is one of `kStops` or, as a signed byte, at most `kFloor`. A floor of
/// 0 is just 0.
template <char kFloor, char... kStops>
[[gnu::always_inline]] inline std::uint32_t stops_in_block(const char* at) {
#if defined(__SSE2__)
  const __m128i block = _mm_loadu_si128(reinterpret_cast<const __m128i*>(at));
  __m128i hits = kFloor == 0 ? _mm_cmpeq_epi8(block, _mm_setzero_si128())
                             : _mm_cmplt_epi8(block, _mm_set1_epi8(kFloor + 1));
  ((hits = _mm_or_si128(hits, _mm_cmpeq_epi8(block, _mm_set1_epi8(kStops)))), ...);
  return _mm_movemask_epi8(hits);
#elif defined(__wasm_simd128__)
  const v128_t block = wasm_v128_load(at);
  v128_t hits = kFloor == 0 ? wasm_i8x16_eq(block, wasm_i8x16_splat(0))
                            : wasm_i8x16_lt(block, wasm_i8x16_splat(kFloor + 1));
  ((hits = wasm_v128_or(hits, wasm_i8x16_eq(block, wasm_i8x16_splat(kStops)))), ...);
  return wasm_i8x16_bitmask(hits);
#else
  std::uint32_t hits = 0;
  for (unsigned i = 0; i < 16; ++i) {
    const bool low = kFloor == 0 ? at[i] == 0 : static_cast<signed char>(at[i]) <= kFloor;
    hits |= std::uint32_t{low || ((at[i] == kStops) || ...)} << i;
  }
  return hits;
#endif
}

/// stops_in_block() for 32 characters.
template <char kFloor, char... kStops>
[[gnu::always_inline]] inline std::uint32_t stops_in_two_blocks(const char* at) {
  return stops_in_block<kFloor, kStops...>(at) | stops_in_block<kFloor, kStops...>(at + 16) << 16U;
}

/// A bit for each of 16 characters that is the same in both texts.
[[gnu::always_inline]] inline std::uint32_t same_in_block(const char* a, const char* b) {
#if defined(__SSE2__)
  const auto load = [](const char* at) { return _mm_loadu_si128(reinterpret_cast<const __m128i*>(at)); };
  return _mm_movemask_epi8(_mm_cmpeq_epi8(load(a), load(b)));
#elif defined(__wasm_simd128__)
  return wasm_i8x16_bitmask(wasm_i8x16_eq(wasm_v128_load(a), wasm_v128_load(b)));
#else
  std::uint32_t hits = 0;
  for (unsigned i = 0; i < 16; ++i) hits |= std::uint32_t{a[i] == b[i]} << i;
  return hits;
#endif
}

/// What the scan asks about 32 characters. Each answer has a bit for each of them.
struct ScanBlock {
  /// Those that it must look at: ; ' / = and the line ends and the zero byte. Other control characters and
  /// those beyond ASCII may be marked too.
  [[gnu::always_inline]] static std::uint32_t stops(const char* at) {
    return stops_in_two_blocks<'\r', ';', '\'', '/', '='>(at);
  }

  /// The opening parentheses. A zero byte may be marked too.
  [[gnu::always_inline]] static std::uint32_t opens(const char* at) {
    return stops_in_two_blocks<0, '('>(at);
  }

  [[gnu::always_inline]] static std::uint32_t same(const char* a, const char* b) {
    return same_in_block(a, b) | same_in_block(a + 16, b + 16) << 16U;
  }
};

#if defined(__x86_64__) && defined(__linux__)
#define NETBODY_MAY_HAVE_AVX2

/// The same for a processor with AVX2.
struct WideScanBlock {
  /// glibc has asked the processor already. The compiler's test asks it again at each start of the program,
  /// and in a virtual machine that takes up to 2% of a small model's time.
  static bool is_available() {
#ifdef CPU_FEATURE_ACTIVE
    return CPU_FEATURE_ACTIVE(AVX2) && CPU_FEATURE_ACTIVE(BMI2);
#else
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
#endif
  }

  [[gnu::target("avx2")]] static std::uint32_t stops(const char* at) {
    // A character is a stop if a table gives it back for its low four bits. Two stops have the same ones.
    const __m256i most = _mm256_setr_epi8(0, 0, 0, 0, 0, 0, 0, '\'', 0, 0, '\n', ';', 0, '=', 0, '/',  //
                                          0, 0, 0, 0, 0, 0, 0, '\'', 0, 0, '\n', ';', 0, '=', 0, '/');
    const __m256i block = load(at);
    return _mm256_movemask_epi8(_mm256_or_si256(_mm256_cmpeq_epi8(_mm256_shuffle_epi8(most, block), block),
                                                _mm256_cmpeq_epi8(_mm256_set1_epi8('\r'), block)));
  }

  [[gnu::target("avx2")]] static std::uint32_t opens(const char* at) {
    return _mm256_movemask_epi8(_mm256_cmpeq_epi8(load(at), _mm256_set1_epi8('(')));
  }

  [[gnu::target("avx2")]] static std::uint32_t same(const char* a, const char* b) {
    return _mm256_movemask_epi8(_mm256_cmpeq_epi8(load(a), load(b)));
  }

 private:
  [[gnu::target("avx2")]] static __m256i load(const char* at) {
    return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(at));
  }
};
#endif

}  // namespace netbody::step
