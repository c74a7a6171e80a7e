// Which feature made each face.
#include "kernel/mesh/half_edge_mesh.h"
#include "tests/kernel/solids.h"

namespace netbody::test {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::Pair;

/// The area that each feature made.
std::map<Id, double> areas_of(const Element& element, Engine engine = Engine::Auto) {
  const NetBody body = resolve(element, {.engine = engine, .face_features = true});
  const Mesh mesh = merge(body.net);
  const std::vector<Id> makers = face_features(body.net);
  EXPECT_EQ(makers.size(), mesh.triangles.size());
  EXPECT_TRUE(mesh::is_manifold(mesh::match_edges(mesh)));
  std::map<Id, double> areas;
  for (std::size_t t = 0; t < makers.size(); ++t)
    areas[makers[t]] += mesh::area_normal(mesh, mesh.triangles[t]).norm() / 2;
  return areas;
}

auto area(Id maker, double value, double within = 1e-9) { return Pair(maker, DoubleNear(value, within)); }

ShapePtr long_wall() { return block({0, 0, 0}, {6, 0.5, 3}); }

TEST(FaceFeatures, RevealsInOnePlaneGoToTheirOwnOpenings) {
  const Element element = voided(long_wall(), {block({1, 0, 1}, {2, 0.5, 2}), block({3, -1, 1}, {5, 1, 2}),
                                               block({7, 0, 0}, {8, 1, 1})});
  for (const Engine engine : {Engine::Auto, Engine::Nef})
    EXPECT_THAT(areas_of(element, engine), ElementsAre(area(0, 45 - 2 - 4), area(1, 2), area(2, 3)));
}

TEST(FaceFeatures, OpeningsThatAbutEachKeepTheirPartOfTheSill) {
  // The second has the step between the heads too.
  const Element element =
      voided(long_wall(), {block({1, 0, 1}, {2, 0.5, 2}), block({2, 0, 1}, {4, 0.5, 2.5})});
  for (const Engine engine : {Engine::Auto, Engine::Nef})
    EXPECT_THAT(areas_of(element, engine),
                ElementsAre(area(0, 45 - 2 * 4), area(1, 0.5 * 3), area(2, 0.5 * 6)));
}

TEST(FaceFeatures, WhereRecessesOverlapInOnePlaneTheFirstHasTheFace) {
  const Element element =
      voided(long_wall(), {block({1, 0, 0.5}, {3, 0.25, 2}), block({2, 0, 1}, {5, 0.25, 2.5})});
  EXPECT_THAT(areas_of(element),
              ElementsAre(area(0, 45 - 6.5), area(1, 3 + 0.25 * 5), area(2, 3.5 + 0.25 * 7)));
}

TEST(FaceFeatures, AProjectionThatIsFlushWithItsHostKeepsItsFaces) {
  Element element = voided(long_wall(), {block({6, 0, 0}, {7, 1, 1})});
  element.features[0].kind = FeatureKind::Projection;
  EXPECT_THAT(areas_of(element), ElementsAre(area(0, 45 - 0.5), area(1, 6 - 0.5)));
}

TEST(FaceFeatures, ARecessInAThinSkinIsToldFromTheFaceBehindIt) {
  EXPECT_THAT(areas_of(voided(long_wall(), {block({1, 0, 1}, {2, 0.4999, 2})})),
              ElementsAre(area(0, 44), area(1, 1 + 4 * 0.4999)));
}

TEST(FaceFeatures, TheHostsOwnClippingIsNoFeature) {
  const ShapePtr clipped = combined(Operator::Difference, {long_wall(), block({5, -1, -1}, {7, 1, 4})});
  EXPECT_THAT(areas_of(voided(clipped, {block({1, 0, 0}, {2, 0.5, 2})})),
              ElementsAre(area(0, 38 - 4 - 0.5), area(1, 2.5)));
}

TEST(FaceFeatures, ARoundHoleAndAProjection) {
  Element element = voided(block({0, 0, 0}, {4, 4, 1}),
                           {cylinder(0.5, 1, moved({2, 2, 0})), block({1, 1, 1}, {1.2, 1.2, 2})});
  element.features[1].kind = FeatureKind::Projection;
  constexpr double kPi = std::numbers::pi;
  EXPECT_THAT(areas_of(element),
              ElementsAre(area(0, 48 - kPi / 2 - 0.04, 0.005), area(1, kPi, 0.01), area(2, 0.84)));
}

TEST(FaceFeatures, AnUncutBodyIsAllItsOwn) {
  EXPECT_THAT(areas_of({.items = {long_wall()}}), ElementsAre(area(0, 45)));
}

}  // namespace
}  // namespace netbody::test
