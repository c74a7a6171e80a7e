// The shortcut of the scan, for an instance that is written as nearly all are: #12=IFCNAME(...); with at most
// a space between the parts of its head, and with no comment, no line end in a token and no doubled
// apostrophe. It declines any other, which the general scan then reads. The fuzzer holds the two against each
// other.
#pragma once

#include <utility>

#include "io/step/index.h"
#include "io/step/syntax.h"

namespace netbody::step {

/// Serves one thread.
class UsualInstanceScanner {
 public:
  explicit UsualInstanceScanner(std::string_view text) : text_(text.data()), text_end_(text_ + text.size()) {}

  /// Notes the instances that start from `at` and before `limit`, as far as one that it declines or until a
  /// batch is full. Gives the next token.
  const char* scan(const char* at, const char* limit, std::vector<Found>& found) {
#ifdef NETBODY_MAY_HAVE_AVX2
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2")) return scan_wide(at, limit, found);
#endif
    return scan_by<ScanBlock>(at, limit, found);
  }

 private:
#ifdef NETBODY_MAY_HAVE_AVX2
  [[gnu::target("avx2,bmi,bmi2"), gnu::flatten]] const char* scan_wide(const char* at, const char* limit,
                                                                       std::vector<Found>& found) {
    return scan_by<WideScanBlock>(at, limit, found);
  }
#endif

  template <class Block>
  [[gnu::always_inline]] const char* scan_by(const char* at, const char* limit, std::vector<Found>& found) {
    // The processor does not look ahead into the next page by itself.
    constexpr std::ptrdiff_t kAhead = 2048, kLine = 64;
    limit = at + std::min(limit - at, 32 * kAhead);
    const std::ptrdiff_t ahead = std::min(kAhead, text_end_ - limit);
    Found* next = batch_.data();
    for (; at < limit && *at == '#' && next != batch_.data() + batch_.size(); ++next) {
      __builtin_prefetch(at + ahead), __builtin_prefetch(at + ahead + kLine - 1);
      // The end comes first, since the next instance waits for it.
      const char* const end = find_end<Block>(at);
      if (end == nullptr || !read_head<Block>(at, *next)) break;
      at = end + (end[1] == '\r' ? 2 : 1);
      if (at[0] == '\n' && at[1] == '#') [[likely]] {
        ++at;
      } else {
        at = skip_space(at);
      }
    }
    found.insert(found.end(), batch_.data(), next);
    return at;
  }

  /// From the # to the parenthesis. False if it declines.
  template <class Block>
  [[gnu::always_inline]] bool read_head(const char* start, Found& found) {
    const std::size_t open =
        std::countr_zero(Block::opens(start) | std::uint64_t{Block::opens(start + 32)} << 32U);
    const Digits id = leading_digits(start + 1);
    const char* const equals = value_after(start + id.count);
    if (id.count == 0 || *equals != '=') return false;
    const char* const name = equals + (equals[1] == ' ' ? 2 : 1);
    const std::size_t length = start + open - name;
    if (length < kShortestName || length >= sizeof(Name)) return false;

    // A file uses a few dozen names, each always in one spelling.
    constexpr std::uint64_t kMixer = 0x9E3779B97F4A7C15U;
    const std::size_t slot = ((word_at(start + open - 8) + length) * kMixer) >> (64 - kHashBits);
    Name& known = names_[slot];
    if (~Block::same(name, known.data()) << (sizeof(Name) - 1 - length) != 0) [[unlikely]] {
      const char* const name_end = skip_keyword(name);
      if (name[length] != '(' || value_after(name_end - 1) != name + length) return false;
      std::memcpy(known.data(), name, known.size());
      types_[slot] = schema::class_named({name, name_end});
    }
    found = {id.value, Entry(start - text_, static_cast<std::uint8_t>(open), types_[slot], false)};
    return true;
  }

  /// From the # to the semicolon, or null if it declines. The result means nothing unless the head is sound.
  template <class Block>
  [[gnu::always_inline]] static const char* find_end(const char* at) {
    std::uint64_t stops = Block::stops(at) | std::uint64_t{Block::stops(at + 32)} << 32U;
    // The equals sign comes early. Otherwise the first stop might be the text's end, which must not be
    // dropped.
    if (static_cast<std::uint32_t>(stops) == 0) return nullptr;
    for (bool in_string = false;;) {
      // The first that this drops is the equals sign.
      for (stops &= stops - 1; stops == 0;
           stops = Block::stops(at) | std::uint64_t{Block::stops(at + 32)} << 32U)
        at += 64;
      const char* const stop = at + std::countr_zero(stops);
      if (*stop != '\'') {
        if (!in_string && *stop == ';') return stop;
        if (in_string ? *stop == 0 : !is_line_end_between_tokens(stop)) return nullptr;
      } else if (std::exchange(in_string, !in_string)) {
        if ((stop[1] != ',' && stop[1] != ')') || (stop[-1] == '\\' && stop[-2] == 'S')) return nullptr;
      }
    }
  }

  static constexpr unsigned kShortestName = 7;
  static constexpr unsigned kHashBits = 9;

  /// With its parenthesis, and whatever followed that.
  using Name = std::array<char, 32>;

  alignas(sizeof(Name)) std::array<Name, 1U << kHashBits> names_{};
  std::array<Class, 1U << kHashBits> types_{};
  std::array<Found, 128> batch_{};
  const char* text_;
  const char* text_end_;
};

}  // namespace netbody::step
