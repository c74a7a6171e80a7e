#include "kernel/boolean/clip/convex_cells.h"
#include "kernel/boolean/exact/evaluator.h"
#include "tests/kernel/boolean/operands.h"

namespace netbody::test {
namespace {

using Clip = Operands;

TEST_F(Clip, ConvexCellsMakeUpTheSolid) {
  const auto solids = snapped(
      {prism(polygon({{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}}), 1), block({5, 5, 5}, {6, 6, 6})});
  EXPECT_EQ(boolean::convex_cells(store, clipper, solids[1]).value().size(), 1);
  const auto cells = boolean::convex_cells(store, clipper, solids[0]).value();
  ASSERT_EQ(cells.size(), 2);
  EXPECT_DOUBLE_EQ(cells[0].box.volume() + cells[1].box.volume(), 3);
}

/// Corners on a circle. The one at `dent` lies nearer to the centre.
std::vector<Vec2> round_outline(int corners, int dent = -1) {
  std::vector<Vec2> outline;
  outline.reserve(corners);
  for (int i = 0; i < corners; ++i)
    outline.emplace_back(Eigen::Rotation2Dd(kFullTurn * i / corners) * Vec2(i == dent ? 0.9 : 1, 0));
  return outline;
}

TEST_F(Clip, ShowsARoundCutterConvexWithFewTests) {
  const auto solids = snapped(
      {prism(polygon(round_outline(40)), 1), prism(polygon(round_outline(40, 7)), 1, moved({5, 0, 0}))});
  const auto cells = boolean::convex_cells(store, clipper, solids[0], 240).value();
  ASSERT_EQ(cells.size(), 1);
  EXPECT_EQ(cells[0].sides.size(), 42);
  for (const boolean::OpenHalfSpace side : cells[0].sides)
    EXPECT_EQ(store.side(at(0, 0, 0.5), side.plane), side.side);
  EXPECT_FALSE(boolean::convex_cells(store, clipper, solids[1], 240));
  EXPECT_GT(boolean::convex_cells(store, clipper, solids[1]).value().size(), 1);
}

// Each corner of the two is convex, and together they have as many corners, edges and planes as one ball.
TEST_F(Clip, TwoRoundCuttersInOneMeshAreNotConvex) {
  const Curve outline = polygon(round_outline(40));
  auto both = exact({solid_of({prism(outline, 1), prism(outline, 1, moved({5, 0.3, 0}))})});
  EXPECT_FALSE(boolean::convex_cells(store, clipper, boolean::polyhedron_of(both[0], store, clipper), 480));
}

TEST_F(Clip, UnitesIntersectsAndSubtracts) {
  auto solids =
      exact({block({0, 0, 0}, {2, 2, 2}), block({1, 1, 1}, {4, 3, 3}), block({2, 0, 0}, {3, 1, 1})});
  const auto evaluator = boolean::make_clip_evaluator(store, 1000);
  const std::array all{evaluator->add(solids[0]), evaluator->add(solids[1]), evaluator->add(solids[2])};
  std::vector<bool> hits;
  EXPECT_DOUBLE_EQ(mesh::volume(evaluator->boundary(evaluator->unite(all)).mesh), 8 + 12 - 1 + 1);
  EXPECT_DOUBLE_EQ(mesh::volume(evaluator->boundary(evaluator->intersect(all[0], all[1])).mesh), 1);
  EXPECT_DOUBLE_EQ(
      mesh::volume(evaluator->boundary(evaluator->subtract(all[0], std::span(all).subspan(1), &hits)).mesh),
      7);
  EXPECT_THAT(hits, testing::ElementsAre(true, false));
}

}  // namespace
}  // namespace netbody::test
