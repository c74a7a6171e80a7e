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

  /// Notes the instance whose # is at `start`, and gives its semicolon. Null if it declines.
  [[gnu::always_inline]] const char* scan(const char* start, Found& found) {
    // One mask shows the equals sign and mostly the end, so the next instance need not wait for this one's
    // head.
    const auto stops_from = [start](unsigned at) {
      return std::uint64_t{stops_in_block<'\r', ';', '\'', '/', '='>(start + at)} << at;
    };
    std::uint64_t stops = stops_from(0) | stops_from(16) | stops_from(32) | stops_from(48);
    const Digits id = leading_digits(start + 1);
    const char* const equals = start + 1 + id.count;
    if (id.count == 0 || *equals != '=') return nullptr;
    stops &= stops - 1;

    const char* const name = equals + (equals[1] == ' ' ? 2 : 1);
    const char* const open = find_stop<'/', ';', '=', '\\'>(name);
    if (*open != '(' || open == name) return nullptr;

    const char* end = stops != 0 ? start + std::countr_zero(stops) : next_stop(start + 64);
    while (*end == '\'') {
      end = find_any<'\''>(end + 1);
      if (*end == 0 || (end[1] != ',' && end[1] != ')') || (end[-1] == '\\' && end[-2] == 'S'))
        return nullptr;
      end = next_stop(end + 1);
    }
    if (*end != ';') return nullptr;
    found = {id.value, Entry(start - text_, open - start, class_of(name, open - name), false)};
    return end;
  }

 private:
  /// A name of 8 to 32 characters as four words, which overlap.
  struct KnownName {
    std::array<std::uint64_t, 4> words{};
    std::uint32_t length = 0;
    Class type = Class::Unknown;
  };

  static constexpr unsigned kHashBits = 7;

  [[gnu::always_inline]] static const char* next_stop(const char* at) {
    return find_stop<'\r', ';', '\'', '/', '='>(at);
  }

  /// A file uses a few dozen names, each always in one spelling.
  [[gnu::always_inline]] Class class_of(const char* name, std::size_t length) {
    if (length < 8 || length > 32) return schema::class_named({name, length});
    const std::size_t last = length - 8;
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
