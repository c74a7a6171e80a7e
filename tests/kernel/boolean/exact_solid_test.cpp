#include "kernel/boolean/exact_solid.h"

#include "tests/kernel/boolean/operands.h"

namespace netbody::test {
namespace {

using boolean::ExactSolid;

/// The solids are made flush only where they are so exactly.
class Solids : public Operands, public testing::WithParamInterface<Engine> {
 protected:
  std::vector<ExactSolid> solids_of(const std::vector<ShapePtr>& shapes) {
    std::vector<boolean::SnapOperand> entries;
    for (const ShapePtr& shape : shapes) {
      const bool host = entries.empty();
      entries.push_back({&meshes.emplace_back(solid_of({shape})),
                         host ? boolean::Role::Base : boolean::Role::Void, host ? 1 : -1});
    }
    operands = boolean::snap(entries, Box(Vec3::Constant(-200), Vec3::Constant(200)), 1e-14, store);
    boolean::Space& own =
        space.emplace(store, operands,
                      GetParam() == Engine::Nef ? boolean::make_nef_evaluator(store)
                                                : boolean::make_clip_evaluator(store, Limits().clip_tests));
    std::vector<ExactSolid> solids;
    solids.reserve(shapes.size());
    for (std::size_t i = 0; i < shapes.size(); ++i) solids.emplace_back(own, i);
    return solids;
  }

  static void expect_measures(const ExactSolid& solid, double volume, double area, int genus) {
    const measure::Measures found = solid.measures();
    EXPECT_NEAR(found.volume, volume, 1e-12);
    EXPECT_NEAR(found.area, area, 1e-12);
    EXPECT_EQ(found.genus, genus);
  }

  boolean::ExactOperands operands;
  std::optional<boolean::Space> space;
};
INSTANTIATE_TEST_SUITE_P(, Solids, testing::Values(Engine::Auto, Engine::Nef));

TEST_P(Solids, AResultIsAnOperand) {
  const auto solids = solids_of({block({0, 0, 0}, {3, 3, 1}), block({1, 1, -1}, {2, 2, 2})});
  const ExactSolid ring = solids[0].less({&solids[1], 1}), core = solids[0].within(solids[1]);
  expect_measures(ring, 8, 32, 1);
  expect_measures(core, 1, 6, 0);
  expect_measures(ExactSolid::union_of(std::array{ring, core}), 9, 30, 0);
  expect_measures(solids[0].less({&ring, 1}), 1, 6, 0);
  expect_measures(ring.within(core), 0, 0, 0);
}

// Rounded in between, the slanted faces of the two parts would not meet again.
TEST_P(Solids, WhatIsCutApartJoinsWithNoSeam) {
  const auto solids =
      solids_of({block({0, 0, 0}, {1, 2, 3}), block({0.3, -3, -3}, {5, 5, 5}, turned(0.2, {1, 2, 3}))});
  const ExactSolid whole =
      ExactSolid::union_of(std::array{solids[0].less({&solids[1], 1}), solids[0].within(solids[1])});
  expect_measures(whole, 6, 22, 0);
  EXPECT_TRUE(solids[0].less({&whole, 1}).mesh().triangles.empty());
}

TEST_P(Solids, ASkinFarBelowAnyToleranceStays) {
  const auto solids = solids_of({block({0, 0, 0}, {3, 3, 1}), block({1, 1, 1e-10}, {2, 2, 2})});
  EXPECT_EQ(solids[0].less({&solids[1], 1}).measures().genus, 0);
}

TEST_P(Solids, EachFaceKnowsItsOperandAndThatOnesFace) {
  const auto solids =
      solids_of({block({0, 0, 0}, {4, 1, 3}), block({1, -1, -1}, {2, 2, 1}), block({2, -1, -1}, {3, 2, 1})});
  const HalfEdgeMesh mesh = solids[0].less(std::span(solids).subspan(1)).mesh(boolean::Tracing::Operands);
  std::array<double, 3> areas{};
  for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
    const std::size_t index = operands.operand_of(mesh.surfaces[t]);
    const Mesh& own = *operands.meshes[index].mesh;
    const auto face =
        std::ranges::find(own.surfaces, mesh.surfaces[t] - operands.meshes[index].first_surface);
    const Triangle& there = own.triangles.at(face - own.surfaces.begin());
    const Vec3 normal = mesh::area_normal(own, there).normalized();
    for (const std::uint32_t vertex : mesh.triangles[t])
      EXPECT_NEAR(normal.dot(mesh.vertices[vertex] - own.vertices[there[0]]), 0, 1e-12);
    areas.at(index) += mesh::area_normal(mesh, mesh.triangles[t]).norm() / 2;
  }
  // The two cutters share the plane of the lintel, and each has a jamb.
  EXPECT_THAT(areas, testing::Pointwise(testing::DoubleNear(1e-12), std::array{38.0 - 4 - 2, 2.0, 2.0}));
}

TEST_P(Solids, FallsIntoItsPieces) {
  const auto solids = solids_of({block({0, 0, 0}, {4, 1, 1}), block({1, -1, -1}, {2, 2, 2}),
                                 block({3, 0.25, 0.25}, {3.5, 0.75, 0.75})});
  const std::vector<ExactSolid> pieces = solids[0].less({&solids[1], 1}).pieces(0).value();
  ASSERT_EQ(pieces.size(), 2);
  EXPECT_DOUBLE_EQ(pieces[0].measures().volume * pieces[1].measures().volume, 1 * 2);
  EXPECT_FALSE(solids[0].less({&solids[2], 1}).pieces(0));
}

}  // namespace
}  // namespace netbody::test
