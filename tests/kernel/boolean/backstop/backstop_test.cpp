#include "kernel/boolean/backstop/thin_places.h"
#include "tests/kernel/boolean/operands.h"

namespace netbody::test {
namespace {

std::vector<boolean::ThinPlace> find_thin_places(const HalfEdgeMesh& mesh, double tolerance,
                                                 bool with_cracks) {
  WorkBudget work(Limits().work);
  return boolean::find_thin_places(mesh, tolerance, with_cracks, work);
}

constexpr double kTolerance = 1e-4;

/// Cut at a tolerance so fine that whatever is thin stays.
HalfEdgeMesh left_of(const ShapePtr& host, const std::vector<ShapePtr>& cutters) {
  return mesh::linked({merge(resolve(voided(host, cutters), {.tolerance = 1e-8}).net)});
}

ShapePtr thin_wall() { return block({0, 0, 0}, {4, 0.2, 3}); }

/// Its tip runs up the wall, `gap` behind the face y = 0.2.
ShapePtr diamond(double gap) {
  return prism(polygon({{2, 0.2 - gap}, {1.9, 0.1}, {2, 0.02}, {2.1, 0.1}}), 5, moved({0, 0, -1}));
}

TEST(ThinPlaces, ASkinCountsOnlyBelowTheTolerance) {
  const auto places = [](double skin) {
    return find_thin_places(left_of(thin_wall(), {block({1, -1, 1}, {2, 0.2 - skin, 2})}), kTolerance, false);
  };
  EXPECT_THAT(places(1.1e-4), testing::IsEmpty());
  ASSERT_THAT(places(0.9e-4), testing::Not(testing::IsEmpty()));
  for (const boolean::ThinPlace& place : places(0.9e-4)) {
    EXPECT_NEAR(place.depth, 0.9e-4, 1e-12);
    EXPECT_NEAR(std::abs(place.across.y()), 1, 1e-12);
  }
}

TEST(ThinPlaces, ABridgeCountsOnlyBelowTheTolerance) {
  EXPECT_THAT(find_thin_places(left_of(thin_wall(), {diamond(1.1e-4)}), kTolerance, false),
              testing::IsEmpty());
  EXPECT_THAT(find_thin_places(left_of(thin_wall(), {diamond(0.9e-4)}), kTolerance, false),
              testing::Not(testing::IsEmpty()));
}

TEST(ThinPlaces, ANeedleCountsOnlyBelowTheTolerance) {
  const auto places = [](double side) {
    const Curve all_but_a_corner = polygon({{-1, 1 + side}, {1 + side, -1}, {1.5, 2}});
    return find_thin_places(left_of(thin_wall(), {prism(all_but_a_corner, 1, moved({0, 0, 1}))}), kTolerance,
                            false);
  };
  EXPECT_THAT(places(1e-3), testing::IsEmpty());
  EXPECT_THAT(places(1e-4), testing::Not(testing::IsEmpty()));
}

TEST(ThinPlaces, WedgesAndLedgesAreNotThin) {
  const ShapePtr wedge = prism(polygon({{-4, -0.2}, {8, 0.4}, {-4, 1}}), 5, moved({0, 0, -1}));
  const ShapePtr dent = block({1, -1, 1}, {2, 5e-5, 2});
  for (const ShapePtr& cutter : {wedge, dent})
    EXPECT_THAT(find_thin_places(left_of(thin_wall(), {cutter}), kTolerance, true), testing::IsEmpty());
}

TEST(ThinPlaces, CracksCountOnlyWhereAsked) {
  const HalfEdgeMesh cracked = left_of(thin_wall(), {block({2, -1, 1}, {2 + 5e-5, 1, 4})});
  EXPECT_THAT(find_thin_places(cracked, kTolerance, false), testing::IsEmpty());
  EXPECT_THAT(find_thin_places(cracked, kTolerance, true), testing::Not(testing::IsEmpty()));
}

TEST(Backstop, OpensABridgeInBothEngines) {
  const double side = std::hypot(0.1, 0.1) + std::hypot(0.1, 0.08);
  for (const Engine engine : {Engine::Auto, Engine::Nef}) {
    const NetBody body =
        resolve(voided(thin_wall(), {diamond(9e-5)}), {.engine = engine, .tolerance = kTolerance});
    expect_net(body, 2.4 - 3 * 0.018, 26.8 - 2 * 0.018 + 6 * side, 0, 1e-3);
    EXPECT_EQ(body.amendments.moved_faces, 1);
    ASSERT_THAT(codes_of(body), testing::ElementsAre("face_moved"));
    // The tip moves by 1.25 times the gap, and its faces stand at 45 degrees to that.
    EXPECT_THAT(body.notes[0], testing::HasSubstr("0.080 mm"));
  }
}

/// A ridge of 5 mm is all that is left of the wall, so opening the bridge would take 2% of it.
Element ridge_with_a_bridge() {
  const Curve tip = polygon({{2, 0.2 - 9e-5}, {1.9, 0.1}, {2.1, 0.1}});
  return voided(block({1.995, 0.195, 0}, {2.005, 0.2, 3}), {prism(tip, 5, moved({0, 0, -1}))});
}

TEST(Backstop, WithholdsAreaAndGenusRatherThanMoveTooMuchVolume) {
  for (const Engine engine : {Engine::Auto, Engine::Nef}) {
    const NetBody body = resolve(ridge_with_a_bridge(), {.engine = engine, .tolerance = kTolerance});
    EXPECT_EQ(body.status, Status::Partial);
    EXPECT_THAT(codes_of(body), testing::ElementsAre("thin_remnant"));
    const Quantities& found = body.quantities;
    EXPECT_FALSE(found.net_surface_area || found.genus_after_features);
    const double depth = 0.005 - 9e-5;
    EXPECT_NEAR(found.net_volume.value(), 3 * (5e-5 - depth * depth * 0.1 / (0.1 - 9e-5)), 1e-12);
    EXPECT_NEAR(found.gross_surface_area.value(), 0.0901, 1e-12);
    EXPECT_EQ(found.genus_before_features, 0);
  }
}

TEST(Backstop, ARemnantOfAClippingCostsTheGrossAreaAndGenusToo) {
  const Element ridge = ridge_with_a_bridge();
  const NetBody body =
      resolve({.items = {combined(Operator::Difference, {ridge.items[0], ridge.features[0].items[0]})}},
              {.tolerance = kTolerance});
  EXPECT_EQ(body.status, Status::Partial);
  EXPECT_THAT(codes_of(body), testing::ElementsAre("thin_remnant"));
  const Quantities& found = body.quantities;
  EXPECT_TRUE(found.gross_volume && found.net_volume);
  EXPECT_FALSE(found.gross_surface_area || found.net_surface_area || found.genus_before_features ||
               found.genus_after_features);
}

TEST(Backstop, ACleanCutIsNotAmended) {
  const NetBody body = resolve(voided(thin_wall(), {diamond(1.1e-4)}), {.tolerance = kTolerance});
  EXPECT_THAT(body.notes, testing::IsEmpty());
  EXPECT_EQ(body.amendments.moved_faces, 0);
  EXPECT_EQ(body.quantities.genus_after_features, 1);
}

TEST(Backstop, ClearsFacetsThatDifferWithoutMovingAFlatFace) {
  // The cutter is a cap of the ball itself, about another axis.
  using std::numbers::pi;
  const auto cap = [](double from, const Transform& position) {
    const Arc meridian{Vec3::Zero(), 0.4 * Vec3::UnitX(), 0.4 * Vec3::UnitY(), from, pi / 2 - from};
    const Vec3 rim(0.4 * std::cos(from), 0.4 * std::sin(from), 0);
    const Curve outline{meridian, Polyline{{{0, 0.4, 0}, {0, rim.y(), 0}, rim}}};
    return share({Revolution{{{outline}}, Vec3::Zero(), Vec3::UnitY(), 2 * pi}, position});
  };
  const NetBody body = resolve(voided(cap(0, Transform::Identity()), {cap(1, turned(0.3, Vec3::UnitX()))}));
  ASSERT_EQ(body.status, Status::Ok);
  const double height = 0.4 * (1 - std::sin(1.0));
  EXPECT_NEAR((*body.quantities.gross_volume - *body.quantities.net_volume) /
                  (pi * height * height * (0.4 - height / 3)),
              1, 3e-3);
  EXPECT_NEAR(*body.quantities.net_surface_area / (pi * (0.48 - height * height)), 1, 3e-3);
  EXPECT_EQ(body.quantities.genus_after_features, 0);
}

TEST(Backstop, JoinsNothingThatTouchesAlongAnEdge) {
  // A ring that two of its blocks close only edge to edge.
  const ShapePtr hook = prism(polygon({{0, 0}, {3, 0}, {3, 2}, {2, 2}, {2, 1}, {1, 1}, {1, 3}, {0, 3}}), 1);
  expect_net(resolve({.items = {combined(Operator::Union, {hook, block({1, 2, 0}, {2, 3, 1})})}}), 7, 14 + 16,
             0);
}

TEST(Backstop, LeavesTheHostsOwnThinPartsAlone) {
  const Curve necked = polygon({{0, 0}, {4, 0}, {4, 1}, {2.1, 1}, {2, 5e-5}, {1.9, 1}, {0, 1}});
  const Faceted solid = [&] {
    const Mesh mesh = merge(resolve({.items = {prism(necked, 1)}}).net);
    std::vector<std::vector<std::uint32_t>> faces;
    faces.reserve(mesh.triangles.size());
    for (const auto& [a, b, c] : mesh.triangles) faces.push_back({a, b, c});
    return faceted(mesh.vertices, faces);
  }();
  const NetBody body =
      resolve(voided(share({solid}), {block({0.4, 0.4, -1}, {0.6, 0.6, 2})}), {.tolerance = kTolerance});
  ASSERT_EQ(body.status, Status::Ok);
  EXPECT_NEAR(*body.quantities.net_volume, 4 - 0.1 * (1 - 5e-5) - 0.04, 1e-12);
  EXPECT_EQ(body.quantities.genus_after_features, 1);
}

}  // namespace
}  // namespace netbody::test
