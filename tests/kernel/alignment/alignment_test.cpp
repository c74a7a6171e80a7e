// Each kind of curve against a closed form or a power series.
#include <gmock/gmock.h>
#include <netbody/alignment.h>
#include <netbody/curve_operations.h>

#include <cmath>
#include <complex>
#include <numbers>

namespace netbody {
namespace {

using testing::HasSubstr;
constexpr double kPi = std::numbers::pi;

Transform frame(const Alignment& alignment, const LinearPosition& position) {
  const Result<Transform> result = alignment.frame_at(position);
  EXPECT_EQ(result.error(), "");
  return result ? *result : Transform::Identity();
}

void expect_at(const Alignment& alignment, const LinearPosition& position, const Vec3& point,
               double within = 1e-9) {
  EXPECT_LT((frame(alignment, position).translation() - point).norm(), within)
      << frame(alignment, position).translation().transpose() << " at " << position.distance;
}

double heading(const Alignment& alignment, double distance) {
  const Vec3 tangent = frame(alignment, {distance}).linear().col(0);
  return std::atan2(tangent.y(), tangent.x());
}

Alignment straight(double length) { return Alignment::in_plan({{.id = 1, .length = length}}); }

/// The end of the spiral with heading c s^n, by the series of the exponential.
Vec3 by_series(double c, int n, double s) {
  std::complex<double> sum = 0, term = s;
  for (int k = 0; k < 40; ++k, term *= std::complex(0.0, c * std::pow(s, n)) / static_cast<double>(k))
    sum += term / (n * k + 1.0);
  return {sum.real(), sum.imag(), 0};
}

TEST(Plan, LinesAndArcsStartAtTheirPlacementsWhicheverWayTheyRun) {
  const Alignment plan = Alignment::in_plan(
      {{.length = 10, .origin = {5, 5}, .direction = {0, 2}},
       {.parent = Spiral{{0.01}}, .start = 77, .length = -50 * kPi, .origin = {5, 15}, .direction = {0, 1}},
       {.length = 0}});
  EXPECT_NEAR(plan.length(), 10 + 50 * kPi, 1e-12);
  expect_at(plan, {4, {1, 2, 3}}, {3, 10, 3});
  expect_at(plan, {plan.length()}, {105, 115, 0});
  EXPECT_THAT(plan.gaps(0, plan.length()), testing::IsEmpty());
}

TEST(Plan, EachPowerOfASpiralFollowsItsSeries) {
  for (int n = 1; n < 8; ++n) {
    Spiral spiral;
    spiral.terms[n] = -std::pow(60.0, -n - 1);
    const Alignment plan = Alignment::in_plan({{.parent = spiral, .length = 80}});
    for (const double s : {0.0, 13.0, 80.0})
      expect_at(plan, {s}, by_series(spiral.terms[n] / (n + 1), n + 1, s));
  }
}

TEST(Plan, AClothoidThatEndsStraightIsTheMirrorOfOneThatStartsSo) {
  const Alignment plan = Alignment::in_plan({{.parent = Spiral{{0, -1e-4}}, .start = -100, .length = 100}});
  const Vec3 end = by_series(0.5e-4, 2, 100);
  expect_at(plan, {100}, Eigen::AngleAxisd(0.5, Vec3::UnitZ()) * Vec3(end.x(), -end.y(), 0));
}

TEST(Plan, CosineAndSineSpiralsEndWhereBesselFunctionsSay) {
  // The mean of exp(i a sin t) over whole and half turns is J0(a) in its real part.
  const Alignment cosine =
      Alignment::in_plan({{.parent = Spiral{.cosine = 0.02, .period = 100}, .length = 100}});
  EXPECT_NEAR(frame(cosine, {100}).translation().x(), 100 * std::cyl_bessel_j(0, 2 / kPi), 1e-9);
  EXPECT_NEAR(heading(cosine, 50), 2 / kPi, 1e-12);
  const Alignment sine = Alignment::in_plan({{.parent = Spiral{.sine = 0.02, .period = 100}, .length = 100}});
  expect_at(sine, {100}, 100 * std::cyl_bessel_j(0, 1 / kPi) * Vec3(std::cos(1 / kPi), std::sin(1 / kPi), 0));
}

/// Of y = x^2 / 200, from 0 to x.
double parabola_length(double x) { return 50 * (x / 100 * std::hypot(1, x / 100) + std::asinh(x / 100)); }

TEST(Plan, APolynomialIsTrimmedByItsLength) {
  const PolynomialCurve parabola{{3, 2}, {7, 0, 0.02}};
  EXPECT_NEAR(parabola.length_to(20), parabola_length(40), 1e-9);
  const Alignment plan = Alignment::in_plan(
      {{.parent = parabola, .start = parabola_length(-20), .length = 120, .direction = {1, -0.2}}});
  expect_at(plan, {parabola_length(60) - parabola_length(-20)}, {80, 18 - 2, 0}, 1e-8);
}

TEST(Gradient, DistanceIsInPlanAndOffsetsAreSquareToTheSlope) {
  const Alignment road = straight(200).with_gradient(
      {{.length = 50, .origin = {0, 10}, .direction = {4, 3}},
       {.parent = Spiral{{0.01}}, .length = -100 * std::asin(0.6), .origin = {40, 40}, .direction = {4, 3}},
       {.parent = PolynomialCurve{{0, 1}, {0, 0, 0.005}},
        .length = parabola_length(100),
        .origin = {100, 60}}});
  expect_at(road, {20, {0, 1, 5}}, {17, 1, 29});
  expect_at(road, {.distance = 20, .offset = {0, 1, 5}, .level_offset = true}, {20, 1, 30});
  expect_at(road, {72}, {72, 0, -40 + 96}, 1e-8);
  expect_at(road, {200}, {200, 0, 110}, 1e-8);
  EXPECT_THAT(road.gaps(0, 200), testing::IsEmpty());
  expect_at(road.measured(false), {25}, {20, 0, 25});
}

TEST(Cant, TakesItsSizeFromItsEndsAndItsShapeFromItsSpiral) {
  for (const double scale : {1.0, 1e-6}) {
    const Spiral bloss{{0, 0, 3e-4 * scale, -2e-6 * scale}};
    const Alignment track =
        straight(200).with_cant({{.distance = 50, .length = 100, .blend = bloss, .last = {0.08, 0.1}}});
    const double share = 3.0 / 16 - 2.0 / 64;
    expect_at(track, {75, {0, 1, 0}}, {75, std::cos(0.1 * share), 0.08 * share + std::sin(0.1 * share)});
    expect_at(track, {20, {0, 1, 0}}, {20, 1, 0});
    EXPECT_THAT(track.frame_at({160}).error(), HasSubstr("beyond segment"));
  }
}

TEST(Offset, HasItsOwnLengthAndHoldsBeyondItsLastValue) {
  const Alignment arc = Alignment::in_plan({{.parent = Spiral{{0.01}}, .length = 50 * kPi}});
  const Alignment inner = arc.offset_by({{30, {0, 20, 1}}});
  EXPECT_NEAR(inner.length(), 40 * kPi, 1e-4);
  expect_at(inner, {20 * kPi}, {80 * std::sqrt(0.5), 100 - 80 * std::sqrt(0.5), 1}, 1e-4);
  const Alignment taper = straight(100).offset_by({{10, {0, 0, 0}}, {50, {0, 30, 0}}});
  expect_at(taper, {35, {0, 5, 0}}, {27, 19, 0});
  expect_at(taper, {70}, {60, 30, 0});
}

TEST(Path, AtAKinkTheEarlierEdgeHolds) {
  const Alignment path = Alignment::along({Polyline{{{0, 0, 0}, {4, 0, 0}, {4, 4, 3}}}});
  expect_at(path, {4, {0, 1, 0}}, {4, 1, 0});
  expect_at(path, {9, {0, 1, 0}}, {3, 4, 3});
  EXPECT_THAT(path.frame_at({9.01}).error(), HasSubstr("9.000 m long"));
}

TEST(BadAlignment, SpoilsOnlyItsBadPartAndNamesTheSegment) {
  const Alignment plan = Alignment::in_plan({{.id = 1, .length = 10},
                                             {.id = 2, .length = 10, .fault = "unknown"},
                                             {.id = 3, .length = 10, .origin = {20, 0}},
                                             {.id = 4, .length = 10, .origin = {30, 2}},
                                             {.id = 5, .length = 0}});
  for (const double distance : {5.0, 10.0, 20.0, 25.0}) expect_at(plan, {distance}, {distance, 0, 0});
  EXPECT_THAT(plan.frame_at({15}).error(), HasSubstr("on segment #2, which cannot be used: unknown"));
  EXPECT_THAT(plan.frame_at({40.1}).error(), HasSubstr("40.100 m lies beyond segment #4"));
  EXPECT_THAT(plan.frame_at({-1}).error(), HasSubstr("before segment #1"));
  EXPECT_FALSE(plan.frame_at({NAN}));
  EXPECT_THAT(plan.curve(5, 25).error(), HasSubstr("segment #2"));
  ASSERT_EQ(plan.gaps(0, 40).size(), 1U);
  EXPECT_EQ(plan.gaps(0, 40)[0].segment, 4U);
  EXPECT_THAT(plan.gaps(0, 30), testing::IsEmpty());

  const Alignment road = straight(30).with_gradient(
      {{.id = 6, .length = 10}, {.id = 7, .origin = {10, 0}}, {.id = 8, .length = 10, .origin = {20, 1}}});
  EXPECT_THAT(road.frame_at({15}).error(), HasSubstr("segment #7, which has no length"));
  expect_at(road, {20}, {20, 0, 1});
}

TEST(AlignmentCurve, KeepsLinesAndArcsAndFollowsSpirals) {
  const Vec3 end = by_series(0.5e-4, 2, 100);
  const Alignment plan = Alignment::in_plan({{.length = 10, .origin = {-10, 0}},
                                             {.parent = Spiral{{0, 1e-4}}, .length = 100},
                                             {.parent = Spiral{{0.01}},
                                              .length = 40,
                                              .origin = end.head<2>(),
                                              .direction = {std::cos(0.5), std::sin(0.5)}}});
  const Curve curve = *plan.curve(5, 140);
  ASSERT_EQ(curve.size(), 3U);
  EXPECT_TRUE(std::holds_alternative<Polyline>(curve[0]));
  EXPECT_NEAR(std::get<Arc>(curve[2]).sweep, 0.3, 1e-9);
  const ParametricCurve spiral{{curve[1]}, {1}};
  for (const double s : {1.0, 33.3, 98.7}) {
    const Vec3 point = by_series(0.5e-4, 2, s);
    EXPECT_LT((spiral.nearest(point).point - point).norm(), 1e-5);
  }
}

}  // namespace
}  // namespace netbody
