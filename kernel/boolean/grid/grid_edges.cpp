#include "kernel/boolean/grid/grid_edges.h"

#include <algorithm>
#include <numeric>

namespace netbody::boolean {
namespace {

/// Fills the faces on one side of a plane if all are convex with four corners, as most are. `following` is
/// scratch space, with room for each point.
bool fill_quadrilaterals(std::span<const Vec2> points, std::span<const polygon::DirectedEdge> edges,
                         int sense, std::span<std::uint32_t> following, std::vector<Triangle>& triangles) {
  for (const auto& [from, to] : edges) following[from] = to;
  const auto starts_one = [&](const polygon::DirectedEdge& edge) {
    const auto [a, b] = edge;
    const std::uint32_t c = following[b];
    return following[a] == b && following[following[c]] == a &&
           sense * cross(points[b] - points[a], points[c] - points[b]) > 0;
  };
  if (!std::ranges::all_of(edges, starts_one)) return false;
  for (const auto& [a, b] : edges) {
    const std::uint32_t c = following[b], d = following[c];
    if (a < b && a < c && a < d) triangles.insert(triangles.end(), {Triangle{a, b, c}, Triangle{a, c, d}});
  }
  return true;
}

}  // namespace

bool fill_sides(std::span<const GridEdge> edges, std::uint32_t label, Mesh& mesh) {
  std::array<std::vector<Vec2>, 3> seen_along;
  for (int axis = 0; axis < 3; ++axis) {
    seen_along[axis].resize(mesh.vertices.size());
    std::ranges::transform(mesh.vertices, seen_along[axis].begin(), [&](const Vec3& vertex) {
      return Vec2(vertex[(axis + 1) % 3], vertex[(axis + 2) % 3]);
    });
  }
  mesh.triangles.reserve(mesh.triangles.size() + edges.size());
  mesh.surfaces.reserve(mesh.triangles.size() + edges.size());

  // A counting sort by side. Each count becomes the start of its side, and then the end.
  std::vector<std::uint32_t> ends;
  for (const GridEdge& edge : edges) {
    if (edge.side >= ends.size()) ends.resize(2 * std::size_t{edge.side} + 1);
    ++ends[edge.side];
  }
  std::exclusive_scan(ends.begin(), ends.end(), ends.begin(), 0U);
  std::vector<polygon::DirectedEdge> outline(edges.size());
  for (const GridEdge& edge : edges) outline[ends[edge.side]++] = edge.ends;

  std::vector<std::uint32_t> following(mesh.vertices.size());
  for (std::uint32_t side = 0, first = 0; side < ends.size(); first = ends[side++]) {
    if (first == ends[side]) continue;
    const GridEdge any{side, outline[first]};
    const std::span<const Vec2> points = seen_along[any.axis()];
    const auto loops = std::span(outline).subspan(first, ends[side] - first);
    const bool filled = fill_quadrilaterals(points, loops, any.sense(), following, mesh.triangles) ||
                        polygon::triangulate(points, loops, mesh.triangles, polygon::LoopSense::EitherWay);
    if (!filled) return false;
    mesh.surfaces.resize(mesh.triangles.size(), label++);
  }
  return true;
}

}  // namespace netbody::boolean
