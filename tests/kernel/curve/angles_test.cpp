#include "kernel/curve/angles.h"

#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include <numbers>
#include <random>

namespace netbody::test {
namespace {

constexpr double kUlp = std::numeric_limits<double>::epsilon();

TEST(TurnBy, AgreesWithTheLibrary) {
  std::mt19937 random(1);
  for (const double range : {1e-9, 1.0, 7.0, 1e6, 1e18}) {
    for (int i = 0; i < 5000; ++i) {
      const double angle = std::uniform_real_distribution(-range, range)(random);
      ASSERT_NEAR(turn_by(angle)[0], std::cos(angle), 1.5 * kUlp) << angle;
      ASSERT_NEAR(turn_by(angle)[1], std::sin(angle), 1.5 * kUlp * std::min(1.0, std::abs(angle))) << angle;
    }
  }
  EXPECT_TRUE(turn_by(NAN).hasNaN());
}

TEST(TurnBy, ReachesTheAxesAtWholeQuarters) {
  EXPECT_EQ(turn_by(0), Vec2(1, 0));
  for (int quarters = -8; quarters <= 8; ++quarters)
    EXPECT_EQ(turn_by(quarters * std::numbers::pi / 2).cwiseAbs().maxCoeff(), 1);
}

TEST(AngleOf, AgreesWithTheLibrary) {
  std::mt19937 random(2);
  std::uniform_real_distribution<double> coordinate(-1, 1);
  for (const double stretch : {1e-12, 0.1, 1.0, 1e12}) {
    for (int i = 0; i < 5000; ++i) {
      const double x = coordinate(random), y = stretch * coordinate(random);
      ASSERT_NEAR(angle_of(x, y), std::atan2(y, x), 4 * kUlp * std::abs(std::atan2(y, x))) << x << ' ' << y;
    }
  }
  for (const double x : {-HUGE_VAL, -1.0, -0.0, 0.0, 1.0, HUGE_VAL}) {
    for (const double y : {-HUGE_VAL, -1.0, -0.0, 0.0, 1.0, HUGE_VAL})
      EXPECT_DOUBLE_EQ(angle_of(x, y), std::atan2(y, x));
  }
  EXPECT_TRUE(std::isnan(angle_of(1, NAN)));
}

}  // namespace
}  // namespace netbody::test
