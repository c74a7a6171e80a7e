#pragma once

#include "kernel/polygon/triangulate.h"

namespace netbody::polygon {

/// As triangulate(), for loops with tiny curls, where edges cross or come within `distance` of each other.
/// The corners there are cut off as triangles, which may face backward or have no area, so that every edge is
/// still an edge of a triangle. Each point must start one edge. Returns false if those triangles would have
/// more than kCurlShare of the area; `triangles` is then unusable.
bool triangulate_with_curls(std::span<const Vec2> points, std::vector<DirectedEdge> edges, double distance,
                            std::vector<Triangle>& triangles);

}  // namespace netbody::polygon
