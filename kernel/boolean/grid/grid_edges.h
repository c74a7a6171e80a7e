// Faces in the planes of a grid, as lists of their edges.
#pragma once

#include "kernel/polygon/triangulate.h"

namespace netbody::boolean {

using GridPlace = std::array<std::uint32_t, 3>;  ///< A line along each axis.

/// An edge with its face to the left, seen from outside.
struct GridEdge {
  /// Of a plane: 6 times its line, plus twice its axis, plus 1 if the face looks up that axis.
  std::uint32_t side;
  polygon::DirectedEdge ends;

  int axis() const { return static_cast<int>(side % 6 / 2); }
  int sense() const { return side % 2 == 1 ? 1 : -1; }
};

struct GridCreases {
  std::vector<GridPlace> corners;
  std::vector<GridEdge> edges;  ///< Between the corners. Each crease gives one to each of its faces.
};

/// Appends the triangles of the faces that have these edges between the mesh's vertices, with one label for
/// each side of a plane, from `label` on. False if the edges of a side cross.
bool fill_sides(std::span<const GridEdge> edges, std::uint32_t label, Mesh& mesh);

}  // namespace netbody::boolean
