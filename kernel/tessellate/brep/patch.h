// Triangles that fill a face's domain.
#pragma once

#include <netbody/mesh.h>

#include <optional>
#include <vector>

#include "kernel/tessellate/brep/grid.h"

namespace netbody::tessellation {

struct Patch {
  /// A vertex on a seam or a pole has several nodes, and a triangle with two of a pole has no area in space.
  std::vector<Node> nodes;
  std::vector<Triangle> triangles;  ///< Of nodes, counter-clockwise in the parameter plane.
  /// If not 0, most triangles lie one cell along u from the one that comes so many before them.
  std::uint32_t column = 0;
};

/// Fills `domain` with the nodes of its trim loops and those crossings of `grid` that keep clear of them,
/// whose places on the surface are appended to `points`. A face that is straight one way gets no such points,
/// and its triangles run that way. Gives nothing if the loops cross or overlap on the surface. Throws
/// GeometryError.
std::optional<Patch> fill_domain(const Chart& chart, const Domain& domain, const Grid& grid,
                                 std::vector<Vec3>& points);

/// The shortcut for the usual face on a cylinder or an extrusion, which lies between two chains of points
/// that face each other along `direction`, a unit vector: appends two triangles for each plane strip, facing
/// as the first loop does. Returns false, and appends nothing, for any other face.
bool fill_with_strips(std::span<const VertexLoop> loops, const Vec3& direction, std::span<const Vec3> points,
                      double tolerance, std::vector<Triangle>& triangles);

}  // namespace netbody::tessellation
