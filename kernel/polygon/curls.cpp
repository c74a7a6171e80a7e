#include "kernel/polygon/curls.h"

#include <optional>

#include "kernel/mesh/box_tree.h"
#include "kernel/polygon/outline.h"

namespace netbody::polygon {
namespace {

/// The ends of two edges that meet though they are no neighbours.
std::optional<std::array<std::uint32_t, 4>> find_clash(std::span<const Vec2> points,
                                                       std::span<const DirectedEdge> edges, double distance) {
  std::vector<Box> boxes;
  for (const auto& [from, to] : edges)
    boxes.push_back(inflated(Box(in_space(points[from])).extend(in_space(points[to])), distance));
  const auto straddles = [&](const DirectedEdge& edge, const DirectedEdge& line) {
    const auto side = [&](std::uint32_t point) {
      return cross(points[line[1]] - points[line[0]], points[point] - points[line[0]]);
    };
    return side(edge[0]) * side(edge[1]) < 0;
  };
  const auto touches = [&](const DirectedEdge& edge, const DirectedEdge& other) {
    return std::ranges::any_of(edge, [&](std::uint32_t end) {
      return end != other[0] && end != other[1] &&
             squared_distance(points[end], points[other[0]], points[other[1]]) <= distance * distance;
    });
  };
  std::optional<std::array<std::uint32_t, 4>> clash;
  mesh::any_box_pair(boxes, boxes, [&](std::uint32_t i, std::uint32_t j) {
    const DirectedEdge &a = edges[i], &b = edges[j];
    if ((straddles(a, b) && straddles(b, a)) || touches(a, b) || touches(b, a))
      clash = {a[0], a[1], b[0], b[1]};
    return clash.has_value();
  });
  return clash;
}

}  // namespace

bool triangulate_with_curls(std::span<const Vec2> points, std::vector<DirectedEdge> edges, double distance,
                            std::vector<Triangle>& triangles) {
  constexpr int kMostCorners = 64;
  double allowed = 0;  // Twice the area, as for the corners.
  for (const auto& [from, to] : edges)
    allowed += kCurlShare * cross(points[from] - points[0], points[to] - points[0]);
  const auto edge_with = [&](int end, std::uint32_t point) {
    const auto found = std::ranges::find(edges, point, [end](const DirectedEdge& edge) { return edge[end]; });
    NETBODY_ASSERT(found != edges.end());
    return found;
  };
  const auto corner_at = [&](std::uint32_t point) {
    return Triangle{edge_with(1, point)->front(), point, edge_with(0, point)->back()};
  };
  const auto size = [&](std::uint32_t point) {
    const auto [a, b, c] = corner_at(point);
    return std::abs(cross(points[b] - points[a], points[c] - points[a]));
  };
  for (int cut = 0; cut < kMostCorners; ++cut) {
    const std::optional<std::array<std::uint32_t, 4>> clash = find_clash(points, edges, distance);
    if (!clash) return triangulate(points, edges, triangles);
    const std::uint32_t point = std::ranges::min(*clash, {}, size);
    allowed -= size(point);
    if (allowed < 0) break;
    const Triangle corner = triangles.emplace_back(corner_at(point));
    edge_with(1, point)->back() = corner[2];
    edges.erase(edge_with(0, point));
    std::erase_if(edges, [](const DirectedEdge& edge) { return edge[0] == edge[1]; });
  }
  return false;
}

}  // namespace netbody::polygon
