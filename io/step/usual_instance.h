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
    if (WideScanBlock::is_available()) return scan_wide(at, limit, found);
#endif
    return scan_by<ScanBlock>(at, limit, found);
  }

 private:
  static constexpr std::size_t kBlock = 32, kShortestRest = 8;
  static constexpr unsigned kHashBits = 9;

  /// What follows an instance's number, such as "= IFCWALL(".
  struct alignas(2 * kBlock) Head {
    std::array<char, 2 * kBlock - sizeof(Class)> rest;  ///< With whatever followed the parenthesis.
    Class type;
  };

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
      at = end + 1;
      // A branch, since a file keeps to one kind of line end, and the next instance need not wait for it.
      if (__builtin_expect_with_probability(*at == '\r' ? 1 : 0, 0, 0.999) != 0) ++at;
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
    const Digits id = leading_digits(start + 1);
    const char* const rest = start + 1 + id.count;
    const std::size_t open =
        std::countr_zero(Block::opens(start) | std::uint64_t{Block::opens(start + kBlock)} << kBlock);
    const std::size_t length = open - 1 - id.count;
    if (id.count == 0 || length < kShortestRest || open == 2 * kBlock) return false;

    // A file uses a few dozen names, each always in one spelling.
    constexpr std::uint64_t kMixer = 0x9E3779B97F4A7C15U;
    Head& known = heads_[((word_at(start + open - 8) + length) * kMixer) >> (64 - kHashBits)];
    std::size_t same = std::countr_one(Block::same(rest, known.rest.data()));
    if (length >= kBlock && same == kBlock) [[unlikely]]
      same += std::countr_one(Block::same(rest + kBlock, reinterpret_cast<const char*>(&known) + kBlock));
    if (same <= length && !learn_head(rest, length, known)) [[unlikely]]
      return false;
    found = {id.value, Entry(start - text_, static_cast<std::uint8_t>(open), known.type, false)};
    return true;
  }

  /// False unless the text is an equals sign, a name, and after `length` characters a parenthesis.
  [[gnu::cold, gnu::noinline]] static bool learn_head(const char* rest, std::size_t length, Head& head) {
    const char* const equals = value_after(rest - 1);
    if (*equals != '=' || rest[length] != '(') return false;
    const char *const name = value_after(equals), *const name_end = skip_keyword(name);
    if (value_after(name_end - 1) != rest + length) return false;
    std::memcpy(head.rest.data(), rest, head.rest.size());
    head.type = schema::class_named({name, name_end});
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

  std::vector<Head> heads_ = std::vector<Head>(1U << kHashBits);  ///< On the stack each page would fault.
  std::array<Found, 128> batch_{};
  const char* text_;
  const char* text_end_;
};

}  // namespace netbody::step
