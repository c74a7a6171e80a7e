#include "io/export/text.h"

#include <gtest/gtest.h>

#include <cmath>
#include <cstdio>
#include <random>

namespace netbody::output {
namespace {

TEST(Decimal, IsWhatTheCLibraryPrints) {
  std::mt19937_64 random(5);
  for (int round = 0; round < 200'000; ++round) {
    // Up to 14 digits, so that there are trailing zeros, ties and powers of ten too.
    const auto digits =
        static_cast<double>(1 + random() % static_cast<std::uint64_t>(std::pow(10, round % 15)));
    const double size = digits / std::pow(10, random() % 20);
    for (const double value : {size, -size, std::nextafter(size, 0)}) {
      DecimalRoom expected{};
      std::snprintf(expected.data(), expected.size(), "%.12g", value);
      ASSERT_EQ(decimal(value), expected.data());
    }
  }
}

}  // namespace
}  // namespace netbody::output
