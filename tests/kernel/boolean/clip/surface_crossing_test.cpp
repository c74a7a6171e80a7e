#include "kernel/boolean/clip/surface_crossing.h"

#include <random>

#include "kernel/boolean/exact/evaluator.h"
#include "tests/kernel/boolean/operands.h"

namespace netbody::test {
namespace {

class SurfaceCrossing : public Operands {
 protected:
  boolean::Boundary result(Operator op, const ShapePtr& first, const ShapePtr& second,
                           std::size_t most_tests = 100'000) {
    std::vector<boolean::Boundary> solids;
    for (boolean::ExactMesh& operand : exact({first, second}))
      solids.push_back(boolean::closed_solid(boolean::boundary_of(operand, store, clipper)));
    return boolean::combine(op, solids[0], solids[1], most_tests, store, clipper).boundary;
  }

  double volume_of(Operator op, const ShapePtr& first, const ShapePtr& second) {
    const Mesh mesh = result(op, first, second).mesh;
    EXPECT_TRUE(is_closed(mesh));
    return mesh::volume(mesh);
  }
};

// On so small a lattice most pairs share faces, edges or corners.
TEST_F(SurfaceCrossing, BoxesOnALatticeShareABoxOrNothing) {
  std::mt19937 random(1);
  const auto corner = [&] { return Vec3{1.0 * (random() % 3), 1.0 * (random() % 3), 1.0 * (random() % 3)}; };
  for (int i = 0; i < 300; ++i) {
    const Vec3 a = corner(), b = corner();
    const Box first(a, a + corner() + Vec3::Ones()), second(b, b + corner() + Vec3::Ones());
    const Transform frame = turned(i % 2, {1, 2, 3});
    const ShapePtr one = block(first.min(), first.max(), frame),
                   other = block(second.min(), second.max(), frame);
    const double common = first.intersection(second).sizes().cwiseMax(0).prod();
    EXPECT_EQ(result(Operator::Intersection, one, other).points.empty(), common == 0);
    EXPECT_NEAR(volume_of(Operator::Intersection, one, other), common, 1e-12);
    EXPECT_NEAR(volume_of(Operator::Difference, one, other), first.volume() - common, 1e-12);
    EXPECT_NEAR(volume_of(Operator::Union, one, other), first.volume() + second.volume() - common, 1e-12);
  }
}

TEST_F(SurfaceCrossing, ASolidWithinAnotherIsKeptWhole) {
  const ShapePtr outer = block({-2, -2, -2}, {2, 2, 2}), inner = cylinder(0.1, 1, turned(1, {1, 2, 3}));
  EXPECT_NEAR(volume_of(Operator::Intersection, outer, inner), std::numbers::pi / 100, 1e-12);
  EXPECT_NEAR(volume_of(Operator::Difference, outer, inner), 64 - std::numbers::pi / 100, 1e-12);
  EXPECT_EQ(volume_of(Operator::Difference, inner, outer), 0);
}

// Any plane through its centre halves the ball. Of its 3,200 triangles, about 150 lie on such a plane.
TEST_F(SurfaceCrossing, OnlyTheTrianglesAtTheCutGetAPlane) {
  const ShapePtr ball = geodesic(Vec3::Zero(), 1, 20);
  const Mesh half =
      result(Operator::Difference, ball, block({-2, -2, 0}, {2, 2, 2}, turned(1, {1, 2, 3}))).mesh;
  EXPECT_NEAR(mesh::volume(half), mesh::volume(solid_of({ball})) / 2, 1e-12);
  EXPECT_LT(store.plane_count(), 400);
}

TEST_F(SurfaceCrossing, DeclinesPastItsLimit) {
  EXPECT_THROW(result(Operator::Difference, block({0, 0, 0}, {2, 2, 2}), block({1, 1, 1}, {3, 3, 3}), 3),
               boolean::Declined);
}

}  // namespace
}  // namespace netbody::test
