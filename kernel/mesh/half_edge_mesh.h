// The kernel's one mesh. Tessellation makes it, the booleans take and give it, and measuring reads it.
//
// Half-edge 3t + k runs from corner k of triangle t to the next corner. `twins` links the half-edges that lie
// on one edge into a ring, in one of two states:
//
// - Matched, from match_edges(): a ring holds all half-edges between the same two vertices, in ascending
//   order and whichever way they run. The repairs work on this.
// - Paired, from pair_by_wedge(): a ring is two half-edges that run opposite ways and bound the same wedge of
//   material, or one with no partner. A mesh is closed if it is paired and each half-edge has a partner.
//
// On an oriented manifold the two states are the same. Turning, splitting and moving a mesh keep its rings;
// whoever changes the triangles in another way matches the edges again.
#pragma once

#include <netbody/mesh.h>

#include <map>

#include "kernel/core/numeric.h"
#include "kernel/surface/true_surface.h"

namespace netbody {

struct HalfEdgeMesh : Mesh {
  std::vector<std::uint32_t> twins;
  std::size_t shells = 0;    ///< How many a closed mesh has, if a stage has counted them; otherwise 0.
  std::optional<int> genus;  ///< If the way in which it was made shows that.
  /// By label, the surface of each face that is not flat. A flat face lies in the plane of its triangles.
  std::map<std::uint32_t, TrueSurface> curved;

  void set_surface(std::uint32_t label, const TrueSurface& surface) {
    if (surface.kind != TrueSurface::Kind::Plane) curved.emplace(label, surface);
  }
  TrueSurface true_surface(std::uint32_t triangle) const;
};

namespace mesh {

inline std::uint32_t next_half_edge(std::uint32_t h) { return h % 3 == 2 ? h - 2 : h + 1; }
inline std::uint32_t source_of(const Mesh& mesh, std::uint32_t h) {
  static_assert(sizeof(Triangle) == 3 * sizeof(std::uint32_t));
  return reinterpret_cast<const std::uint32_t*>(mesh.triangles.data())[h];  // Spares a division.
}
inline std::uint32_t target_of(const Mesh& mesh, std::uint32_t h) {
  return source_of(mesh, next_half_edge(h));
}

/// The corner of its triangle that the half-edge does not touch.
inline std::uint32_t apex_of(const Mesh& mesh, std::uint32_t h) { return target_of(mesh, next_half_edge(h)); }

/// Whether the half-edge runs from its lower vertex to its higher.
inline bool ascends(const Mesh& mesh, std::uint32_t h) { return source_of(mesh, h) < target_of(mesh, h); }

/// Whether the half-edge's ring has exactly two members.
inline bool joins_two(std::span<const std::uint32_t> twins, std::uint32_t h) {
  return twins[h] != h && twins[twins[h]] == h;
}

inline bool has_three_corners(const Triangle& t) { return t[0] != t[1] && t[1] != t[2] && t[2] != t[0]; }

/// Twice the triangle's area, along its normal.
[[gnu::always_inline]] inline Vec3 area_normal(const Mesh& mesh, const Triangle& triangle) {
  // Written out, since the compiler does not inline Eigen's cross product into a large unit.
  const double *a = mesh.vertices[triangle[0]].data(), *b = mesh.vertices[triangle[1]].data(),
               *c = mesh.vertices[triangle[2]].data();
  const double ux = b[0] - a[0], uy = b[1] - a[1], uz = b[2] - a[2];
  const double vx = c[0] - a[0], vy = c[1] - a[1], vz = c[2] - a[2];
  return {uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx};
}

[[gnu::always_inline]] inline Box box_of(const Mesh& mesh, const Triangle& t) {
  const Vec3 &a = mesh.vertices[t[0]], &b = mesh.vertices[t[1]], &c = mesh.vertices[t[2]];
  return {a.cwiseMin(b).cwiseMin(c), a.cwiseMax(b).cwiseMax(c)};
}

/// The half-edge's apex as seen along its edge, in axes that all half-edges of that edge share. Angles ascend
/// right-handed about the way from the lower vertex to the higher.
Vec2 apex_across_edge(const Mesh& mesh, std::uint32_t h);

std::vector<std::uint32_t> match_edges(std::span<const Triangle> triangles, std::size_t vertices);
inline std::vector<std::uint32_t> match_edges(const Mesh& mesh) {
  return match_edges(mesh.triangles, mesh.vertices.size());
}

/// Turns matched rings into paired ones.
void pair_by_wedge(const Mesh& mesh, std::span<std::uint32_t> twins);

/// Both steps, for triangles that face outward already.
HalfEdgeMesh linked(HalfEdgeMesh mesh);

/// Calls `visit` with the members of each matched ring that is `wanted`, in ascending order. That is asked of
/// all its half-edges, and must say the same for each. It comes first, since the processor can foresee a test
/// that seldom passes, but not which member of a ring is the last.
void for_each_edge(std::span<const std::uint32_t> twins, const auto& wanted, const auto& visit) {
  std::vector<std::uint32_t> ring;
  for (std::uint32_t last = 0; last < twins.size(); ++last) {
    if (!wanted(last) || twins[last] > last) continue;
    if (const std::array pair{twins[last], last}; joins_two(twins, last)) {
      visit(std::span<const std::uint32_t>(pair));
      continue;
    }
    for (ring.assign(1, twins[last]); ring.back() != last;) ring.push_back(twins[ring.back()]);
    visit(std::span<const std::uint32_t>(ring));
  }
}

/// The same for the rings that do not simply join two triangles.
void for_each_irregular_edge(std::span<const std::uint32_t> twins, const auto& visit) {
  for_each_edge(twins, [&](std::uint32_t h) { return !joins_two(twins, h); }, visit);
}

/// One more than the highest label.
inline std::uint32_t next_label(const Mesh& mesh) {
  return mesh.surfaces.empty() ? 0 : std::ranges::max(mesh.surfaces) + 1;
}

/// Whether all vertices lie within `tolerance` of the plane of the largest triangle.
bool is_planar(const Mesh& mesh, double tolerance);

/// Whether each ring has two members.
bool is_manifold(std::span<const std::uint32_t> twins);

/// Whether those two also run opposite ways, in a mesh whose edges are matched.
bool is_oriented_manifold(const HalfEdgeMesh& mesh);

/// The invariant of every solid between two stages: it is closed, and each triangle has a label.
bool is_closed(const HalfEdgeMesh& mesh);

/// The fans of triangles in a closed mesh: one around each vertex, and more where shells pinch.
std::size_t count_fans(std::span<const std::uint32_t> twins);

/// Reverses the triangles whose flag is not 0.
void turn_triangles(HalfEdgeMesh& mesh, std::span<const std::uint8_t> flags);

/// Maps the mesh and its surfaces. It keeps facing outward if the map mirrors.
void transform(HalfEdgeMesh& mesh, const Transform& map);

/// Removes the triangles whose index passes `test`, with their labels. Leaves the rings out of date.
template <class Test>
void erase_triangles(Mesh& mesh, const Test& test) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    if (test(i)) continue;
    mesh.triangles[kept] = mesh.triangles[i];
    mesh.surfaces[kept++] = mesh.surfaces[i];
  }
  mesh.triangles.resize(kept);
  mesh.surfaces.resize(kept);
}

}  // namespace mesh
}  // namespace netbody
