// Laws of the three operations, tried on seeded random meshes, most of which cross themselves.
#include <gmock/gmock.h>

#include <random>

#include "kernel/mesh/components.h"
#include "tests/kernel/solid/meshes.h"

namespace netbody::test {
namespace {

class RandomMeshes {
 public:
  explicit RandomMeshes(unsigned seed) : random_(seed) {}

  unsigned below(unsigned count) { return random_() % count; }
  Vec3 anywhere() { return Vec3{uniform(), uniform(), uniform()} * 4; }

  /// Whole coordinates up to 4, so that shared planes, edges and corners are the rule.
  Vec3 on_lattice() { return {1.0 * below(5), 1.0 * below(5), 1.0 * below(5)}; }

  /// Boxes on the lattice, of which some face inward.
  Mesh boxes() {
    std::vector<Mesh> shells(1 + below(4));
    for (Mesh& shell : shells) {
      const Vec3 a = on_lattice(), b = on_lattice();
      shell = box_mesh(a.cwiseMin(b), a.cwiseMax(b));
      if (below(4) == 0) shell = inside_out(shell);
    }
    return together(shells);
  }

  Mesh any() {
    Mesh mesh = box_mesh(Vec3::Zero(), Vec3::Ones());
    switch (below(6)) {
      case 0:
        return boxes();
      case 1:  // Nearly flush, by the rounding of a turn that all meshes of one seed share.
        return mapped(boxes(), moved({2, 2, 2}) * turn_ * moved({-2, -2, -2}));
      case 2:
        for (Vec3& vertex : mesh.vertices) vertex = on_lattice();
        return mesh;
      case 3:
        for (Vec3& vertex : mesh.vertices) vertex = anywhere();
        return mesh;
      case 4:
        return together({ball_mesh(on_lattice(), 2, 3), ball_mesh(on_lattice(), 1, 2)});
      default:  // A ball that a wave folds through itself.
        mesh = ball_mesh({2, 2, 2}, 1.5, 5);
        for (const Vec3 wave = anywhere(); Vec3 & at : mesh.vertices) at.x() += std::sin(wave.dot(at));
        return mesh;
    }
  }

 private:
  double uniform() { return static_cast<double>(random_()) / std::mt19937::max(); }

  std::mt19937 random_;
  Transform turn_ = turned(uniform(), anywhere());
};

TEST(SolidLaws, APointIsInTheResultAsItsWindingNumbersSay) {
  for (unsigned seed = 0; seed < rounds(60); ++seed) {
    SCOPED_TRACE(seed);
    RandomMeshes random(seed);
    const Mesh first = random.any(), second = random.any();
    const Solid a = solid_of(first), b = solid_of(second);
    const Solid either = a | b, both = a & b, only_first = a - b;
    for (int i = 0; i < 12; ++i) {
      const Vec3 point = random.anywhere();
      const bool in_a = winding_number(first, point) > 0, in_b = winding_number(second, point) > 0;
      ASSERT_EQ(winding_number(either.mesh(), point), in_a || in_b);
      ASSERT_EQ(winding_number(both.mesh(), point), in_a && in_b);
      ASSERT_EQ(winding_number(only_first.mesh(), point), in_a && !in_b);
    }
  }
}

TEST(SolidLaws, TheIdentitiesOfSetsHoldExactly) {
  const auto expect_same = [](const Solid& a, const Solid& b) {
    EXPECT_EQ((a - b).volume(), 0);
    EXPECT_EQ((b - a).volume(), 0);
  };
  for (unsigned seed = 0; seed < rounds(40); ++seed) {
    SCOPED_TRACE(seed);
    RandomMeshes random(seed);
    const Solid a = solid_of(random.any()), b = solid_of(random.any()), c = solid_of(random.any());
    EXPECT_NEAR((a | b).volume() + (a & b).volume(), a.volume() + b.volume(), 1e-11);
    expect_same(a | b, b | a);
    expect_same((a - b) | (a & b), a);
    expect_same(a - (a - b), a & b);
    expect_same(a & (b | c), (a & b) | (a & c));
    expect_same(value_of(difference_of(a, std::array{b, c})), (a - b) & (a - c));
  }
}

TEST(SolidLaws, AMeshThatIsHandedOutIsTheSameSolid) {
  for (unsigned seed = 0; seed < rounds(150); ++seed) {
    SCOPED_TRACE(seed);
    RandomMeshes random(seed);
    const Solid a = solid_of(random.any(), 1), b = solid_of(random.any(), 2),
                result = seed % 2 == 0 ? a - b : a | b;
    const Result<TracedMesh> traced = result.traced();
    ASSERT_TRUE(traced) << traced.error();
    EXPECT_NEAR(mesh::area(traced->mesh), result.area(), 1e-6);
    for (const Mesh& mesh : {result.mesh(), traced->mesh}) {
      ASSERT_TRUE(is_closed(mesh));
      EXPECT_NEAR(solid_of(mesh).volume(), result.volume(), 1e-11);
    }
  }
}

TEST(SolidLaws, BoxesHaveTheMeasuresOfTheirCells) {
  for (unsigned seed = 0; seed < rounds(60); ++seed) {
    SCOPED_TRACE(seed);
    RandomMeshes random(seed);
    const Mesh host = random.boxes(), cutter = random.boxes();
    std::set<std::array<int, 3>> cells;
    for (int i = 0; i < 64; ++i) {
      const std::array cell{i % 4, i / 4 % 4, i / 16};
      const Vec3 centre(cell[0] + 0.5, cell[1] + 0.5, cell[2] + 0.5);
      if (winding_number(host, centre) > 0 && winding_number(cutter, centre) <= 0) cells.insert(cell);
    }
    double sides = 0;
    for (const std::array<int, 3>& cell : cells) {
      for (int side = 0; side < 6; ++side) {
        std::array beside = cell;
        beside[side / 2] += 2 * (side % 2) - 1;
        sides += cells.contains(beside) ? 0 : 1;
      }
    }
    const Solid result = solid_of(host) - solid_of(cutter);
    EXPECT_NEAR(result.volume(), cells.size(), 1e-12);
    EXPECT_NEAR(result.area(), sides, 1e-12);
  }
}

}  // namespace
}  // namespace netbody::test
