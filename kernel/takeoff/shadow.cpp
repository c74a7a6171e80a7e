// A shadow is the union of the triangles that face one way.
#include "kernel/takeoff/plane_union.h"

#include "kernel/core/sort.h"

namespace netbody::takeoff {
namespace {

/// The edges around the triangles that look along the axis.
std::vector<polygon::DirectedEdge> rim_of_side(const Mesh& mesh, int axis, WorkBudget& work) {
  std::vector<polygon::DirectedEdge> edges, rim;
  for (const Triangle& t : mesh.triangles) {
    const Vec3 normal = mesh::area_normal(mesh, t);
    if (normal[axis] > 0) edges.insert(edges.end(), {{t[0], t[1]}, {t[1], t[2]}, {t[2], t[0]}});
  }
  work.spend(WorkBudget::kTriangle * edges.size());
  // An edge between two of the triangles cancels.
  std::vector<polygon::DirectedEdge> reversed = edges;
  for (polygon::DirectedEdge& edge : reversed) std::swap(edge[0], edge[1]);
  compact_sort(edges);
  compact_sort(reversed);
  std::ranges::set_difference(edges, reversed, std::back_inserter(rim));
  return rim;
}

}  // namespace

std::vector<Loop> silhouette(const Mesh& mesh, int axis, WorkBudget& work) {
  const auto seen = [&](std::uint32_t v) {
    return Vec2(mesh.vertices[v][(axis + 1) % 3], mesh.vertices[v][(axis + 2) % 3]);
  };
  std::vector<PlaneEdge> edges;
  for (const auto& [from, to] : rim_of_side(mesh, axis, work)) edges.push_back({seen(from), seen(to)});
  return united_loops(std::move(edges), work);
}

double united_area(std::span<const Loop> loops, WorkBudget& work) {
  std::vector<PlaneEdge> edges;
  for (const Loop& loop : loops) {
    for (std::size_t i = 0; i < loop.size(); ++i) edges.push_back({loop[i], loop[(i + 1) % loop.size()]});
  }
  return area_of(united_loops(std::move(edges), work));
}

double shadow(const Mesh& mesh, int axis, WorkBudget& work, double at_most) {
  work.spend(3 * mesh.triangles.size());
  const Box box = bounds_of(mesh.vertices);
  const double flat = kRounding * box.sizes().norm();
  double facing = 0, top = 0, bottom = 0;
  for (const Triangle& triangle : mesh.triangles) {
    const double area = mesh::area_normal(mesh, triangle)[axis] / 2;
    const Box own = mesh::box_of(mesh, triangle);
    facing += std::max(area, 0.0);
    if (own.min()[axis] >= box.max()[axis] - flat) top += area;
    if (own.max()[axis] <= box.min()[axis] + flat) bottom -= area;
  }
  // It hides at least an outermost face, and at most all that faces one way.
  const double least = std::max(top, bottom);
  return least >= std::min(facing, at_most) * (1 - kRounding) ? least : area_of(silhouette(mesh, axis, work));
}

}  // namespace netbody::takeoff
