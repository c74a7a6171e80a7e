#include "kernel/tessellate/brep/fit.h"

#include <gtest/gtest.h>

#include "kernel/tessellate/brep/framed_patch.h"
#include "tests/kernel/tessellate/brep/builder.h"

namespace netbody::test {
namespace {

struct FittedTorus {
  static constexpr int kCells = 32;
  static constexpr double kVolume = 2 * kPi * kPi * 3;

  /// Every third line of u is moved by `shift` cells.
  FittedTorus(double shift, bool knows_columns) {
    const Chart chart(torus(3, 1), 1e-5);
    tessellation::Grid grid{{{.wraps = true}, {.wraps = true}}};
    for (int i = 0; i <= kCells; ++i) {
      grid[0].lines.push_back((i + (i % 3 == 1 ? shift : 0)) * 2 * kPi / kCells);
      grid[1].lines.push_back(static_cast<double>(i) / kCells);
    }
    tessellation::Patch patch = tessellation::fill_framed(chart, grid, {}, points).value();
    if (!knows_columns) patch.column = 0;
    deviation = tessellation::fit_to_surface(chart, patch, 0, points);
    for (const auto& [a, b, c] : patch.triangles) {
      const auto at = [&](std::uint32_t node) { return points[patch.nodes[node].vertex]; };
      volume += at(a).dot(at(b).cross(at(c))) / 6;
    }
  }

  std::vector<Vec3> points;
  Deviation deviation;
  double volume = 0;
};

// The rule is exact for quadratics, so what it leaves goes with the fourth power of the step.
TEST(FitToSurface, GivesATorusItsVolume) {
  for (const double shift : {0.0, 0.2})
    EXPECT_NEAR(FittedTorus(shift, true).volume / FittedTorus::kVolume, 1,
                std::pow(2 * kPi / FittedTorus::kCells, 4) / 100);
}

TEST(FitToSurface, TakesOneColumnForAnotherOnlyIfTheyAreAlike) {
  for (const double shift : {0.0, 1e-4, 0.2}) {
    const FittedTorus turned(shift, true), sampled(shift, false);
    EXPECT_NEAR(turned.deviation.area / sampled.deviation.area, 1, 1e-9);
    for (std::size_t i = 0; i < turned.points.size(); ++i)
      ASSERT_LT((turned.points[i] - sampled.points[i]).norm(), 1e-12);
  }
}

}  // namespace
}  // namespace netbody::test
