#include "kernel/surface/chart.h"

#include <gtest/gtest.h>

#include "tests/kernel/tessellate/brep/builder.h"

namespace netbody::test {
namespace {

/// A point that stands off the surface along its normal must come back to its foot.
void expect_feet(const Surface& surface, bool directly) {
  const Chart chart(surface, 1e-5);
  EXPECT_EQ(chart.projects_directly(), directly);
  for (const double u : {0.0, 1.0, 3.0, 5.5}) {
    for (const double v : {0.1, 0.45, 0.9}) {
      const SurfacePoint foot = chart.at({u, v});
      const Vec3 point = foot.point + 1e-3 * foot.du.cross(foot.dv).normalized();
      EXPECT_LT((chart.at(chart.project(point)).point - foot.point).norm(), directly ? 1e-12 : 1e-6)
          << u << ' ' << v;
    }
  }
}

TEST(Chart, ProjectsDirectlyOntoTheRevolutionOfAMeridian) {
  expect_feet(torus(3, 1), true);
  expect_feet(sphere(2, Vec3(1, 2, 2) / 3), true);
  expect_feet(RevolvedSurface{{Polyline{{{1, 5, 0}, {1, 7, 3}}}}, {1, 5, -4}}, true);
  // A pointed dome: the centre of its arc lies across the axis, and the arc runs backward.
  expect_feet(RevolvedSurface{{Arc{{-1, 0, 0}, {2, 0, 0}, {0, 0, 2}, kPi / 3, -kPi / 3}}}, true);
}

TEST(Chart, SearchesOnOtherRevolutions) {
  expect_feet(torus(1, 2), false);  // Its circle crosses the axis.
  expect_feet(RevolvedSurface{{Polyline{{{1, -1, 0}, {1, 1, 2}}}}}, false);
  expect_feet(RevolvedSurface{{Polyline{{{-1, 0, 0}, {2, 0, 2}}}}}, false);
  expect_feet(RevolvedSurface{{Arc{{5, 0, 0}, {2, 0, 0}, {0, 0, 1}, 0, 2 * kPi}}}, false);
}

}  // namespace
}  // namespace netbody::test
