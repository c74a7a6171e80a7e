#include "kernel/tessellate/brep/framed_patch.h"

#include <gmock/gmock.h>

#include "kernel/core/numeric.h"
#include "tests/kernel/tessellate/brep/builder.h"

namespace netbody::test {
namespace {

using tessellation::SiteChain;

class FramedPatch : public testing::Test {
 protected:
  static tessellation::GridAxis axis(int cells, bool wraps) {
    tessellation::GridAxis made{.wraps = wraps};
    for (int i = 0; i <= cells; ++i) made.lines.push_back(i * (wraps ? 2 * kPi : 0.5) / cells);
    return made;
  }

  /// Through corners that are given in cells, with `parts` chords from each to the next.
  SiteChain chain(const std::vector<Vec2>& corners, int parts) const {
    SiteChain sites;
    const auto add = [&](const Vec2& at) {
      sites.push_back({at, {{grid.front().to_parameter(at[0]), grid.back().to_parameter(at[1])}}});
    };
    for (std::size_t i = 1; i < corners.size(); ++i) {
      for (int k = 0; k < parts; ++k) add(corners[i - 1] + (corners[i] - corners[i - 1]) * k / parts);
    }
    add(corners.back());
    return sites;
  }

  /// In the parameter plane. Triangles that all run one way and have the domain's area tile it.
  std::optional<double> area_of(const std::vector<SiteChain>& chains) {
    points.clear();
    const auto patch = tessellation::fill_framed(chart, grid, chains, points);
    if (!patch) return std::nullopt;
    double area = 0;
    for (const auto& [a, b, c] : patch->triangles) {
      const double twice =
          cross(patch->nodes[b].uv - patch->nodes[a].uv, patch->nodes[c].uv - patch->nodes[a].uv);
      EXPECT_GT(twice, 0);
      area += twice / 2;
    }
    return area;
  }

  Chart chart{torus(3, 1), 1e-5};
  tessellation::Grid grid;
  std::vector<Vec3> points;
};

TEST_F(FramedPatch, TilesARectangleWhateverItsSamples) {
  for (const int rows : {2, 3, 6}) {
    grid = {axis(4, false), axis(rows, false)};
    for (const int parts : {3, 4, 9}) {
      const SiteChain loop = chain({{4, 0}, {4, rows}, {0, rows}, {0, 0}, {4, 0}}, parts);
      EXPECT_NEAR(area_of({loop}).value(), 0.25, 1e-12);
      EXPECT_EQ(points.size(), 3 * (rows - 1));
    }
  }
}

TEST_F(FramedPatch, TilesABandFromWhereverItsLoopsStart) {
  grid = {axis(8, true), axis(3, false)};
  EXPECT_NEAR(area_of({chain({{2.5, 0}, {10.5, 0}}, 11), chain({{-1, 3}, {-9, 3}}, 8)}).value(), kPi, 1e-12);
  EXPECT_EQ(points.size(), 8 * 2);
}

TEST_F(FramedPatch, DeclinesALoopThatLeavesTheFrameOrRunsBackward) {
  grid = {axis(4, false), axis(4, false)};
  EXPECT_FALSE(area_of({chain({{0, 0}, {4, 0}, {4, 3}, {3, 4}, {0, 4}, {0, 0}}, 1)}));
  EXPECT_FALSE(area_of({chain({{0, 0}, {0, 4}, {4, 4}, {4, 0}, {0, 0}}, 4)}));
  EXPECT_TRUE(points.empty());
}

}  // namespace
}  // namespace netbody::test
