#include "kernel/measure/faceting_error.h"
#include "tests/kernel/solids.h"
#include "tests/kernel/tessellate/shapes.h"

namespace netbody::test {
namespace {

using std::numbers::pi;

/// Of a circle, beyond a chord at `distance` from its centre.
double segment_area(double radius, double distance) {
  return radius * radius * std::acos(distance / radius) -
         distance * std::sqrt(radius * radius - distance * distance);
}

/// A bar of radius 0.1 and length 1, less all that lies before x = 0.09.
Element slice_of_bar(const Transform& scale = Transform::Identity()) {
  return voided(cylinder(0.1, 1, scale * turned(0.05, Vec3::UnitZ())), {block({-1, -1, -1}, {0.09, 1, 2})});
}

std::size_t triangles_of(const NetBody& body) { return merge(body.net).triangles.size(); }

TEST(FacetingError, MakesUpWhatTheFacetsOfASpindleLack) {
  namespace shapes = tessellation::test;
  // A cone on a half ball, and the same stretched along its axis into a half spheroid.
  const Curve meridian{shapes::arc({0, 0}, 0.1, -pi / 2, pi / 2),
                       shapes::line({{0.1, 0}, {0, 0.2}, {0, -0.1}})};
  const double e = std::sqrt(0.75);
  for (const auto& [stretch, dome] :
       {std::pair(1.0, 0.02 * pi), std::pair(2.0, 0.01 * pi * (1 + 2 * std::asin(e) / e))}) {
    const Shape shape{Revolution{{{meridian}}, Vec3::Zero(), Vec3::UnitY(), 2 * pi},
                      Transform(Eigen::Scaling(1.0, stretch, 1.0))};
    const HalfEdgeMesh mesh = shapes::meshes_in_line({shape})[0].mesh;
    WorkBudget work(Limits().work);
    const auto error = measure::faceting_error(mesh, 1e-5, work).by_shape.at(0);
    const double volume = stretch * 0.004 * pi / 3, area = dome + 0.1 * pi * std::hypot(0.1, 0.2 * stretch);
    EXPECT_GT(std::abs(mesh::area(mesh) / area - 1), 1e-3);
    EXPECT_NEAR((mesh::area(mesh) + error.area) / area, 1, 2e-4);
    EXPECT_NEAR((mesh::volume(mesh) + error.volume) / volume, 1, 3e-5);
  }
}

TEST(Refinement, ASliceKeepsTheBounds) {
  EXPECT_NEAR(*resolve(slice_of_bar()).quantities.net_volume / segment_area(0.1, 0.09), 1, 1e-3);
  const NetBody oval = resolve(slice_of_bar(Transform(Eigen::Scaling(1.0, 2.0, 1.0))));
  EXPECT_NEAR(*oval.quantities.net_volume / segment_area(0.1, 0.09), 2, 2e-3);
}

TEST(Refinement, ABiteKeepsItsOwnBound) {
  const Element element =
      voided(cylinder(0.3, 1, turned(0.05, Vec3::UnitZ())), {block({0.297, -1, 0.2}, {1, 1, 0.6})});
  const double bite = 0.4 * segment_area(0.3, 0.297);
  EXPECT_NEAR(*resolve(element, {.per_feature = true}).features[0].volume / bite, 1, 3e-3);
  const Quantities plain = resolve(element).quantities;
  EXPECT_NEAR((*plain.gross_volume - *plain.net_volume) / bite, 1, 3e-3);
}

TEST(Refinement, ThatOfABiteLeavesTheBodyAsItIs) {
  // The window takes so much that the facets do for the body. They do not for the bite.
  const Element element =
      voided(cylinder(0.3, 1, turned(0.05, Vec3::UnitZ())),
             {block({0.297, -1, 0.2}, {1, 1, 0.6}), block({-0.1, -0.1, -1}, {0.1, 0.1, 2})});
  const NetBody plain = resolve(element), asked = resolve(element, {.per_feature = true});
  EXPECT_GT(asked.amendments.finer_facets, plain.amendments.finer_facets);
  EXPECT_NEAR(*asked.features[0].volume / (0.4 * segment_area(0.3, 0.297)), 1, 3e-3);
  EXPECT_EQ(values_of(asked.quantities), values_of(plain.quantities));
}

TEST(Refinement, AClippingCountsAsACut) {
  const Element slice = slice_of_bar();
  const NetBody body =
      resolve({.items = {combined(Operator::Difference, {slice.items[0], slice.features[0].items[0]})}});
  EXPECT_NEAR(*body.quantities.gross_volume / segment_area(0.1, 0.09), 1, 1e-3);
}

TEST(Refinement, AFaceOnNoKnownSurfaceIsComparedWithAFinerOne) {
  // A cone that leans: its sections are circles of radius 0.1 - z / 20 about (z / 20, 0), which all touch x =
  // 0.1.
  const auto circle = [](double x, double r) { return Profile{{tessellation::test::circle({x, 0}, r)}}; };
  const ShapePtr leaning = share({Extrusion{circle(0, 0.1), Vec3::UnitZ(), circle(0.05, 0.05)}});
  double volume = 0;
  for (int i = 0; i < 1000; ++i) {
    const double radius = 0.1 - (i + 0.5) / 20'000;
    volume += segment_area(radius, radius - 0.005) / 1000;
  }
  EXPECT_NEAR(*resolve(voided(leaning, {block({-1, -1, -1}, {0.095, 1, 2})})).quantities.net_volume / volume,
              1, 1e-3);
}

TEST(Refinement, APlainHolePaysNothing) {
  const Element plate = voided(block({0, 0, 0}, {1, 1, 0.02}), {cylinder(0.1, 1, moved({0.5, 0.5, -0.5}))});
  EXPECT_EQ(triangles_of(resolve(plate)), 2 * (8 + 2 * 32));
}

TEST(Refinement, AnExplicitNumberOfSegmentsIsKeptTo) {
  // Of 32 corners, 5 lie beyond the cut; of 16, 3. A prism of n corners has 4 n - 4 triangles.
  EXPECT_EQ(triangles_of(resolve(slice_of_bar(), {.fixed_segments = true})), 4 * 7 - 4);
  EXPECT_EQ(triangles_of(resolve(slice_of_bar(), {.circle_segments = 16})), 4 * 5 - 4);
}

TEST(Refinement, MoreSegmentsKeepThePromise) {
  const double slice = segment_area(0.1, 0.09);
  ASSERT_GT(
      std::abs(
          *resolve(slice_of_bar(), {.circle_segments = 36, .fixed_segments = true}).quantities.net_volume /
              slice -
          1),
      1e-3);
  for (const int segments : {33, 36, 48, 64}) {
    const NetBody body = resolve(slice_of_bar(), {.circle_segments = segments});
    EXPECT_NEAR(*body.quantities.net_volume / slice, 1, 1e-3) << segments;
  }
}

TEST(Refinement, IsCounted) {
  EXPECT_GT(resolve(slice_of_bar()).amendments.finer_facets, 0);
  EXPECT_EQ(resolve(slice_of_bar(), {.fixed_segments = true}).amendments.finer_facets, 0);
}

TEST(Refinement, WhatCannotBeReachedIsBlank) {
  Options options;
  options.limits.triangles = 250;
  const NetBody body = resolve(slice_of_bar(), options);
  EXPECT_EQ(body.status, Status::Partial);
  EXPECT_THAT(codes_of(body), testing::Contains("inexact_facets"));
  EXPECT_FALSE(body.quantities.net_volume);
  EXPECT_NEAR(*body.quantities.gross_volume, 0.01 * pi, 1e-12);
}

TEST(Refinement, AWallThatFacetsPierceIsMadeWholeOrLosesItsGenus) {
  // A bore that leans a little, so that it shares no angles with the rod. The wall is 1 mm at its thinnest.
  const Transform leaning =
      moved({0, 0, 0.05}) * turned(0.03, Vec3::UnitY()) * turned(0.4, Vec3::UnitZ()) * moved({0, 0, -1});
  const Element element = voided(cylinder(0.2, 0.1, Transform::Identity()), {cylinder(0.1974, 2, leaning)});
  const NetBody coarse = resolve(element, {.circle_segments = 8});
  EXPECT_EQ(coarse.status, Status::Partial);
  EXPECT_THAT(codes_of(coarse), testing::Contains("pierced_by_facets"));
  EXPECT_TRUE(coarse.quantities.net_volume && coarse.quantities.gross_surface_area);
  EXPECT_FALSE(coarse.quantities.net_surface_area || coarse.quantities.genus_after_features);
  const NetBody fine = resolve(element);
  EXPECT_EQ(fine.quantities.genus_after_features, 1);
  EXPECT_NEAR(*fine.quantities.net_volume / (0.1 * pi * (0.04 - 0.1974 * 0.1974 / std::cos(0.03))), 1, 1e-3);
}

TEST(NearMisses, ARimAtAShallowAngleStaysInOnePiece) {
  // A hollow that breaks through a ball by 0.05 mm leaves a bowl. The two faces cross at a fifth of a degree.
  constexpr double kOuter = 0.5, kInner = 0.465;
  for (const double lean : {0.7, 1.9}) {
    const Transform aside = turned(lean, Vec3(3, 4, 0) / 5) * moved({0, 0, kOuter - kInner + 5e-5});
    const NetBody bowl = resolve(voided(ball(kOuter, Transform::Identity()), {ball(kInner, aside)}));
    EXPECT_EQ(bowl.quantities.genus_after_features, 0) << lean;
  }
}

}  // namespace
}  // namespace netbody::test
