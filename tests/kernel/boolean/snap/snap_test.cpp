#include "kernel/boolean/snap/flat_faces.h"
#include "tests/kernel/boolean/operands.h"

namespace netbody::test {
namespace {

using Snap = Operands;

TEST_F(Snap, MovesTheCutterAndOnlyWithinTheTolerance) {
  const auto solids = snapped({block({0, 0, 0}, {4, 1, 3}), block({1, 4e-6, 1}, {2, 1 - 2e-5, 2})});
  EXPECT_DOUBLE_EQ(volume(solids[0]), 12);
  EXPECT_NEAR(volume(solids[1]), 1 - 2e-5, 1e-12);
}

TEST_F(Snap, SmallStepsDoNotAddUp) {
  const auto solids = snapped(
      {block({0, 0, 0}, {4, 4, 1}), block({4, 0, 0}, {6, 1, 1 + 8e-6}), block({6, 0, 0}, {7, 1, 1 + 16e-6})});
  EXPECT_NEAR(volume(solids[1]), 2, 1e-12);
  EXPECT_NEAR(volume(solids[2]), 1 + 16e-6, 1e-12);
}

TEST_F(Snap, AnEdgeThatRestsOnAFaceIsPutOnIt) {
  const ShapePtr diamond =
      prism(polygon({{2, 1 - 3e-6}, {1.7, 0.5}, {2, 0.1}, {2.3, 0.5}}), 1, moved({0, 0, 1}));
  const auto solids = snapped({block({0, 0, 0}, {4, 1, 3}), diamond});
  const PlaneId back = store.find_plane(Vec3::UnitY(), 1, {}).value();
  EXPECT_EQ(std::ranges::count_if(solids[1],
                                  [&](const boolean::Edge& edge) {
                                    return store.side(edge.from, back) == 0 && store.side(edge.to, back) == 0;
                                  }),
            1);
}

TEST_F(Snap, AVertexOfFiveFacesStaysOnePoint) {
  const Faceted pyramid = faceted({{0, 0, 0}, {2, 0, 0}, {3, 1, 0}, {2, 2, 0}, {0, 2, 0}, {1.1, 0.9, 3}},
                                  {{4, 3, 2, 1, 0}, {0, 1, 5}, {1, 2, 5}, {2, 3, 5}, {3, 4, 5}, {4, 0, 5}});
  const Polyhedron solid = snapped({share({pyramid, turned(0.7, {1, 2, 3})})})[0];
  EXPECT_EQ(boolean::boundary_of(store, clipper, solid).value().points.size(), 6);
  EXPECT_NEAR(volume(solid), 5, 1e-12);
}

TEST(FlatFaces, OneForEachSideAndEachFacet) {
  const HalfEdgeMesh rod = solid_of({cylinder(0.1, 1, turned(1, {1, 2, 3}))});
  const boolean::FlatFaces flat = boolean::find_faces(rod, 1e-5);
  EXPECT_EQ(flat.faces.size(), 32 + 2);
  EXPECT_EQ(
      std::ranges::count_if(
          flat.faces, [](const auto& face) { return std::abs(face.area - std::numbers::pi / 100) < 1e-12; }),
      2);
}

}  // namespace
}  // namespace netbody::test
