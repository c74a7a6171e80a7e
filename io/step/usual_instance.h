// The shortcut of the scan, for an instance that is written as nearly all are: #12=IFCNAME(...); with at most
// a space after the equals sign, and with no comment, no line end and no doubled apostrophe. It declines any
// other, which the general scan then reads. The fuzzer holds the two against each other.
#pragma once

#include <utility>

#include "io/step/index.h"
#include "io/step/syntax.h"

namespace netbody::step {

/// Serves one thread.
class UsualInstanceScanner {
 public:
  explicit UsualInstanceScanner(std::string_view text) : text_(text.data()), text_end_(text_ + text.size()) {}

  /// Notes the instances that start from `at` and before `limit`, as far as it can, and gives the next token.
  const char* scan(const char* at, const char* limit, std::vector<Found>& found) {
#ifdef NETBODY_MAY_HAVE_AVX2
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2")) return scan_wide(at, limit, found);
#endif
    return scan_by<ScanStops>(at, limit, found);
  }

 private:
#ifdef NETBODY_MAY_HAVE_AVX2
  [[gnu::target("avx2,bmi,bmi2"), gnu::flatten]] const char* scan_wide(const char* at, const char* limit,
                                                                       std::vector<Found>& found) {
    return scan_by<WideScanStops>(at, limit, found);
  }
#endif

  template <class Stops>
  [[gnu::always_inline]] const char* scan_by(const char* at, const char* limit, std::vector<Found>& found) {
    for (Found one{}; at < limit && *at == '#'; found.push_back(one)) {
      // The processor does not look ahead into the next page by itself.
      constexpr std::ptrdiff_t kAhead = 2048, kLine = 64;
      if (text_end_ - at > kAhead) __builtin_prefetch(at + kAhead - kLine), __builtin_prefetch(at + kAhead);
      const char* const end = read_head(at, one) ? find_end<Stops>(at) : nullptr;
      if (end == nullptr) break;
      at = end + (end[1] == '\r' ? 2 : 1);
      at = at[0] == '\n' && at[1] == '#' ? at + 1 : skip_space(at);
    }
    return at;
  }

  /// From the # to the parenthesis. False if it declines.
  [[gnu::always_inline]] bool read_head(const char* start, Found& found) {
    const Digits id = leading_digits(start + 1);
    const char* const equals = start + 1 + id.count;
    if (id.count == 0 || *equals != '=') return false;
    const char* const name = equals + (equals[1] == ' ' ? 2 : 1);
    const unsigned length = std::countr_zero(stops_in_two_blocks<0, '('>(name));
    if (length < kShortestName || length > kLongestName) return false;

    // A file uses a few dozen names, each always in one spelling.
    const unsigned last = length - kShortestName;
    const std::array words{word_at(name), word_at(name + last / 3), word_at(name + last - last / 3),
                           word_at(name + last)};
    constexpr std::uint64_t kMixer = 0x9E3779B97F4A7C15U;
    KnownName& known = names_[((words[0] + std::rotl(words[3], 29) + length) * kMixer) >> (64 - kHashBits)];
    if (known.words[0] != words[0] || known.words[1] != words[1] || known.words[2] != words[2] ||
        known.words[3] != words[3] || known.length != length) [[unlikely]] {
      if (name[length] != '(' || skip_keyword(name) != name + length) return false;
      known = {words, length, schema::class_named({name, length})};
    }
    found = {id.value,
             Entry(start - text_, static_cast<std::uint8_t>(name + length - start), known.type, false)};
    return true;
  }

  /// The semicolon of an instance whose head is sound, or null. The search starts at the #, so that the
  /// processor need not wait for the head.
  template <class Stops>
  [[gnu::always_inline]] static const char* find_end(const char* at) {
    std::uint64_t stops = Stops::from(at) | std::uint64_t{Stops::from(at + 32)} << 32U;
    for (bool in_string = false;;) {
      // The first that this drops is the equals sign.
      for (stops &= stops - 1; stops == 0;
           stops = Stops::from(at) | std::uint64_t{Stops::from(at + 32)} << 32U)
        at += 64;
      const char* const stop = at + std::countr_zero(stops);
      if (*stop != '\'') {
        if (!in_string) return *stop == ';' ? stop : nullptr;
        if (*stop == 0) return nullptr;
      } else if (std::exchange(in_string, !in_string)) {
        if ((stop[1] != ',' && stop[1] != ')') || (stop[-1] == '\\' && stop[-2] == 'S')) return nullptr;
      }
    }
  }

  static constexpr unsigned kShortestName = 7, kLongestName = 31;
  static constexpr unsigned kHashBits = 8;

  /// A name and its parenthesis as four words, which overlap.
  struct KnownName {
    std::array<std::uint64_t, 4> words{};
    std::uint32_t length = 0;
    Class type = Class::Unknown;
  };

  const char* text_;
  const char* text_end_;
  std::array<KnownName, 1U << kHashBits> names_;
};

}  // namespace netbody::step
