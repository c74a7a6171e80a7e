// What elements gain from booleans that take any mesh.
#include <gmock/gmock.h>

#include "kernel/mesh/components.h"
#include "tests/kernel/solid/meshes.h"

namespace netbody::test {
namespace {

ShapePtr shape_of(const Mesh& mesh) {
  std::vector<std::vector<std::uint32_t>> faces;
  faces.reserve(mesh.triangles.size());
  for (const auto& [a, b, c] : mesh.triangles) faces.push_back({a, b, c});
  return share({faceted(mesh.vertices, faces)});
}

TEST(AnyMesh, ABowTieIsCutAsHostAndAsCutter) {
  // The lobe that runs counter-clockwise is 2 x 4 / 2, and the other counts for nothing.
  Mesh prism = box_mesh(Vec3::Zero(), Vec3::Ones());
  const std::array<Vec2, 4> outline{{{-1, 1}, {2, -2}, {-1, -1}, {2, 2}}};
  for (int i = 0; i < 8; ++i) prism.vertices[i].head<2>() = outline[i % 4];
  const ShapePtr bow_tie = shape_of(prism), half = block({1, -3, 0}, {3, 3, 1});
  const NetBody host = resolve(voided(bow_tie, {half})), cutter = resolve(voided(half, {bow_tie}));
  const NetBody common = resolve({.items = {combined(Operator::Intersection, {half, bow_tie})}});
  EXPECT_NEAR(*host.quantities.gross_volume, 4, 1e-9);
  EXPECT_NEAR(*host.quantities.net_volume, 1, 1e-9);
  EXPECT_NEAR(*cutter.quantities.net_volume, 9, 1e-9);
  EXPECT_NEAR(*common.quantities.net_volume, 3, 1e-9);
  for (const NetBody* body : {&host, &cutter, &common}) {
    EXPECT_EQ(body->status, Status::Repaired);
    EXPECT_THAT(codes_of(*body), testing::ElementsAre("self_intersection"));
  }
}

TEST(AnyMesh, AProjectionLeavesNoFaceWithinTheItemsThatItJoins) {
  const Mesh left = box_mesh({0, 0, 0}, {1, 1, 1}), right = box_mesh({2, 0, 0}, {3, 1, 1});
  for (const std::vector<ShapePtr>& items :
       {std::vector{shape_of(together({left, right}))}, {shape_of(left), shape_of(right)}}) {
    const Feature bar{
        .id = 1, .kind = FeatureKind::Projection, .items = {block({0.5, 0.25, 0.25}, {2.5, 0.75, 0.75})}};
    const NetBody body = resolve({.items = items, .features = {bar}});
    expect_net(body, 2.25, 13.5, 0);
    EXPECT_NEAR(*body.quantities.gross_surface_area, 12, 1e-9);
  }
}

// Its triangles are 0.03 mm wide, so each lies within the tolerance of its neighbours' planes.
TEST(AnyMesh, ATinyFineMeshWithNothingToBeFlushWithStaysAsItIs) {
  const double radius = 5e-4;
  const Mesh ball = ball_mesh(Vec3::Zero(), radius, 24);
  const NetBody body = resolve(voided(shape_of(ball), {block({0, -1, -1}, {1, 1, 1})}));
  ASSERT_EQ(body.status, Status::Ok);
  EXPECT_NEAR(*body.quantities.net_volume / mesh::volume(ball), 0.5, 1e-9);
  for (const Vec3& vertex : merge(body.net).vertices) EXPECT_NEAR(vertex.norm(), radius, 1e-15);
}

// Across the ball the copy is moved by 0.02 mm, so what is left has the area of its outline times that.
TEST(AnyMesh, ABodyThatIsItselfASkinKeepsItsVolume) {
  const double shift = 2e-5;
  const auto lumpy = [](const Vec3& at) -> Vec3 {
    return (1 + 0.1 * std::sin(5 * at.y()) * at.x()) * at.normalized();
  };
  const ShapePtr host = share({divided_octahedron(10, lumpy)});
  const Transform slightly = moved({0, 0, shift}) * turned(1e-6, {0, 0, 1});
  const NetBody body = resolve(voided(host, {share({host->geometry, slightly})}));
  ASSERT_THAT(codes_of(body), testing::Contains("thin_body"));
  EXPECT_EQ(body.status, Status::Repaired);
  EXPECT_EQ(body.amendments.unsnapped_cuts, 1);
  const Mesh given = merge(resolve({.items = {host}}).net);
  double swept = 0;
  for (const Triangle& t : given.triangles)
    swept += std::max(0.0, -mesh::area_normal(given, t).z()) / 2 * shift;
  EXPECT_NEAR(*body.quantities.net_volume / swept, 1, 1e-3);
}

}  // namespace
}  // namespace netbody::test
