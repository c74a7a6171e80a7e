// Sections, shadows, strips, panels and bars, on meshes whose measures follow from arithmetic.
#include "kernel/takeoff/bar.h"
#include "kernel/takeoff/envelope.h"
#include "kernel/takeoff/panel.h"
#include "kernel/takeoff/plane_union.h"
#include "tests/kernel/solids.h"

namespace netbody::test {
namespace {

class TakeoffGeometry : public testing::Test {
 protected:
  static constexpr double kTolerance = 1e-5;

  static std::vector<Part> parts_of(const ShapePtr& host, const std::vector<ShapePtr>& cutters = {}) {
    return resolve(voided(host, cutters)).net;
  }

  /// 5 by 0.4 by 3, with a window of 1 by 1 and a recess of 2 by 1 that is 0.1 deep.
  static Mesh wall() {
    return merge(parts_of(block({0, 0, 0}, {5, 0.4, 3}),
                          {block({1, -1, 1}, {2, 1, 2}), block({2.5, -1, 1}, {4.5, 0.1, 2})}));
  }

  /// 0.2 thick and 3 high, with legs of 4 and 3 outside.
  static ShapePtr corner_wall() {
    return prism(polygon({{0, 0}, {4, 0}, {4, 3}, {3.8, 3}, {3.8, 0.2}, {0, 0.2}}), 3);
  }

