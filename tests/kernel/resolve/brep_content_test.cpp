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

}  // namespace
}  // namespace netbody::test
