#include "kernel/boolean/grid/grid.h"

#include <random>

#include "kernel/boolean/square_cut.h"
#include "tests/kernel/boolean/operands.h"

namespace netbody::test {
namespace {

using boolean::Csg;

std::optional<boolean::SquareCut> on_grid(const std::vector<ShapePtr>& shapes, double tolerance = 1e-5) {
  std::vector<Csg> trees(shapes.size());
  std::ranges::transform(shapes, trees.begin(),
                         [](const ShapePtr& one) { return Csg::leaf(solid_of({one})); });
  WorkBudget work(Limits().work);
  return boolean::cut_square(trees, std::vector(shapes.size() - 1, true), trees[0].box, tolerance, SIZE_MAX,
                             false, work);
}

/// Unit cubes, counted one by one.
struct Voxels {
  static constexpr int kSide = 5;
  std::set<std::array<int, 3>> cubes;

  /// Whether that took any.
  bool set(const Vec3& low, const Vec3& high, bool solid) {
    bool took = false;
    for (int i = 0; i < kSide * kSide * kSide; ++i) {
      const std::array cube{i % kSide, i / kSide % kSide, i / kSide / kSide};
      if (!Box(low, high).contains(Vec3(cube[0] + 0.5, cube[1] + 0.5, cube[2] + 0.5))) continue;
      took = true;
      if (solid) cubes.insert(cube);
      if (!solid) cubes.erase(cube);
    }
    return took;
  }

