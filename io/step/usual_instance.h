// The shortcut of the scan, for an instance that is written as nearly all are: #12=IFCNAME(...); with at most
// a space after the equals sign, and with no comment, no line end and no doubled apostrophe. It declines any
// other, which the general scan then reads. The fuzzer holds the two against each other.
#pragma once

#include "io/step/index.h"
#include "io/step/syntax.h"

namespace netbody::step {

/// Serves one thread.
class UsualInstanceScanner {
 public:
  explicit UsualInstanceScanner(const char* text) : text_(text) {}

  /// Notes the instances that start from `at` and before `limit`, as far as it can, and gives the next token.
  const char* scan(const char* at, const char* limit, std::vector<Found>& found) {
#ifdef NETBODY_MAY_HAVE_AVX2
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2")) return scan_wide(at, limit, found);
#endif
    return scan_by<TwoBlocks>(at, limit, found);
  }

 private:
#ifdef NETBODY_MAY_HAVE_AVX2
  [[gnu::target("avx2,bmi,bmi2"), gnu::flatten]] const char* scan_wide(const char* at, const char* limit,
                                                                       std::vector<Found>& found) {
    return scan_by<WideBlock>(at, limit, found);
  }
#endif

  template <class Blocks>
  [[gnu::always_inline]] const char* scan_by(const char* at, const char* limit, std::vector<Found>& found) {
    for (Found one{}; at < limit && *at == '#'; found.push_back(one)) {
      const char* const end = scan_one<Blocks>(at, one);
      if (end == nullptr) break;
      at = end + (end[1] == '\r' ? 2 : 1);
      at = at[0] == '\n' && at[1] == '#' ? at + 1 : skip_space(at);
    }
    return at;
  }

  /// Gives the semicolon of the instance whose # is at `start`. Null if it declines.
  template <class Blocks>
  [[gnu::always_inline]] const char* scan_one(const char* start, Found& found) {
    // One mask shows the equals sign and mostly the end, so the next instance need not wait for this one's
    // head.
    std::uint64_t stops = Blocks::template stops<'\r', ';', '\'', '/', '='>(start) |
                          std::uint64_t{Blocks::template stops<'\r', ';', '\'', '/', '='>(start + 32)} << 32U;
    const Digits id = leading_digits(start + 1);
    const char* const equals = start + 1 + id.count;
    if (id.count == 0 || *equals != '=') return nullptr;
    stops &= stops - 1;

    const char* const name = equals + (equals[1] == ' ' ? 2 : 1);
    const char* const open = find_stop_by<Blocks, '/', ';', '=', '\\'>(name);
    if (*open != '(' || open == name) return nullptr;

    const char* end = stops != 0 ? start + std::countr_zero(stops) : next_stop<Blocks>(start + 64);
    while (*end == '\'') {
      end = find_stop_by<Blocks, 0, '\''>(end + 1);
      if (*end == 0 || (end[1] != ',' && end[1] != ')') || (end[-1] == '\\' && end[-2] == 'S'))
        return nullptr;
      end = next_stop<Blocks>(end + 1);
    }
    if (*end != ';') return nullptr;
    found = {id.value, Entry(start - text_, open - start, class_of(name, open - name), false)};
    return end;
  }

  /// A name with its parenthesis, of 8 to 32 characters, as four words, which overlap.
  struct KnownName {
    std::array<std::uint64_t, 4> words{};
    std::uint32_t length = 0;
    Class type = Class::Unknown;
  };

  static constexpr unsigned kHashBits = 8;

  template <class Blocks>
  [[gnu::always_inline]] static const char* next_stop(const char* at) {
    return find_stop_by<Blocks, '\r', ';', '\'', '/', '='>(at);
  }

  /// A file uses a few dozen names, each always in one spelling.
  [[gnu::always_inline]] Class class_of(const char* name, std::size_t length) {
    if (length < 7 || length > 31) return schema::class_named({name, length});
    const std::size_t last = length - 7;
    const std::array words{word_at(name), word_at(name + std::min<std::size_t>(8, last)),
                           word_at(name + std::min<std::size_t>(16, last)), word_at(name + last)};
    constexpr std::uint64_t kMixer = 0x9E3779B97F4A7C15U;
    KnownName& known = names_[((words[0] + std::rotl(words[3], 29) + length) * kMixer) >> (64 - kHashBits)];
    const auto difference = [&](int i) { return known.words[i] ^ words[i]; };
    if ((difference(0) | difference(1) | difference(2) | difference(3) | (known.length ^ length)) != 0)
        [[unlikely]]
      known = {words, static_cast<std::uint32_t>(length), schema::class_named({name, length})};
    return known.type;
  }

  const char* text_;
  std::array<KnownName, 1U << kHashBits> names_;
};

}  // namespace netbody::step
