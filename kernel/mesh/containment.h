// Whether a point lies inside a closed mesh, by the winding number along a ray.
#pragma once

#include "kernel/mesh/half_edge_mesh.h"

namespace netbody::mesh {

/// 1 if the ray from `point` along x leaves through the triangle, -1 if it enters, and 0 if it misses. A ray
/// through an edge or a vertex is taken as moved by (0, e, e^2) for a vanishing e, so the sum over a closed
/// mesh is its winding number for any point that is not on it.
inline int ray_crossing(const Mesh& mesh, const Triangle& triangle, const Vec3& point) {
  const auto& [a, b, c] = triangle;
  const auto side = [&](std::uint32_t from, std::uint32_t to) {
    const Vec2 p = (mesh.vertices[from] - point).tail<2>(), q = (mesh.vertices[to] - point).tail<2>();
    return std::tuple(cross(p, q), p.y() - q.y(), q.x() - p.x()) > std::tuple(0.0, 0.0, 0.0) ? 1 : -1;
  };
  const int facing = (side(a, b) + side(b, c) + side(c, a)) / 3;
  return facing * area_normal(mesh, triangle).dot(mesh.vertices[a] - point) > 0 ? facing : 0;
}

/// For each point, a bit for each side of the box that it lies beyond.
inline std::vector<std::uint8_t> sides_of(std::span<const Vec3> points, const Box& box) {
  std::vector<std::uint8_t> sides(points.size());
  std::ranges::transform(points, sides.begin(), [low = box.min(), high = box.max()](const Vec3& point) {
    const auto along = [&](int axis) {
      return (point[axis] < low[axis] ? 1U : 0U) | (point[axis] > high[axis] ? 2U : 0U);
    };
    return along(0) | along(1) << 2U | along(2) << 4U;
  });
  return sides;
}

/// The sum of ray_crossing() over some of the mesh's triangles.
inline int winding_number(const Mesh& mesh, std::span<const Triangle> triangles, const Vec3& point) {
  const double y = point.y(), z = point.z();
  int winding = 0;
  for (const Triangle& t : triangles) {
    // Most triangles lie wholly to one side of the ray.
    unsigned common = ~0U;
    for (const std::uint32_t corner : t) {
      const double* const at = mesh.vertices[corner].data();
      common &= (at[1] > y ? 1U : 2U) | (at[2] > z ? 4U : 8U);
    }
    if (common == 0) winding += ray_crossing(mesh, t, point);
  }
  return winding;
}

inline bool contains(const Mesh& mesh, const Vec3& point) {
  return winding_number(mesh, mesh.triangles, point) > 0;
}

/// A point `depth` behind a triangle. It is off the centroid, where a face of another solid often stands.
inline Vec3 point_behind(const Mesh& mesh, const Triangle& t, double depth) {
  return 0.2718 * mesh.vertices[t[0]] + 0.3141 * mesh.vertices[t[1]] + 0.4141 * mesh.vertices[t[2]] -
         depth * area_normal(mesh, t).normalized();
}

}  // namespace netbody::mesh
