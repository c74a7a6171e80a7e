// Lofted surfaces whose nearest points have closed forms.
#include "kernel/surface/lofted.h"

#include <gtest/gtest.h>

#include <numbers>

namespace netbody::test {
namespace {

/// Turns about the y axis by `angle`, in `cells` cells.
TrueRings turning_rings(double angle, int cells) {
  auto rings = std::make_shared<std::vector<TrueRing>>();
  for (int i = 0; i <= 2 * cells; ++i) {
    Eigen::Matrix3d map = Eigen::AngleAxisd(angle * i / (2 * cells), Vec3::UnitY()).toRotationMatrix();
    map.col(2).setZero();
    rings->push_back({map});
  }
  return rings;
}

TEST(LoftChart, FindsATorusFromAnywhereAndInAnyOrder) {
  const Arc tube{{5, 0, 0}, Vec3::UnitX(), Vec3::UnitY(), 0, 2 * std::numbers::pi};
  const LoftedSurface torus{turning_rings(5, 200), {tube, tube}, 1e-3};
  const Transform position(Eigen::Translation3d(100, 200, 300));
  LoftChart chart(torus, position);
  for (int i = 0; i < 200; ++i) {
    const double round = std::fmod(i * 1.7, 5), across = i * 2.3, height = 1e-3 * std::sin(i);
    const Eigen::AngleAxisd turn(round, Vec3::UnitY());
    const Vec3 normal = turn * Vec3(std::cos(across), std::sin(across), 0);
    const Offset offset = chart.offset(position * Vec3(turn * Vec3(5, 0, 0) + (1 + height) * normal));
    const double sense = offset.normal.dot(normal);
    EXPECT_NEAR(std::abs(sense), 1, 1e-8) << i;
    EXPECT_NEAR(sense * offset.distance, -height, 1e-6) << i;
    EXPECT_NEAR(sense * offset.curvature, 1 + std::cos(across) / (5 + std::cos(across)), 0.01) << i;
  }
}

TEST(LoftChart, IsExactOnATwistedQuadrilateral) {
  auto rings = std::make_shared<std::vector<TrueRing>>();
  for (const double share : {0.0, 0.5, 1.0}) rings->push_back({Vec3(1, 1, 10 * share).asDiagonal(), share});
  // The surface is y = x z / 50.
  const LoftedSurface saddle{
      rings, {Polyline{{{-3, 0, 0}, {3, 0, 0}}}, Polyline{{{-3, -0.6, 0}, {3, 0.6, 0}}}}, 1e-3};
  LoftChart chart(saddle, Transform::Identity());
  for (const auto& [x, z] : {std::pair(-3.0, 10.0), {2.0, 0.0}, {1.0, 7.0}}) {
    const Vec3 normal = Vec3(-z / 50, 1, -x / 50).normalized();
    const Offset offset = chart.offset(Vec3(x, x * z / 50, z) + 0.02 * normal);
    EXPECT_LT((offset.distance * offset.normal + 0.02 * normal).norm(), 1e-6);
  }
}

}  // namespace
}  // namespace netbody::test
