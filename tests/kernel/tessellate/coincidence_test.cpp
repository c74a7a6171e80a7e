#include "tests/kernel/tessellate/shapes.h"

namespace netbody::tessellation::test {
namespace {

/// How far the cutter's vertices near a radius lie from the planes of the wall's sides, at worst.
double worst_gap(const Mesh& wall, const Mesh& cutter, double radius) {
  double worst = 0;
  for (const Triangle& t : cutter.triangles) {
    const auto on_cylinder = [&](std::uint32_t v) {
      return std::abs(cutter.vertices[v].head<2>().norm() - radius) < 0.01;
    };
    const Vec3 normal =
        (cutter.vertices[t[1]] - cutter.vertices[t[0]]).cross(cutter.vertices[t[2]] - cutter.vertices[t[0]]);
    if (!std::ranges::all_of(t, on_cylinder) || std::abs(normal.normalized().z()) > 0.5) continue;
    double best = HUGE_VAL;
    for (const auto& [a, b, c] : wall.triangles) {
      const Vec3 unit =
          (wall.vertices[b] - wall.vertices[a]).cross(wall.vertices[c] - wall.vertices[a]).normalized();
      double gap = 0;
      for (const std::uint32_t v : t)
        gap = std::max(gap, std::abs(unit.dot(cutter.vertices[v] - wall.vertices[a])));
      if (std::abs(unit.z()) < 0.5) best = std::min(best, gap);
    }
    worst = std::max(worst, best);
  }
  return worst;
}

Transform spin(double angle) { return Transform(Eigen::AngleAxisd(angle, Vec3::UnitZ())); }

/// About z, with the profile's y along it.
Shape turned_about_z(const Curve& meridian, double angle, double start = 0) {
  return {Revolution{{{meridian}}, Vec3::Zero(), Vec3::UnitY(), angle},
          spin(start) * Eigen::AngleAxisd(kPi / 2, Vec3::UnitX())};
}

Shape ball_shape(double radius, const Transform& position) {
  return {Revolution{{{{arc({0, 0}, radius, -kPi / 2, kPi), line({{0, radius}, {0, -radius}})}}},
                     Vec3::Zero(),
                     Vec3::UnitY(),
                     2 * kPi},
          position};
}

/// How many vertices of `mesh`, scaled about the origin, are not vertices of `other`.
std::ptrdiff_t strangers(const Mesh& mesh, const Mesh& other, const Vec3& scale = Vec3::Ones()) {
  return std::ranges::count_if(mesh.vertices, [&](const Vec3& vertex) {
    return std::ranges::none_of(
        other.vertices, [&](const Vec3& v) { return (v - scale.cwiseProduct(vertex)).norm() < 1e-12; });
  });
}

TEST(Coincidence, CutterOnACurvedWallHasItsFacets) {
  // Turned, and extruded downward from above.
  const Transform flipped = Eigen::Translation3d(0, 0, 2) * spin(3.3) * Eigen::AngleAxisd(kPi, Vec3::UnitX());
  const Extrusion window = prism(sector(4.8, 5, 0, 0.31));
  const auto solids = meshes_in_line({{prism(sector(4.8, 5, 2.9, 3.5), {}, 3)}, {window, flipped}});
  expect_solid(solids[1], 0.98 * 0.31, 1.96 * 0.31 + 9.8 * 0.31 + 0.4, 0, kSameVolume);
  EXPECT_LT(worst_gap(solids[0].mesh, solids[1].mesh, 5), 1e-12);
  EXPECT_LT(worst_gap(solids[0].mesh, solids[1].mesh, 4.8), 1e-12);
  EXPECT_GT(worst_gap(mesh_of(prism(sector(4.8, 5, 2.9, 3.5))).mesh, mesh_of(window, {}, flipped).mesh, 5),
            1e-4);
}

TEST(Coincidence, CutterMayReachPastTheWall) {
  const auto solids =
      meshes_in_line({{prism(sector(4.8, 5, 0.2, 0.5))}, turned_about_z(rectangle(4.8, 0, 5, 1), 1, -0.17)});
  expect_solid(solids[1], 0.98, 1.96 + 9.8 + 0.4, 0, kSameVolume);
  EXPECT_EQ(strangers(solids[0].mesh, solids[1].mesh), 0);
}

TEST(Coincidence, OnlyTheHoleThatIsMetChanges) {
  std::vector<Curve> holes;
  for (int i = 40; i >= 0; --i) holes.push_back(circle({i, 0}, 0.1));
  const auto solids =
      meshes_in_line({{prism(rectangle(-1, -1, 41, 1), holes)}, {prism(circle({0, 0}, 0.1)), spin(0.3)}});
  EXPECT_EQ(strangers(solids[1].mesh, solids[0].mesh), 0);
  EXPECT_EQ(solids[0].mesh.vertices.size(), 8 + 40 * 64 + solids[1].mesh.vertices.size());
}

TEST(Coincidence, CoaxialCylindersShareTheirAnglesAtAnyFaceting) {
  const auto solids = meshes_in_line({{prism(circle({0, 0}, 1))}, {prism(circle({0, 0}, 0.9994)), spin(0.1)}},
                                     {.circle_segments = 8});
  EXPECT_EQ(strangers(solids[0].mesh, solids[1].mesh, {0.9994, 0.9994, 1}), 0);
}

TEST(Coincidence, ASweptDiskHasTheFacetsOfATorus) {
  const auto solids = meshes_in_line({turned_about_z({arc({1, 0}, 0.2, 0.4, 2 * kPi)}, 2 * kPi),
                                      {SweptDisk{{arc({0, 0}, 1, 0.3, 1)}, 0.2}}});
  EXPECT_EQ(strangers(solids[1].mesh, solids[0].mesh), 0);
  EXPECT_NEAR(mesh::volume(solids[1].mesh), kPi * 0.04, 1e-6);
}

TEST(Coincidence, ABallTurnsToTheAxisOfAConcentricOne) {
  const Transform askew(Eigen::AngleAxisd(1, Vec3(1, 2, 3).normalized()));
  const auto solids = meshes_in_line({ball_shape(0.2, spin(0)), ball_shape(0.1, askew)});
  EXPECT_EQ(strangers(solids[1].mesh, solids[0].mesh, Vec3::Constant(2)), 0);
}

TEST(Coincidence, AHoleGetsACornerWhereItTouchesAFace) {
  const auto solids =
      meshes_in_line({{prism(rectangle(-0.04, -1, 1, 1))}, {prism(circle({0, 0}, 0.04)), spin(0.087)}});
  EXPECT_NEAR(bounds_of(solids[1].mesh.vertices).min().x(), -0.04, 1e-15);
  EXPECT_NEAR(mesh::volume(solids[1].mesh), kPi * 0.0016, 1e-15);
}

}  // namespace
}  // namespace netbody::tessellation::test
