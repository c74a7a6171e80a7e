#include "kernel/number/precise.h"

#include <gmock/gmock.h>
#include <gmpxx.h>

#include <random>

namespace netbody::test {
namespace {

using number::Precise;

TEST(Precise, IsNeverFartherFromTheTruthThanItSays) {
  std::mt19937_64 random(1);
  for (int round = 0; round < 500; ++round) {
    // Numbers that are nearly equal, so that their differences cancel.
    std::vector<std::pair<Precise, mpq_class>> values;
    for (int i = 0; i < 3; ++i) {
      const double value = 1.0 / 3 + std::ldexp(static_cast<double>(random() >> 11U), -53 - round % 55);
      values.emplace_back(Precise{value}, value);
    }
    for (int step = 0; step < 8; ++step) {
      const auto [a, true_a] = values[random() % values.size()];
      const auto [b, true_b] = values.back();
      const int kind = static_cast<int>(random() % (b.sign().value_or(0) != 0 ? 4 : 3));
      const Precise got = kind == 0 ? a + b : kind == 1 ? a - b : kind == 2 ? a * b : a / b;
      if (std::isinf(got.error)) break;
      const mpq_class truth = kind == 0   ? mpq_class(true_a + true_b)
                              : kind == 1 ? mpq_class(true_a - true_b)
                              : kind == 2 ? mpq_class(true_a * true_b)
                                          : mpq_class(true_a / true_b);
      ASSERT_LE(abs(truth - got.high - got.low), 1.001 * got.error) << round;
      ASSERT_EQ(got.sign().value_or(sgn(truth)), sgn(truth));
      values.emplace_back(got, truth);
    }
  }
}

TEST(Precise, TellsWhatDoublesCannot) {
  const Precise third = Precise{1} / Precise{3};
  EXPECT_EQ((third - Precise{1.0 / 3}).sign(), 1);
  EXPECT_EQ((Precise{6} / Precise{4} * Precise{2} - Precise{3}).sign(), 0);
  EXPECT_EQ((third * Precise{3} - Precise{1}).sign(), std::nullopt);
  EXPECT_EQ((Precise{1e-200} * Precise{1e-200}).sign(), std::nullopt);
}

}  // namespace
}  // namespace netbody::test
