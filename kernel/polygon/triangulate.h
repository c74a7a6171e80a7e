#pragma once

#include "kernel/mesh/half_edge_mesh.h"

namespace netbody::polygon {

/// From one vertex to another.
using DirectedEdge = std::array<std::uint32_t, 2>;

/// Appends the triangles that fill a convex loop of vertices, around its first.
void add_fan(const auto& loop, std::vector<Triangle>& triangles) {
  for (std::size_t i = 2; i < loop.size(); ++i) {
    const Triangle triangle{loop[0], loop[i - 1], loop[i]};
    if (mesh::has_three_corners(triangle)) triangles.push_back(triangle);
  }
}

/// 1 if the points turn counter-clockwise, -1 if clockwise, and 0 if they are in line. The answer is exact.
int orientation(const Vec2& a, const Vec2& b, const Vec2& c);

/// Whether loops may also wind backward round an area. Its triangles are then clockwise.
enum class LoopSense { Forward, EitherWay };

/// Appends counter-clockwise triangles that fill the area to the left of `edges`, with exact predicates,
/// in O(n log n). The edges form closed loops in any order: outer ones counter-clockwise, holes clockwise.
/// Loops may meet at shared vertices, and an edge cancels its own reverse. No point is added, and every
/// edge that does not cancel is an edge of a triangle.
///
/// Returns false, and appends nothing, if edges cross, if a vertex lies inside an edge, if two used
/// vertices coincide, or if some area is wound other than zero times or once.
///
/// The points are swept in the order of x + `slant` y, and then of y. That decides which diagonals are drawn.
bool triangulate(std::span<const Vec2> points, std::span<const DirectedEdge> edges,
                 std::vector<Triangle>& triangles, LoopSense sense = LoopSense::Forward, double slant = 0);

}  // namespace netbody::polygon
