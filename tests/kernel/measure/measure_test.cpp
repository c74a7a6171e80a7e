#include "kernel/measure/interference.h"
#include "kernel/measure/measures.h"
#include "tests/kernel/solids.h"

namespace netbody::test {
namespace {

using measure::Verdict;

Mesh mesh_of(const std::vector<ShapePtr>& items) { return merge(resolve({.items = items}).net); }

TEST(Measure, ATetrahedron) {
  Mesh mesh{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
            {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}},
            {0, 1, 2, 3}};
  for (Vec3& vertex : mesh.vertices) vertex += Vec3(4e6, 5e6, 0);
  EXPECT_DOUBLE_EQ(mesh::volume(mesh), 1.0 / 6);
  EXPECT_DOUBLE_EQ(mesh::area(mesh), 1.5 + std::sqrt(3) / 2);
  EXPECT_EQ(measure::genus(mesh::linked({mesh})), 0);
}

Verdict overlap_of(const Mesh& first, const Mesh& second) {
  WorkBudget work(Limits().work);
  return measure::overlap(measure::BoxedMesh(first), measure::BoxedMesh(second), 1e-5, work);
}

TEST(Interference, TouchingIsNoneAndHoldingIsOverlapButNoCrossing) {
  const ShapePtr wall = block({0, 0, 0}, {4, 1, 3});
  WorkBudget work(Limits().work);
  const auto judge = [&](const ShapePtr& other) {
    return std::pair(overlap_of(mesh_of({wall}), mesh_of({other})),
                     measure::crosses_itself({mesh_of({wall, other})}, 1e-5, work));
  };
  EXPECT_EQ(judge(block({1, 1 - 4e-6, 1}, {2, 2, 2})), std::pair(Verdict::No, Verdict::No));
  EXPECT_EQ(judge(block({1, 0.2, 1}, {2, 0.8, 2})), std::pair(Verdict::Yes, Verdict::No));
  EXPECT_EQ(judge(block({1, -5, 1}, {2, 9, 2})), std::pair(Verdict::Yes, Verdict::Yes));
}

TEST(Interference, APaneOverlapsItsFrameOnlyIfItReachesInHoweverTheyAreTurned) {
  for (const Transform& turn : {turned(0, {0, 0, 1}), turned(0.6, {0, 0, 1}), turned(1, {1, 2, 3})}) {
    const Mesh frame =
        merge(resolve(voided(block({0, 0, 0}, {4, 1, 3}, turn), {block({1, -1, 1}, {3, 2, 2}, turn)})).net);
    const auto judge = [&](double left, double right) {
      const Mesh pane = mesh_of({block({left, 0.4, 1}, {right, 0.6, 2}, turn)});
      EXPECT_EQ(overlap_of(pane, frame), overlap_of(frame, pane));
      return overlap_of(frame, pane);
    };
    EXPECT_EQ(judge(1, 3), Verdict::No);
    EXPECT_EQ(judge(1, 3 + 4e-6), Verdict::No);
    EXPECT_EQ(judge(1, 3 + 1e-4), Verdict::Yes);
    EXPECT_EQ(judge(3, 4), Verdict::Yes);  // Within the jamb, and flush with both its sides.
    EXPECT_EQ(judge(3.2, 3.8), Verdict::Yes);
    EXPECT_EQ(judge(4, 5), Verdict::No);
  }
}

TEST(Interference, WhatLiesInTheCornerOfAnAngleDoesNotOverlapIt) {
  const Transform turn = turned(0.4, {3, 1, 2});
  const Mesh angle = mesh_of({prism(polygon({{0, 0}, {3, 0}, {3, 1}, {1, 1}, {1, 3}, {0, 3}}), 1, turn)});
  const auto rod_at = [&](double x) { return mesh_of({cylinder(0.2, 1, turn * moved({x, 1.5, 0}))}); };
  EXPECT_EQ(overlap_of(angle, rod_at(1.5)), Verdict::No);
  EXPECT_EQ(overlap_of(angle, rod_at(1.1)), Verdict::Yes);
  EXPECT_EQ(overlap_of(angle, rod_at(0.5)), Verdict::Yes);
}

TEST(Interference, ASearchThatIsAbandonedSaysSo) {
  // Slanted plates side by side, whose boxes all overlap.
  std::vector<ShapePtr> plates;
  std::vector<Part> parts;
  for (int i = 0; i < 1000; ++i) {
    plates.push_back(block({0, 0, 2e-3 * i}, {9, 9, 2e-3 * i + 1e-3}, turned(1, {1, 1, 0})));
    parts.push_back(resolve({.items = {plates.back()}}).net[0]);
  }
  WorkBudget work(Limits().work);
  EXPECT_EQ(measure::crosses_itself({merge(parts)}, 1e-5, work), Verdict::Abandoned);
  plates.resize(200);
  EXPECT_THAT(codes_of(resolve({.items = plates})), testing::ElementsAre("search_abandoned"));
}

TEST(Interference, ACurvedFaceIsHeldAgainstItself) {
  HalfEdgeMesh mesh{mesh_of({block({0, 0, 0}, {4, 1, 3}), block({1, -5, 1}, {2, 9, 2})})};
  std::ranges::fill(mesh.surfaces, 0);
  mesh.set_surface(0, {TrueSurface::Kind::Other});
  WorkBudget work(Limits().work);
  EXPECT_EQ(measure::crosses_itself(mesh, 1e-5, work), Verdict::Yes);
}

}  // namespace
}  // namespace netbody::test
