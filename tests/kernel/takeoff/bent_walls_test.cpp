// Walls that bend in plan. All are 3 high.
#include <netbody/takeoff.h>

#include "tests/kernel/solids.h"

namespace netbody::test {
namespace {

using enum BaseQuantity;

constexpr double kPi = std::numbers::pi;

/// 5 long, with a return at each end that stands out by `leg`.
Element wall_with_returns(double thickness, double leg, double angle) {
  const double t = thickness, top = thickness + leg;
  return {.items = {
              prism(polygon({{0, 0}, {5, 0}, {5, top}, {5 - t, top}, {5 - t, t}, {t, t}, {t, top}, {0, top}}),
                    3, turned(angle, Vec3::UnitZ()))}};
}

TEST(BentWalls, AReturnIsALegFromTheThicknessOnHoweverTheWallIsTurned) {
  for (const double thickness : {0.1, 0.15, 0.3}) {
    for (const double angle : {0.0, 0.3, 1.0, 2.0, 4.0}) {
      for (const double share : {0.5, 0.99, 1.0, 1.01, 3.0}) {
        const Element wall = wall_with_returns(thickness, share * thickness, angle);
        const double length = share < 1 ? 5 : 5 + 2 * share * thickness;
        const BaseQuantities base = Surveyor().survey(wall, {.form = Form::Wall}).takeoff.base;
        EXPECT_NEAR(base.at(Length), length, 1e-9) << thickness << " " << angle << " " << share;
        EXPECT_NEAR(base.at(GrossSideArea), 3 * length, 1e-9);
      }
    }
  }
}

/// A wall of 0.2 round a circle of radius 3, or along the sides of a regular polygon round that circle.
/// Places on it are given in 24ths of a turn.
struct TowerWall {
  int sides;  ///< 0 for the circle.

  ShapePtr shape() const { return share({Extrusion{{Region{outline(3.1), {outline(2.9)}}}, Vec3(0, 0, 3)}}); }

  Curve outline(double radius) const {
    if (sides == 0) return {Arc{Vec3::Zero(), radius * Vec3::UnitX(), radius * Vec3::UnitY(), 0, 2 * kPi}};
    std::vector<Vec2> corners(sides);
    for (int i = 0; i < sides; ++i) corners[i] = radius / std::cos(kPi / sides) * towards(24.0 * i / sides);
    return polygon(corners);
  }

  /// Metres along its middle.
  double station(double place) const {
    if (sides == 0) return 3 * kPi * place / 12;
    const double side = std::floor(place * sides / 24), half = kPi / sides;
    return 3 * ((2 * side + 1) * std::tan(half) + std::tan(kPi * place / 12 - (2 * side + 1) * half));
  }

  /// The volume of a cut of 1 m is its area times the thickness, since its sides point to the centre.
  static ShapePtr cutter(double from, double to, double sill, double height = 1) {
    return prism(polygon({{0, 0}, 9 * towards(from), 9 * towards(to)}), height, moved({0, 0, sill}));
  }

  static Vec2 towards(double place) { return {std::cos(kPi * place / 12), std::sin(kPi * place / 12)}; }

  double margin() const { return sides == 0 ? 1e-3 : 1e-9; }  // As a share.
};

Takeoff survey_of(const Element& wall, double min_opening_area) {
  return Surveyor({}, {.min_opening_area = min_opening_area}).survey(wall, {.form = Form::Wall}).takeoff;
}

// The ring is unrolled from some place on it, which must not show.
class Ring : public testing::TestWithParam<int> {
 protected:
  const TowerWall tower_{GetParam()};
  const double side_ = 3 * tower_.station(24);

  double width(double from, double to) const { return tower_.station(to) - tower_.station(from); }
  void expect_close(double value, double truth) const { EXPECT_NEAR(value, truth, tower_.margin() * truth); }
};

TEST_P(Ring, AWindowHasItsSizeAnywhere) {
  for (int place = 0; place < 24; ++place) {
    SCOPED_TRACE(place);
    const Takeoff takeoff =
        survey_of(voided(tower_.shape(), {TowerWall::cutter(place - 0.5, place + 0.5, 1)}), 0);
    expect_close(takeoff.features[0].at(Width), width(place - 0.5, place + 0.5));
    expect_close(takeoff.features[0].at(Height), 1);
  }
}

TEST_P(Ring, AHoleIsFilledAnywhere) {
  for (int step = 0; step < 48; ++step) {
    SCOPED_TRACE(step);
    const double place = step / 2.0;
    const ShapePtr holed =
        combined(Operator::Difference, {tower_.shape(), TowerWall::cutter(place, place + 1, 1),
                                        TowerWall::cutter(place + 12, place + 13, 1.5)});
    const BaseQuantities base = survey_of({.items = {holed}}, 0).base;
    expect_close(base.at(GrossSideArea), side_);
    expect_close(base.at(GrossVolume), 0.2 * side_);
  }
}

TEST_P(Ring, TwoWindowsSideBySideAreOneAnywhere) {
  for (int place = 0; place < 24; ++place) {
    SCOPED_TRACE(place);
    const Element wall = voided(
        tower_.shape(), {TowerWall::cutter(place - 0.5, place, 1), TowerWall::cutter(place, place + 0.5, 1)});
    const double both = width(place - 0.5, place + 0.5);
    expect_close(survey_of(wall, 0.9 * both).base.at(SideAreaByRule), side_ - both);
    expect_close(survey_of(wall, 1.1 * both).base.at(SideAreaByRule), side_);
  }
}

// A doorway is a notch, which stays. Torn by the seam, its outline would go round the hole beside it.
TEST_P(Ring, ADoorwayAddsNothingToAHole) {
  for (int place = 0; place < 24; ++place) {
    SCOPED_TRACE(place);
    const ShapePtr holed =
        combined(Operator::Difference, {tower_.shape(), TowerWall::cutter(place - 0.5, place + 0.5, -1, 3.2),
                                        TowerWall::cutter(place + 3, place + 4, 1)});
    const double side = side_ - 2.2 * width(place - 0.5, place + 0.5);
    const BaseQuantities base = survey_of({.items = {holed}}, 0).base;
    expect_close(base.at(GrossSideArea), side);
    expect_close(base.at(GrossVolume), 0.2 * side);
  }
}

TEST_P(Ring, WindowsAllTheWayRoundLeaveTheAreaByRuleBlank) {
  std::vector<ShapePtr> windows(12);
  for (int i = 0; i < 12; ++i) windows[i] = TowerWall::cutter(2 * i, 2 * i + 3, 0.5 + i % 2, 0.5);
  const BaseQuantities base = survey_of(voided(tower_.shape(), windows), 2).base;
  EXPECT_FALSE(base.contains(SideAreaByRule));
  expect_close(base.at(NetSideArea), side_ * 3 / 4);
}

INSTANTIATE_TEST_SUITE_P(BentWalls, Ring, testing::Values(0, 4, 12));

}  // namespace
}  // namespace netbody::test
