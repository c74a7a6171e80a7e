#include "kernel/mesh/half_edge_mesh.h"

#include <functional>
#include <numeric>
#include <ranges>

#include "kernel/core/sort.h"

namespace netbody {

TrueSurface HalfEdgeMesh::true_surface(std::uint32_t triangle) const {
  if (const auto found = curved.find(surfaces[triangle]); found != curved.end()) return found->second;
  return {TrueSurface::Kind::Plane, vertices[triangles[triangle][0]],
          mesh::area_normal(*this, triangles[triangle]).normalized()};
}

namespace mesh {
namespace {

auto half_edges_of(std::span<const std::uint32_t> twins) {
  return std::views::iota(std::uint32_t{0}, static_cast<std::uint32_t>(twins.size()));
}

/// Turning about the edge, material starts at a descending triangle and ends at an ascending one. They pair
/// off like brackets; the second turn closes those that were open at the end of the first.
void pair_ring(const Mesh& mesh, std::span<const std::uint32_t> ring, std::span<std::uint32_t> twins) {
  std::vector<std::tuple<double, bool, std::uint32_t>> radial_order;
  for (const std::uint32_t h : ring) {
    const Vec2 apex = apex_across_edge(mesh, h);
    radial_order.emplace_back(std::atan2(apex.y(), apex.x()), !ascends(mesh, h), h);
    twins[h] = h;
  }
  compact_sort(radial_order);
  std::vector<std::uint32_t> started;
  for (int turn = 0; turn < 2; ++turn) {
    for (const auto& [angle, starts, h] : radial_order) {
      if (starts && turn == 0) started.push_back(h);
      if (starts || started.empty() || twins[h] != h) continue;
      std::swap(twins[h], twins[started.back()]);
      started.pop_back();
    }
  }
}

}  // namespace

Vec2 apex_across_edge(const Mesh& mesh, std::uint32_t h) {
  const auto [low, high] = std::minmax({source_of(mesh, h), target_of(mesh, h)});
  const Vec3 axis = (mesh.vertices[high] - mesh.vertices[low]).normalized();
  const Vec3 x = axis.isZero() ? Vec3::UnitX() : axis.unitOrthogonal();
  const Vec3 apex = mesh.vertices[apex_of(mesh, h)] - mesh.vertices[low];
  return {apex.dot(x), apex.dot(axis.cross(x))};
}

// The half-edges are put into a list for their lower vertex, from the last to the first, so that each list
// ascends. There each one joins the ring of the latest that has the same higher vertex, as that ring's last
// member.
[[gnu::flatten]] std::vector<std::uint32_t> match_edges(std::span<const Triangle> triangles,
                                                        std::size_t vertices) {
  struct AtVertex {
    std::uint32_t first = kNone;  ///< In its own list.
    std::uint32_t lower = kNone;  ///< The latest list in which it was the higher vertex,
    std::uint32_t latest = 0;     ///< and the half-edge there.
  };
  std::vector<AtVertex> at(vertices);
  // Until a half-edge is in a ring, its twin is the next of its list.
  std::vector<std::uint32_t> twins(3 * triangles.size()), higher(twins.size());
  std::uint32_t h = twins.size();
  const auto file = [&](std::uint32_t from, std::uint32_t to) {
    --h;
    higher[h] = std::max(from, to);
    twins[h] = std::exchange(at[std::min(from, to)].first, h);
  };
  for (const auto& [a, b, c] : std::views::reverse(triangles)) file(c, a), file(b, c), file(a, b);

  for (std::uint32_t lower = 0; lower < vertices; ++lower) {
    for (std::uint32_t next = at[lower].first; next != kNone;) {
      h = next;
      next = std::exchange(twins[h], h);
      AtVertex& other = at[higher[h]];
      std::swap(twins[h], twins[other.lower == lower ? other.latest : h]);
      other.lower = lower;
      other.latest = h;
    }
  }
  return twins;
}

void pair_by_wedge(const Mesh& mesh, std::span<std::uint32_t> twins) {
  const auto is_paired = [&](std::uint32_t h) {
    return twins[h] == h || (twins[twins[h]] == h && source_of(mesh, h) != source_of(mesh, twins[h]));
  };
  // A ring is visited at its last member, so changing it does not disturb the walk.
  for_each_edge(twins, std::not_fn(is_paired),
                [&](std::span<const std::uint32_t> ring) { pair_ring(mesh, ring, twins); });
}

HalfEdgeMesh linked(HalfEdgeMesh mesh) {
  mesh.twins = match_edges(mesh);
  pair_by_wedge(mesh, mesh.twins);
  return mesh;
}

bool is_planar(const Mesh& mesh, double tolerance) {
  Vec3 normal = Vec3::Zero();
  for (const Triangle& triangle : mesh.triangles) {
    const Vec3 own = area_normal(mesh, triangle);
    if (own.squaredNorm() > normal.squaredNorm()) normal = own;
  }
  normal.normalize();
  return std::ranges::all_of(mesh.vertices, [&](const Vec3& vertex) {
    return std::abs(normal.dot(vertex - mesh.vertices[0])) <= tolerance;
  });
}

bool is_manifold(std::span<const std::uint32_t> twins) {
  return std::ranges::all_of(half_edges_of(twins), [&](std::uint32_t h) { return joins_two(twins, h); });
}

bool is_oriented_manifold(const HalfEdgeMesh& mesh) {
  // A ring's two half-edges run opposite ways unless they start at one vertex. That rules out a ring of one
  // too.
  return std::ranges::all_of(half_edges_of(mesh.twins), [&](std::uint32_t h) {
    const std::uint32_t twin = mesh.twins[h];
    return mesh.twins[twin] == h && source_of(mesh, h) != source_of(mesh, twin);
  });
}

bool is_closed(const HalfEdgeMesh& mesh) {
  const auto runs_back = [&](std::uint32_t h) {
    return source_of(mesh, h) == target_of(mesh, mesh.twins[h]);
  };
  return mesh.twins.size() == 3 * mesh.triangles.size() && mesh.surfaces.size() == mesh.triangles.size() &&
         is_manifold(mesh.twins) && std::ranges::all_of(half_edges_of(mesh.twins), runs_back);
}

std::size_t count_fans(std::span<const std::uint32_t> twins) {
  // Each half-edge is joined to the next one round its vertex. That makes paths, which know only their two
  // ends, and a fan is complete when a path is joined to its own start. A walk round each fan would branch at
  // its end.
  std::vector<std::uint32_t> other_end(twins.size());
  std::iota(other_end.begin(), other_end.end(), 0);
  std::size_t fans = 0;
  const auto join = [&](std::uint32_t from, std::uint32_t to) {
    const std::uint32_t first = other_end[from], last = other_end[to];
    fans += first == to ? 1 : 0;
    other_end[first] = last;
    other_end[last] = first;
  };
  for (std::uint32_t h = 0; h < twins.size(); h += 3)
    join(twins[h], h + 1), join(twins[h + 1], h + 2), join(twins[h + 2], h);
  return fans;
}

// Swapping two corners swaps the triangle's first and last half-edge.
void turn_triangles(HalfEdgeMesh& mesh, std::span<const std::uint8_t> flags) {
  for (std::uint32_t& twin : mesh.twins) twin += (flags[twin / 3] != 0 ? 2 : 0) * (1 - twin % 3);
  for (std::size_t t = 0; t < flags.size(); ++t) {
    if (flags[t] == 0) continue;
    std::swap(mesh.triangles[t][1], mesh.triangles[t][2]);
    std::swap(mesh.twins[3 * t], mesh.twins[3 * t + 2]);
  }
}

void transform(HalfEdgeMesh& mesh, const Transform& map) {
  const Eigen::Matrix3d linear = map.linear();
  const Vec3 translation = map.translation();
  for (Vec3& vertex : mesh.vertices) vertex = linear * vertex + translation;
  for (auto& [label, surface] : mesh.curved) surface = transformed(surface, map);
  if (linear.determinant() < 0) turn_triangles(mesh, std::vector<std::uint8_t>(mesh.triangles.size(), 1));
}

}  // namespace mesh
}  // namespace netbody
