// The sizes to which the allocators round a block up: four for each doubling.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace netbody::platform {

inline constexpr std::size_t kGrain = 16;  ///< The alignment of every block.

/// The sizes are 1 to 8 grains, then 10, 12, 14, 16, 20 and so on.
constexpr unsigned class_of(std::size_t size) {
  const std::size_t last = (std::max<std::size_t>(size, 1) - 1) / kGrain;
  if (last < 8) return last;
  const unsigned shift = std::bit_width(last) - 3;
  return 4 * shift + (last >> shift);
}

inline constexpr std::size_t kLargestListed = 1U << 15U;

/// class_of() up to that size, from a table. Its branch would often be mispredicted.
inline unsigned listed_class_of(std::size_t size) {
  static constexpr auto kByGrains = [] {
    std::array<std::uint8_t, kLargestListed / kGrain + 1> classes{};
    for (std::size_t grains = 0; grains < classes.size(); ++grains)
      classes[grains] = class_of(grains * kGrain);
    return classes;
  }();
  return kByGrains[(size + kGrain - 1) / kGrain];
}

constexpr std::uint64_t size_of(unsigned size_class) {
  const unsigned shift = std::max(size_class / 4, 1U) - 1;
  return kGrain * (std::uint64_t{size_class - 4 * shift + 1} << shift);
}

static_assert(size_of(class_of(0)) == 16 && size_of(class_of(128)) == 128 && size_of(class_of(129)) == 160 &&
              size_of(class_of(257)) == 320 && size_of(class_of(UINT32_MAX)) == 1ULL << 32U);

}  // namespace netbody::platform
