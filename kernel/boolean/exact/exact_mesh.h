#pragma once

#include "kernel/boolean/exact/boundary.h"
#include "kernel/mesh/half_edge_mesh.h"

namespace netbody::boolean {

/// A closed mesh whose vertices have been given exact points, and its triangles exact planes.
///
/// A loose triangle has plain points for corners and no plane yet. Its plane is the one through its corners,
/// which takes exact arithmetic, and most triangles of a fine mesh never need it.
struct ExactMesh {
  const HalfEdgeMesh* mesh = nullptr;
  std::uint32_t first_surface = 0;  ///< Added to the mesh's labels, to tell them from other operands'.
  std::vector<PointId> points;      ///< For each vertex.
  std::vector<PlaneId> planes;      ///< For each triangle; kNone if it is loose.

  /// Gives the triangle a plane if it is loose.
  PlaneId plane_of(std::uint32_t triangle, ExactStore& store);
};

/// The mesh as a closed chain with no cancelled edge. A triangle that is loose, or whose points miss its
/// plane, first gets a plane of its own.
Polyhedron polyhedron_of(ExactMesh& exact, ExactStore& store, Clipper& clipper);

/// The same as boundary_of() that chain, except that the loose triangles stay as they are.
std::optional<Boundary> boundary_of(ExactMesh& exact, ExactStore& store, Clipper& clipper);

}  // namespace netbody::boolean
