#pragma once

#include <netbody/mesh.h>

#include <optional>

#include "kernel/boolean/exact/polyhedron.h"

namespace netbody::boolean {

/// A mesh, and the exact geometry of which it is the rounding.
struct Boundary {
  Mesh mesh;
  std::vector<PointId> points;  ///< For each vertex.
  std::vector<PlaneId> planes;  ///< For each triangle; kNone for a loose one, as in ExactMesh.
};

/// The part of a solid's surface that is triangles already, and that nothing else of it touches.
struct Patches {
  std::vector<Triangle> triangles;  ///< Of PointIds.
  std::vector<PlaneId> planes;
  std::vector<std::uint32_t> surfaces;
  /// The edges along which the other faces join the patches. Each has such a face on its left, and no plane
  /// on its right.
  Polyhedron rim;
};

/// Triangulates the faces of a sum of polyhedra, which may be open along the rim of some patches. Gives
/// nothing if its edges do not bound proper faces.
std::optional<Boundary> boundary_of(ExactStore& store, Clipper& clipper, Polyhedron solid,
                                    Patches patches = {});

}  // namespace netbody::boolean