  WorkBudget work{Limits().work};
};

TEST_F(TakeoffGeometry, ASectionHasItsHoles) {
  const std::vector<takeoff::Loop> front = takeoff::section(wall(), 1, 0.05, work);
  EXPECT_EQ(front.size(), 3);
  EXPECT_NEAR(takeoff::area_of(front), 12, 1e-12);
  EXPECT_NEAR(takeoff::area_of(takeoff::section(wall(), 1, 0.2, work)), 14, 1e-12);
  EXPECT_THAT(takeoff::section(wall(), 1, 0.5, work), testing::IsEmpty());

  const std::vector<takeoff::Loop> outline = takeoff::outer_loops(front);
  ASSERT_EQ(outline.size(), 1);
  EXPECT_NEAR(takeoff::length_of(outline[0]), 16, 1e-12);
  EXPECT_EQ(takeoff::corners_of(outline[0], kTolerance).size(), 4);
  EXPECT_TRUE(takeoff::rectangle_sides(outline, Vec2::UnitY(), kTolerance).value().isApprox(Vec2(5, 3)));
}

TEST_F(TakeoffGeometry, AnOutlineWithANotchIsNoRectangle) {
  const auto plan = takeoff::section(merge(parts_of(corner_wall())), 2, 1, work);
  EXPECT_FALSE(takeoff::rectangle_sides(plan, Vec2::UnitX(), kTolerance));
}

TEST_F(TakeoffGeometry, AShadowShowsThroughHolesOnlyAndCountsOverlapOnce) {
  EXPECT_NEAR(takeoff::shadow(wall(), 1, work), 14, 1e-9);
  EXPECT_NEAR(takeoff::shadow(wall(), 2, work), 2, 1e-9);
  const Mesh steps =
      merge(resolve({.items = {block({0, 0, 0}, {2, 2, 1}), block({1, 1, 2}, {3, 3, 3})}}).net);
  EXPECT_NEAR(takeoff::shadow(steps, 2, work), 7, 1e-9);
}

TEST_F(TakeoffGeometry, AUnionInThePlaneHasItsHolesHoweverItIsTurned) {
  for (int step = 0; step < 200; ++step) {
    const Eigen::Rotation2Dd turn(step * 0.0317);
    std::vector<takeoff::PlaneEdge> edges;
    // Four bars of a frame, which touch along edges and overlap at a corner, and a fifth that crosses one.
    for (const auto& [x0, y0, x1, y1] : std::to_array<std::array<double, 4>>(
             {{0, 0, 5, 1}, {4, 1, 5, 4}, {0, 3, 4, 4}, {0, 0, 1, 3}, {2, -1, 3, 2}})) {
      const std::array corners{Vec2(x0, y0), Vec2(x1, y0), Vec2(x1, y1), Vec2(x0, y1)};
      for (std::size_t i = 0; i < 4; ++i) edges.push_back({turn * corners[i], turn * corners[(i + 1) % 4]});
    }
    const std::vector<takeoff::Loop> loops = takeoff::united_loops(edges, work),
                                     outer = takeoff::outer_loops(loops);
    ASSERT_EQ(loops.size(), 2) << step;
    EXPECT_NEAR(takeoff::area_of(loops), 16, 1e-7);
    EXPECT_NEAR(takeoff::length_of(outer.at(0)), 20, 1e-6);
  }
}

TEST_F(TakeoffGeometry, FacesAcrossAnAxisComeOutermostFirst) {
  const std::vector<takeoff::Face> faces = takeoff::faces_across(wall(), 1, -1);
  ASSERT_EQ(faces.size(), 2);
  EXPECT_NEAR(faces[0].area, 12, 1e-12);
  EXPECT_NEAR(faces[1].area, 2, 1e-12);
  EXPECT_NEAR(faces[1].level - faces[0].level, 0.1, 1e-12);
}

TEST_F(TakeoffGeometry, EachBandLosesOnlyWhatReachesIt) {
  const takeoff::Strip strip = takeoff::Strip::along_x(Box(Vec3::Zero(), Vec3(5, 0.4, 3)));
  EXPECT_NEAR(strip.volume(wall(), -1, 0.15, work), 12 * 0.1 + 14 * 0.05, 1e-12);
  EXPECT_NEAR(strip.volume(wall(), 0.15, 1, work), 14 * 0.25, 1e-12);
}

TEST_F(TakeoffGeometry, BandsAreMitredAtACorner) {
  const Mesh mesh = merge(parts_of(corner_wall()));
  const takeoff::Strip strip({{-1, 0.1}, {3.9, 0.1}, {3.9, 4}});
  EXPECT_NEAR(strip.volume(mesh, -0.2, 0, work), 3 * 0.1 * 6.9, 1e-12);
  EXPECT_NEAR(strip.volume(mesh, 0, 0.2, work), 3 * 0.1 * 6.7, 1e-12);
  const takeoff::Strip::Elevation inner = strip.cut(mesh, 0.05, work);
  EXPECT_NEAR(inner.area, 3 * 6.7, 1e-12);
  EXPECT_TRUE(inner.extent.sizes().isApprox(Vec2(6.7, 3)));
}

TEST_F(TakeoffGeometry, ABentPanelIsFoundOnlyWhereItHasOneThickness) {
  const auto bent = [&](const ShapePtr& shape) {
    return takeoff::bent_panel(parts_of(shape), Vec3::UnitZ(), kTolerance, work);
  };
  const takeoff::Panel panel = bent(corner_wall()).value();
  EXPECT_NEAR(panel.thickness(), 0.2, 1e-9);
  EXPECT_NEAR(panel.side_area(panel.gross, work), 3 * 6.8, 1e-3);
  EXPECT_FALSE(bent(prism(polygon({{0, 0}, {4, 0}, {4, 3}, {3.5, 3}, {3.5, 0.2}, {0, 0.2}}), 3)));
}

TEST_F(TakeoffGeometry, ATaperedPanelRunsStraightButIsNotConstant) {
  const auto flat = [&](const ShapePtr& shape) {
    return takeoff::flat_panel(parts_of(shape), Vec3::UnitY(), Vec3::UnitZ(), kTolerance, work);
  };
  const takeoff::Panel mitred = flat(prism(polygon({{0, 0}, {4, 0}, {3.8, 0.2}, {0, 0.2}}), 3));
  EXPECT_TRUE(mitred.constant);
  EXPECT_NEAR(mitred.thickness(), 0.2, 1e-12);
  // It is 0.3 thick at the foot, and 0.2 at the top.
  const takeoff::Panel tapered = flat(
      prism(polygon({{0, 0}, {0, 0.3}, {-3, 0.2}, {-3, 0}}), 4, turned(std::numbers::pi / 2, Vec3::UnitY())));
  EXPECT_FALSE(tapered.constant);
  EXPECT_TRUE(takeoff::runs_straight(tapered, work));
}

TEST_F(TakeoffGeometry, ABarIsMeasuredAlongItselfHoweverItIsTurned) {
  const Transform turn = turned(0.7, {1, 2, 3});
  const Mesh angle = merge(parts_of(
      prism(polygon({{0, 0}, {0.1, 0}, {0.1, 0.01}, {0.01, 0.01}, {0.01, 0.2}, {0, 0.2}}), 4, turn)));
  EXPECT_NEAR(std::abs(takeoff::main_axis(angle, work).dot(turn.linear().col(2))), 1, 1e-12);
  const takeoff::Bar bar = takeoff::straight_bar(angle, turn.linear().col(2), work).value();
  EXPECT_NEAR(bar.length, 4, 1e-9);
  EXPECT_NEAR(bar.section.value().area, 0.0029, 1e-9);
  EXPECT_NEAR(bar.side_area, 4 * 0.6, 1e-9);
  EXPECT_FALSE(takeoff::prism_along(angle, turn.linear().col(0), work));
}

TEST_F(TakeoffGeometry, AnEnvelopeFillsTheHolesAndNoMore) {
  const std::vector<Part> parts = parts_of(corner_wall(), {block({1, -1, 1}, {2, 1, 2})});
  const auto volume_of = [](const ShapePtr& shape) {
    return resolve({.items = {shape}}).quantities.net_volume.value();
  };
  EXPECT_NEAR(volume_of(takeoff::box_around(parts, work)), 4 * 3 * 3, 1e-9);
  EXPECT_NEAR(volume_of(takeoff::prism_around(parts, Vec3::UnitZ(), kTolerance, work)), 3 * 0.2 * 6.8, 1e-9);
}

}  // namespace
}  // namespace netbody::test
