#include "kernel/resolve/brep_content.h"

#include "kernel/core/numeric.h"
#include "tests/kernel/solids.h"
#include "tests/kernel/tessellate/brep/builder.h"

namespace netbody::test {
namespace {

/// A cylinder with its own coordinates at `foot`.
AdvancedBrep peg_at(const Vec3& foot, double radius = 0.1, double height = 1,
                    const Vec3& across = Vec3::UnitX(), const Vec3& up = Vec3::UnitZ()) {
  const Vec3 x = radius * across, y = radius * up.cross(across);
  Builder builder;
  const int bottom = builder.arc(foot, x, y, 2 * kPi), top = builder.arc(foot + height * up, x, y, 2 * kPi);
  builder.plane({{-bottom}});
  builder.plane({{top}});
  builder.face(ExtrudedSurface{{Arc{foot, x, y, 0, 2 * kPi}}, up}, {{bottom}, {-top}});
  return builder.brep;
}

resolution::BrepContent content(const AdvancedBrep& brep) {
  return resolution::content_of(brep, resolution::standard_frame(brep, 1e-5), 1e-5).value();
}

TEST(BrepContent, IsTheSameWhereverItStandsAndDiffersWithEachSize) {
  const resolution::BrepContent first = content(peg_at(Vec3::Zero()));
  EXPECT_TRUE(content(peg_at({12.3, -45.6, 7.89})) == first);
  EXPECT_FALSE(content(peg_at(Vec3::Zero(), 0.1 + 1e-8)) == first);
  EXPECT_FALSE(content(peg_at(Vec3::Zero(), 0.1, 1 + 1e-8)) == first);
  AdvancedBrep flipped = peg_at(Vec3::Zero());
  flipped.faces.back().same_sense = false;
  EXPECT_FALSE(content(flipped) == first);
}

TEST(BrepContent, IsTheSameAfterEachTurnByQuartersAndEachCopyStandsAsItWasGiven) {
  const Resolver resolver{Options()};
  const Vec3 foot(3.1, -4.7, 0.9);
  int turns = 0;
  for (int i = 0; i < 36; ++i) {
    const auto axis = [](int way) -> Vec3 { return Vec3::Unit(way % 3) * (way < 3 ? 1 : -1); };
    const Vec3 across = axis(i % 6), up = axis(i / 6);
    if (across.dot(up) != 0) continue;
    ++turns;
    const AdvancedBrep peg = peg_at(foot, 0.1, 2, across, up);
    EXPECT_TRUE(content(peg) == content(peg_at(Vec3::Zero(), 0.1, 2)));
    const NetBody body = resolver.resolve({.items = {share({peg})}});
    EXPECT_NEAR(body.quantities.net_volume.value() / (kPi * 0.01 * 2), 1, 1e-3);
    EXPECT_EQ(body.quantities.genus_after_features, 0);
    const Box box = bounds_of(merge(body.net).vertices);
    EXPECT_LT((box.center() - foot - up).norm(), 1e-3);
    EXPECT_NEAR(box.sizes().dot(up.cwiseAbs()), 2, 1e-9);
  }
  EXPECT_EQ(turns, 24);
}

TEST(BrepContent, NoResultDependsOnWhatWasResolvedBefore) {
  const Resolver resolver{Options()};
  for (int i = 0; i < 6; ++i) {
    const Vec3 foot(1.1 * i, 100.7 * i, -0.3 * i);
    const double radius = i % 2 == 0 ? 0.1 : 0.2;
    const Element element{.items = {share({peg_at(foot, radius)})}};
    const NetBody body = resolver.resolve(element);
    const Mesh mesh = merge(body.net);
    EXPECT_EQ(mesh.vertices, merge(resolve(element).net).vertices);
    EXPECT_NEAR(body.quantities.net_volume.value() / (kPi * radius * radius), 1, 2e-3);
    EXPECT_LT((bounds_of(mesh.vertices).center() - foot - Vec3(0, 0, 0.5)).norm(), 1e-3);
  }
}

TEST(BrepContent, EachCopyGetsTheNotesUnderItsOwnId) {
  const Resolver resolver{Options()};
  for (const Id id : {7, 8}) {
    AdvancedBrep peg = peg_at(Vec3(static_cast<double>(id), 0, 0));
    peg.faces[1].loops[0][0].forward = false;
    const NetBody body = resolver.resolve({.items = {share({.geometry = peg, .id = id})}});
    EXPECT_EQ(body.status, Status::Repaired);
    ASSERT_THAT(codes_of(body), testing::ElementsAre("turned_face"));
    EXPECT_EQ(body.coded_notes[0].instance, id);
  }
}

/// Adds the faces of a box, each with points of its own.
void add_box(const Box& box, std::vector<Vec3>& points, std::vector<std::vector<std::uint32_t>>& faces) {
  for (const auto& corners :
       {std::array{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}}) {
    faces.emplace_back();
    for (const int corner : corners) {
      faces.back().push_back(points.size());
      points.push_back(box.corner(static_cast<Box::CornerType>(corner)));
    }
  }
}

Faceted boxes_at(const Vec3& foot, const std::vector<Box>& boxes) {
  std::vector<Vec3> points;
  std::vector<std::vector<std::uint32_t>> faces;
  for (const Box& box : boxes) add_box(box.translated(foot), points, faces);
  return faceted(points, faces);
}

TEST(FacetedContent, IsTheSameWhereverItStandsAndDiffersWithEachPointAndIndex) {
  const auto content_of = [](const Faceted& brep) { return resolution::content_of(brep, 1e-5).value(); };
  const std::vector<Box> post{Box(Vec3::Zero(), Vec3(0.1, 0.2, 1))};
  const Faceted first = boxes_at(Vec3::Zero(), post);
  EXPECT_TRUE(std::is_eq(content_of(boxes_at({12.3, -45.6, 7.89}, post)) <=> content_of(first)));
  const std::vector<std::function<void(Faceted&)>> changes{
      [](Faceted& brep) { brep.points.back().z() += 1e-8; },
      [](Faceted& brep) { std::swap(brep.points[1], brep.points[2]); },
      [](Faceted& brep) { std::swap(brep.corners[1], brep.corners[2]); },
      [](Faceted& brep) { --brep.loop_ends[0]; },
      [](Faceted& brep) { brep.face_ends.pop_back(); },
      [](Faceted& brep) { brep.first_void_face = 3; }};
  for (const auto& change : changes) {
    Faceted other = first;
    change(other);
    EXPECT_TRUE(std::is_neq(content_of(other) <=> content_of(first)));
  }
}

TEST(FacetedContent, EachCopyKeepsItsOwnPoints) {
  const Resolver resolver{Options()};
  // The foils differ by less than the rounding, but by a ten-thousandth of their volume.
  for (const double thickness : {2e-6, 2.0002e-6, 1.9998e-6}) {
    const Faceted foil = boxes_at({1 / thickness / 1e5, 0, 0}, {Box(Vec3::Zero(), Vec3(1, 1, thickness))});
    const NetBody body = resolver.resolve({.items = {share({foil})}});
    EXPECT_NEAR(body.quantities.net_volume.value() / thickness, 1, 1e-12);
    EXPECT_THAT(merge(body.net).vertices, testing::IsSubsetOf(foil.points));
  }
}

TEST(FacetedContent, ACopyThatCrossesItselfIsUntangledWhereItStands) {
  const Resolver resolver{Options()};
  // The last is a cavity, which keeps the two that cross in one item.
  const std::vector<Box> boxes{Box(Vec3::Zero(), Vec3(4, 4, 4)), Box(Vec3(3, 1, 1), Vec3(6, 2, 2)),
                               Box(Vec3(1, 1, 1), Vec3(2, 2, 2))};
  for (const Id id : {7, 8}) {
    const Vec3 foot(10.1 * static_cast<double>(id), -3.3, 0.7);
    Faceted brep = boxes_at(foot, boxes);
    brep.first_void_face = 12;
    const NetBody body = resolver.resolve({.items = {share({.geometry = brep, .id = id})}});
    ASSERT_THAT(codes_of(body), testing::ElementsAre("self_intersection"));
    EXPECT_EQ(body.coded_notes[0].instance, id);
    EXPECT_NEAR(body.quantities.net_volume.value(), 64 + 2 - 1, 1e-9);
    EXPECT_NEAR(body.quantities.net_surface_area.value(), 96 + 8 + 6, 1e-9);
    EXPECT_LT((bounds_of(merge(body.net).vertices).max() - foot - Vec3(6, 4, 4)).norm(), 1e-12);
  }
}

TEST(FacetedContent, NoiseInTheLastDigitsDoesNotKeepADoubleWallWhetherOrNotItIsCut) {
  for (const double noise : {0.0, 1e-13}) {
    const ShapePtr pair = share({boxes_at(
        Vec3::Zero(), {Box(Vec3::Zero(), Vec3(1, 1, 1)), Box(Vec3(1 + noise, 0, 0), Vec3(2, 1, 1))})});
    for (const Element& element : {voided(pair, {}), voided(pair, {block({0.2, -1, 0.2}, {0.4, 2, 0.4})})})
      EXPECT_NEAR(resolve(element).quantities.gross_surface_area.value(), 10, 1e-9) << noise;
  }
}

}  // namespace
}  // namespace netbody::test
