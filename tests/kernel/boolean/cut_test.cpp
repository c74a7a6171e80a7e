// Cuts whose results follow from arithmetic, under each engine.
#include "tests/kernel/solids.h"

#include <random>

namespace netbody::test {
namespace {

using std::numbers::pi;

class Cut : public testing::TestWithParam<Engine> {
 protected:
  /// 4 x 1 x 3: volume 12, area 38.
  static ShapePtr wall() { return block({0, 0, 0}, {4, 1, 3}); }

  static NetBody run(const Element& element, Options options = {}) {
    options.engine = GetParam();
    NetBody body = resolve(element, options);
    EXPECT_NE(body.engine, GetParam() == Engine::Nef ? EnginePath::Clip : EnginePath::Nef);
    return body;
  }

  static NetBody from_wall(const std::vector<ShapePtr>& cutters) { return run(voided(wall(), cutters)); }
};

INSTANTIATE_TEST_SUITE_P(Engines, Cut, testing::Values(Engine::Auto, Engine::Nef),
                         [](const auto& test) { return test.param == Engine::Nef ? "Nef" : "Auto"; });

TEST_P(Cut, AWindowIsAHandle) {
  const NetBody body = from_wall({block({1, -1, 1}, {2, 2, 2})});
  expect_net(body, 11, 38 - 2 + 4, 1);
  EXPECT_NEAR(*body.quantities.gross_volume, 12, 1e-12);
  EXPECT_NEAR(*body.quantities.gross_surface_area, 38, 1e-12);
  EXPECT_EQ(body.quantities.genus_before_features, 0);
  EXPECT_EQ(body.features[0].outcome, Outcome::Cut);
  EXPECT_EQ(true_edges(*body.net[0].mesh).size(), 24);
}

TEST_P(Cut, APrismOfManySidesTakesItsShareOfAConvexHostAndOfOneThatIsNot) {
  constexpr int kSides = 48;
  std::vector<Vec2> corners(kSides);
  for (int i = 0; i < kSides; ++i)
    corners[i] = 0.4 * Vec2(std::cos(2 * pi * i / kSides), std::sin(2 * pi * i / kSides));
  const double section = kSides * 0.08 * std::sin(2 * pi / kSides),
               girth = kSides * 0.8 * std::sin(pi / kSides);
  const auto bore = [&](double x, double from, double to) {
    return prism(polygon(corners), to - from, moved({x, 0.5, from}));
  };
  // Right through, flush at both ends, a pocket, a cavity, and half of it in an end of the wall.
  expect_net(from_wall({bore(2, -1, 4)}), 12 - 3 * section, 38 - 2 * section + 3 * girth, 1);
  expect_net(from_wall({bore(2, 0, 3)}), 12 - 3 * section, 38 - 2 * section + 3 * girth, 1);
  expect_net(from_wall({bore(2, 2, 3)}), 12 - section, 38 + girth, 0);
  expect_net(from_wall({bore(2, 1, 2)}), 12 - section, 38 + 2 * section + girth, 0);
  expect_net(from_wall({bore(4, -1, 4)}), 12 - 1.5 * section, 38 - section - 2.4 + 1.5 * girth, 0);
  // Across a step in the host.
  const ShapePtr stepped = combined(Operator::Difference, {wall(), block({2, -1, 2}, {5, 2, 4})});
  expect_net(run(voided(stepped, {bore(2, -1, 4)})), 10 - 2.5 * section, 34 - 2 * section - 0.8 + 2.5 * girth,
             1);
}

TEST_P(Cut, ADoorIsNone) { expect_net(from_wall({block({1, 0, 0}, {2, 1, 2})}), 10, 38 - 4 - 1 + 5, 0); }

TEST_P(Cut, ACavityIsAShell) { expect_net(from_wall({block({1, 0.25, 1}, {2, 0.75, 2})}), 11.5, 38 + 4, 0); }

TEST_P(Cut, TwoPiecesHaveNoGenus) { expect_net(from_wall({block({1, -1, -1}, {2, 2, 4})}), 9, 14 + 22, 0); }

TEST_P(Cut, NothingMayBeLeft) {
  expect_net(from_wall({block({0, 0, 0}, {2, 1, 3}), block({2, 0, 0}, {4, 1, 3})}), 0, 0, 0);
}

TEST_P(Cut, WindowsCornerToCornerAreOneHandle) {
  expect_net(from_wall({block({1, 0, 0.5}, {2, 1, 1.5}), block({2, 0, 1.5}, {3, 1, 2.5})}), 10, 38 + 4, 1);
}

TEST_P(Cut, GroovesThatCrossAtTheirFloorsOpenAHole) {
  const NetBody body = from_wall({block({1, 0, 0}, {2, 0.5, 3}), block({0, 0.5, 1}, {4, 1, 2})});
  expect_net(body, 12 - 1.5 - 2, 38 + (3 - 1) + (4 - 1) - 2, 1);
}

TEST_P(Cut, ACutterThatOnlyTouchesMisses) {
  const NetBody body = from_wall({block({1, 1, 1}, {2, 2, 2}), block({9, 9, 9}, {10, 10, 10})});
  expect_net(body, 12, 38, 0);
  EXPECT_EQ(body.features[0].outcome, Outcome::Missed);
  EXPECT_EQ(body.features[1].outcome, Outcome::Missed);
}

TEST_P(Cut, ACutterThatRepeatsAClippingMisses) {
  const ShapePtr window = block({1, -1, 1}, {2, 2, 2});
  const ShapePtr host = combined(Operator::Difference, {block({0, 0, 0}, {4, 1, 3}), window});
  EXPECT_EQ(resolve(voided(host, {window}), {.engine = GetParam()}).features[0].outcome, Outcome::Missed);
}

TEST_P(Cut, ACutterWithinAnotherStillCuts) {
  const NetBody body = from_wall({block({1, 0, 1}, {3, 1, 2}), block({1.5, 0, 1.2}, {2, 1, 1.8})});
  expect_net(body, 10, 38 - 4 + 6, 1);
  EXPECT_EQ(body.features[1].outcome, Outcome::Cut);
}

TEST_P(Cut, ASkinWithinTheToleranceGoes) {
  expect_net(from_wall({block({1, 4e-6, 1}, {2, 1 - 4e-6, 2})}), 11, 40, 1);
  expect_net(from_wall({block({1, 0, 1}, {2 - 4e-6, 1, 2}), block({2, 0, 1}, {3, 1, 2})}), 10, 40, 1, 1e-4);
}

TEST_P(Cut, ASkinBeyondTheToleranceStays) {
  expect_net(from_wall({block({1, 0, 1}, {2, 0.999, 2})}), 12 - 0.999, 38 + 4 * 0.999, 0);
}

TEST_P(Cut, AnAskewCutterIsFlush) {
  const Transform askew = moved({1.5, 0.5, 0}) * turned(1e-5, Vec3::UnitZ());
  expect_net(from_wall({block({-0.5, -0.5, 1}, {0.5, 0.5, 2}, askew)}), 11, 40, 1, 1e-8);
}

TEST_P(Cut, AHugeAskewCutterIsFlushWhereItMeetsTheHost) {
  const Transform askew = moved({2, 0, 0}) * turned(2e-6, Vec3::UnitZ());
  expect_net(from_wall({block({-100, 0, 2}, {100, 5, 9}, askew)}), 8, 28, 0);
}

TEST_P(Cut, ASheetThinnerThanTheToleranceKeepsItsSides) {
  for (const double thickness : {3e-4, 1e-4, 2e-5}) {
    const Element sheet =
        voided(block({0, 0, 0}, {2, 2, thickness}), {block({0.5, 0.5, 0}, {1.5, 1.5, thickness})});
    expect_net(run(sheet, {.tolerance = 5e-4}), 3 * thickness, 6 + 12 * thickness, 1);
  }
}

TEST_P(Cut, ARoundHoleTangentToAFaceOpensIt) {
  const NetBody body = run(voided(block({0, 0, 0}, {0.7, 0.7, 1}), {cylinder(0.1, 1, moved({0.3, 0.6, 0}))}));
  ASSERT_EQ(body.status, Status::Ok);
  EXPECT_NEAR(*body.quantities.net_volume, 0.49 - 0.01 * pi, 1e-6);
  EXPECT_EQ(body.quantities.genus_after_features, 0);
}

TEST_P(Cut, AVoidThatRepeatsATangentClippingLeavesTheGrossBodyAsItIs) {
  const ShapePtr hole = cylinder(0.5, 4, moved({1.5, 0.5, -1}));
  const ShapePtr bored = combined(Operator::Difference, {block({0, 0, 0}, {4, 2, 3}), hole});

  EXPECT_EQ(run(voided(bored, {hole})).quantities.genus_before_features, 0);
}

TEST_P(Cut, AConcaveCutterLeavesItsNotch) {
  const ShapePtr u = prism(polygon({{1, 1}, {4, 1}, {4, 3}, {3, 3}, {3, 2}, {2, 2}, {2, 3}, {1, 3}}), 1);
  expect_net(run(voided(block({0, 0, 0}, {5, 4, 1}), {u})), 20 - 5, 2 * 15 + 18 + 12, 1);
}

TEST_P(Cut, AHollowCutterLeavesItsCore) {
  const ShapePtr hollow =
      combined(Operator::Difference, {block({1, 1, 1}, {4, 4, 4}), block({2, 2, 2}, {3, 3, 3})});
  expect_net(run(voided(block({0, 0, 0}, {5, 5, 5}), {hollow})), 125 - 27 + 1, 150 + 54 + 6, 0);
}

TEST_P(Cut, AHostMayTouchItself) {
  const Region region{polygon({{0, 0}, {4, 0}, {4, 4}, {0, 4}}),
                      {polygon({{1, 1}, {2, 1}, {2, 2}, {1, 2}}), polygon({{2, 2}, {3, 2}, {3, 3}, {2, 3}})}};
  const NetBody body = run(voided(share({Extrusion{{region}, {0, 0, 2}}}), {block({-1, -1, 1}, {5, 5, 3})}));
  EXPECT_NEAR(*body.quantities.net_volume, 14, 1e-9);
  EXPECT_NEAR(*body.quantities.net_surface_area, 28 + 16 + 8, 1e-9);
  EXPECT_EQ(body.quantities.genus_after_features, 1);
}

TEST_P(Cut, FourFacesMayMeetInAVertex) {
  const Faceted pyramid = faceted({{-1, -1, 0}, {1, -1, 0}, {1, 1, 0}, {-1, 1, 0}, {0.1, 0.3, 3}},
                                  {{3, 2, 1, 0}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}});
  const Transform tilt = turned(0.7, {1, 2, 3});
  const NetBody body = run(voided(share({pyramid, tilt}), {block({-2, -2, -1}, {2, 2, 1.5}, tilt)}));
  EXPECT_NEAR(*body.quantities.net_volume, 4.0 / 8, 1e-9);
}

TEST_P(Cut, AClippingBelongsToTheGrossBody) {
  const ShapePtr roof = share({HalfSpace{{0, 0, 3}, {-3, 0, -4}}});
  const NetBody body =
      run(voided(combined(Operator::Difference, {wall(), roof}), {block({0.5, 0, 0.5}, {1, 1, 1})}));
  EXPECT_NEAR(*body.quantities.gross_volume, 6, 1e-9);
  EXPECT_NEAR(*body.quantities.gross_surface_area, 12 + 12, 1e-9);
  expect_net(body, 5.75, 24 - 0.5 + 2, 1);
}

TEST_P(Cut, BoundedHalfSpacesThatAbutLeaveNoFin) {
  const auto above = [](double from, double to) {
    return share({HalfSpace{{0, 0, 2}, {0, 0, -1}, polygon({{from, 0}, {to, 0}, {to, 1}, {from, 1}})}});
  };
  expect_net(run({.items = {combined(Operator::Difference, {wall(), above(0, 2 - 1e-7), above(2, 4)})}}), 8,
             28, 0);
}

TEST_P(Cut, MapCoordinatesLoseNothing) {
  const Transform far = moved({4e6, 5e6, 0}) * turned(0.4, Vec3::UnitZ());
  expect_net(run(voided(block({0, 0, 0}, {4, 1, 3}, far), {block({1, 0, 1}, {2, 1, 2}, far)})), 11, 40, 1,
             1e-6);
}

TEST_P(Cut, ManyHolesAreAsManyHandles) {
  std::vector<ShapePtr> holes;
  for (int x = 0; x < 7; ++x) {
    for (int y = 0; y < 5; ++y)
      holes.push_back(block(Vec3(2 * x + 1, 2 * y + 1, 0), Vec3(2 * x + 2, 2 * y + 2, 1)));
  }
  expect_net(run(voided(block({0, 0, 0}, {15, 11, 1}), holes)), 165 - 35, 2 * 130 + 52 + 4 * 35, 35);
}

// A wall of 4 x 1 x 3 has a slot for each kind of gap. One below the tolerance closes, and
// a wider one is real.
TEST_P(Cut, GapsUpToThreeTolerancesCloseOrStay) {
  for (unsigned seed = 0; seed < (GetParam() == Engine::Nef ? 10 : 300); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    std::mt19937 random(seed);
    const auto uniform = [&] { return static_cast<double>(random()) / std::mt19937::max(); };
    const double tolerance = 1e-5 * std::pow(50, uniform());
    const std::array gaps{3 * tolerance * uniform(), 3 * tolerance * uniform(), 3 * tolerance * uniform()};
    const Transform at = turned(3 * uniform(), Vec3{uniform(), uniform(), 1});
    const Element element =
        voided(block({0, 0, 0}, {4, 1, 3}, at),
               {block({0.25, 0, 1}, {0.75, 1 - gaps[0], 2}, at),  // Leaves a skin.
                block({1, 0, gaps[1]}, {1.5, 1, 2}, at),          // Leaves a threshold.
                block({2, 0, 1}, {2.5 - gaps[2], 1, 2}, at),      // Leaves a pier beside the next.
                block({2.5, 0, 1}, {3, 1, 2}, at)});
    const auto real = [&](int i) { return gaps[i] > tolerance ? gaps[i] : 0; };
    const double skin = real(0), sill = real(1), pier = real(2);
    const double volume = 12 - 0.5 * (1 - skin) - 0.5 * (2 - sill) - (1 - pier);
    const double area = 38 + (skin > 0 ? 3 * (1 - skin) : 2) + (sill > 0 ? 3 - sill : 2) + (pier > 0 ? 4 : 2);
    expect_net(run(element, {.tolerance = tolerance}), volume, area,
               (skin > 0 ? 0 : 1) + (sill > 0 ? 1 : 0) + (pier > 0 ? 2 : 1));
  }
}

TEST(Fallback, NefTakesOverWhenTheShortcutDeclines) {
  const Element element = voided(block({0, 0, 0}, {4, 1, 3}), {block({1, -1, 1}, {2, 2, 2})});
  const NetBody body = resolve(element, {.limits = {.clip_tests = 10}});
  expect_net(body, 11, 40, 1);
  EXPECT_EQ(body.engine, EnginePath::Nef);
  EXPECT_EQ(body.features[0].outcome, Outcome::Cut);
  EXPECT_THAT(codes_of(body), testing::ElementsAre("nef_fallback"));
  EXPECT_THAT(body.notes, testing::ElementsAre(testing::HasSubstr("too intricate")));
  EXPECT_THAT(resolve(element, {.engine = Engine::Nef}).notes, testing::IsEmpty());
}

TEST(Fallback, WhereNefIsRefusedTooAClippedHostKeepsItsGrossBody) {
  const ShapePtr low = combined(Operator::Difference,
                                {block({0, 0, 0}, {4, 1, 3}), share({HalfSpace{{0, 0, 2}, {0, 0, -1}}})});
  const NetBody body = resolve(voided(low, {cylinder(0.2, 3, moved({1, 0.5, 0}))}),
                               {.limits = {.nef_triangles = 10, .clip_tests = 100}});
  EXPECT_EQ(body.status, Status::Partial);
  EXPECT_NEAR(body.quantities.gross_volume.value_or(0), 8, 1e-9);
  EXPECT_FALSE(body.quantities.net_volume);
  EXPECT_EQ(body.features[0].reason.value().code, "limit_exceeded");
}

TEST_P(Cut, AProjectionCountsOnceAndIsCutToo) {
  Element element = voided(wall(), {block({1, 0.5, 0}, {2, 2, 3}), block({-1, -1, 2}, {5, 3, 4})});
  element.features[0].kind = FeatureKind::Projection;
  const NetBody body = run(element);
  expect_net(body, 2 * 5, 2 * 5 + 2 * 12, 0);
  EXPECT_NEAR(*body.quantities.gross_volume, 12, 1e-9);
}

}  // namespace
}  // namespace netbody::test
