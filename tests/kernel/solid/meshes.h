// Meshes for the tests of Solid, and measures that share no code with it.
#pragma once

#include <netbody/solid.h>

#include "tests/kernel/solids.h"

namespace netbody::test {

inline Mesh mapped(Mesh mesh, const Transform& map) {
  for (Vec3& vertex : mesh.vertices) vertex = map * vertex;
  return mesh;
}

/// Triangles 2 k and 2 k + 1 are its sides at the least x, the greatest x, the least y, and so on.
inline Mesh box_mesh(const Vec3& low, const Vec3& high) {
  Mesh mesh;
  for (int i = 0; i < 8; ++i) mesh.vertices.push_back(Box(low, high).corner(static_cast<Box::CornerType>(i)));
  mesh.triangles = {{0, 4, 6}, {0, 6, 2}, {1, 3, 7}, {1, 7, 5}, {0, 1, 5}, {0, 5, 4},
                    {2, 6, 7}, {2, 7, 3}, {0, 2, 3}, {0, 3, 1}, {4, 5, 7}, {4, 7, 6}};
  return mesh;
}

/// 8 parts^2 triangles, each with vertices of its own.
inline Mesh ball_mesh(const Vec3& centre, double radius, int parts) {
  const Faceted faces =
      divided_octahedron(parts, [&](const Vec3& at) -> Vec3 { return centre + radius * at.normalized(); });
  return *triangulated({faces.points, faces.corners, faces.loop_ends});
}

inline Mesh inside_out(Mesh mesh) {
  for (Triangle& triangle : mesh.triangles) std::swap(triangle[1], triangle[2]);
  return mesh;
}

/// The shells side by side in one mesh.
inline Mesh together(const std::vector<Mesh>& shells) {
  Mesh all;
  for (const Mesh& shell : shells) {
    const auto first = static_cast<std::uint32_t>(all.vertices.size());
    all.vertices.insert(all.vertices.end(), shell.vertices.begin(), shell.vertices.end());
    for (const auto& [a, b, c] : shell.triangles) all.triangles.push_back({first + a, first + b, first + c});
  }
  return all;
}

inline Solid value_of(Result<Solid> result) {
  if (!result) throw std::runtime_error(result.error());
  return *result;
}

inline Solid solid_of(const Mesh& mesh, Id id = 0) { return value_of(Solid::from_mesh(mesh, id)); }
inline Solid box_solid(const Vec3& low, const Vec3& high, Id id = 0) {
  return solid_of(box_mesh(low, high), id);
}
inline Solid operator|(const Solid& a, const Solid& b) { return value_of(union_of(std::array{a, b})); }
inline Solid operator-(const Solid& a, const Solid& b) { return value_of(difference_of(a, {&b, 1})); }
inline Solid operator&(const Solid& a, const Solid& b) { return value_of(intersection_of(std::array{a, b})); }

/// By the solid angles of the triangles, after Van Oosterom and Strackee 1983.
inline int winding_number(const Mesh& mesh, const Vec3& point) {
  double sum = 0;
  for (const auto& [i, j, k] : mesh.triangles) {
    const Vec3 a = (mesh.vertices[i] - point).normalized(), b = (mesh.vertices[j] - point).normalized(),
               c = (mesh.vertices[k] - point).normalized();
    sum += std::atan2(a.dot(b.cross(c)), 1 + a.dot(b) + b.dot(c) + c.dot(a));
  }
  return static_cast<int>(std::lround(sum / (2 * std::numbers::pi)));
}

inline void expect_measures(const Solid& solid, double volume, double area, int genus) {
  EXPECT_NEAR(solid.volume(), volume, 1e-12 * (volume + std::pow(area, 1.5)));
  EXPECT_NEAR(solid.area(), area, 1e-12 * area);
  EXPECT_EQ(solid.genus(), genus);
  EXPECT_TRUE(is_closed(solid.mesh()));
}

}  // namespace netbody::test