  double area() const {
    double faces = 0;
    for (const std::array<int, 3>& cube : cubes) {
      for (int side = 0; side < 6; ++side) {
        std::array<int, 3> next = cube;
        next[side / 2] += side % 2 == 0 ? -1 : 1;
        faces += cubes.contains(next) ? 0 : 1;
      }
    }
    return faces;
  }
};

/// Within a cube of Voxels::kSide, or up to 1 beyond it.
Box random_box(std::mt19937& random) {
  const Vec3 low = Vec3::NullaryExpr([&] { return static_cast<double>(random() % 7) - 1; });
  return {low, low + Vec3::NullaryExpr([&] { return static_cast<double>(random() % 3) + 1; })};
}

// Small whole coordinates make every kind of contact common: flush faces, cavities, and touching edges.
TEST(Grid, CutsAsCountingCubesDoes) {
  std::mt19937 random(24);
  for (unsigned round = 0; round < rounds(300); ++round) {
    const Vec3 size = Vec3::Constant(Voxels::kSide);
    Voxels voxels;
    voxels.set(Vec3::Zero(), size, true);
    std::vector<ShapePtr> shapes{block(Vec3::Zero(), size)};
    std::vector<bool> hits;
    for (unsigned i = 0; i <= round % 12; ++i) {
      const Box box = random_box(random);
      shapes.push_back(block(box.min(), box.max()));
      hits.push_back(voxels.set(box.min(), box.max(), false));
    }
    SCOPED_TRACE(round);
    const boolean::SquareCut cut = on_grid(shapes).value();
    EXPECT_EQ(cut.hits, hits);
    EXPECT_TRUE(is_closed(*cut.net));
    EXPECT_NEAR(mesh::volume(*cut.net), static_cast<double>(voxels.cubes.size()), 1e-9);
    EXPECT_NEAR(mesh::area(*cut.net), voxels.area(), 1e-9);

    Options nef;
    nef.engine = Engine::Nef;
    const Element element = voided(shapes[0], {shapes.begin() + 1, shapes.end()});
    if (round % 5 == 0) {
      EXPECT_EQ(resolve(element).quantities.genus_after_features,
                resolve(element, nef).quantities.genus_after_features);
    }
  }
}

// The same cube, with a mitred piece on both ends. No cutter comes near the mitres.
TEST(Grid, GraftsItsCellsIntoAHostThatIsNotSquare) {
  std::mt19937 random(42);
  const ShapePtr wall = prism(polygon({{-8, 0}, {14, 0}, {9, 5}, {-3, 5}}), 5);
  const double volume = 17 * 25, area = 2 * 17 * 5 + 5 * (22 + 12 + 2 * std::sqrt(50));
  for (unsigned round = 0; round < rounds(300); ++round) {
    std::vector<ShapePtr> shapes{wall};
    Voxels voxels;  // The cutters keep off its ends along x, which are no faces of the wall.
    voxels.set(Vec3::Zero(), Vec3::Constant(5), true);
    for (unsigned i = 0; i <= round % 8; ++i) {
      Box box = random_box(random);
      box.min().x() = static_cast<double>(1 + random() % 3);
      box.max().x() = std::min(4.0, box.min().x() + static_cast<double>(1 + random() % 2));
      shapes.push_back(block(box.min(), box.max()));
      voxels.set(box.min(), box.max(), false);
    }
    SCOPED_TRACE(round);
    const boolean::SquareCut cut = on_grid(shapes).value();
    EXPECT_TRUE(is_closed(*cut.net));
    EXPECT_NEAR(mesh::volume(*cut.net), volume - 125 + static_cast<double>(voxels.cubes.size()), 1e-9);
    EXPECT_NEAR(mesh::area(*cut.net), area - 150 + voxels.area(), 1e-9);
  }
}

TEST(Grid, GraftsADoorAndAWindowIntoAGableButNotOneThatReachesItsSlope) {
  const ShapePtr gable = prism(polygon({{0, 0}, {8, 0}, {8, 3}, {4, 6}, {0, 3}}), 0.25);
  const ShapePtr door = block({1, 0, -1}, {2, 2, 1}), window = block({5, 1, 0}, {7, 2, 0.25});
  EXPECT_EQ(on_grid({gable, door, window}).value().net->vertices.size(), 2 * (5 + 4 + 4));
  expect_net(resolve(voided(gable, {door, window})), 32 * 0.25, 2 * 32 + 0.25 * (24 + 4 + 6), 1);
  EXPECT_FALSE(on_grid({gable, block({1, 2, -1}, {2, 4, 1})}));
}

TEST(Grid, KeepsOnlyTrueCorners) {
  const auto cut =
      on_grid({block({0, 0, 0}, {4, 1, 3}), block({1, -1, 1}, {2, 2, 2}), block({2, 0, 1}, {3, 1, 2})});
  EXPECT_EQ(cut.value().net->vertices.size(), 16);
}

TEST(Grid, TakesRoundingAsFlushAndLeavesNearFacesToTheSnap) {
  const auto niche = [](double skin) {
    return on_grid({block({0, 0, 0}, {4, 1, 3}), block({1, skin, 1}, {2, 2, 2})});
  };
  EXPECT_EQ(niche(1e-13).value().net->triangles.size(), 32);  // Those of a ring.
  for (const double skin : {1e-8, 1e-6, 1.9e-5}) EXPECT_FALSE(niche(skin)) << skin;
  EXPECT_NEAR(mesh::volume(*niche(1e-4).value().net), 11 + 1e-4, 1e-12);
}

TEST(Grid, DeclinesWhatIsNotSquareWithinTheHost) {
  const ShapePtr wall = block({0, 0, 0}, {4, 1, 3});
  EXPECT_FALSE(on_grid({wall, block({1, -1, 1}, {2, 2, 2}, turned(1e-6, Vec3::UnitY()))}));
  EXPECT_FALSE(on_grid({wall, cylinder(0.2, 5, moved({1, 0.5, -1}))}));
  const ShapePtr pointed = prism(polygon({{1, -1}, {2, -1}, {2, 2}, {1.5, 3}, {1, 2}}), 1);
  EXPECT_NEAR(mesh::volume(*on_grid({wall, pointed}).value().net), 11, 1e-12);
}

TEST(Grid, DeclinesAMeshThatOverlapsItself) {
  const HalfEdgeMesh both = solid_of({block({0, 0, 0}, {2, 2, 2}), block({1, 1, 1}, {3, 3, 3})});
  const auto grid = boolean::Grid::of(std::array{&both}, bounds_of(both.vertices), 1e-5, SIZE_MAX);
  EXPECT_FALSE(grid.value().cells_of(both));
}

}  // namespace
}  // namespace netbody::test
