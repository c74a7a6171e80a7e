#pragma once

#include <algorithm>

#include "kernel/boolean/exact/boundary.h"
#include "kernel/mesh/half_edge_mesh.h"

namespace netbody::boolean {

/// Up to so many loose triangles, it pays to give each a plane and to treat the operand as a chain.
inline constexpr std::size_t kFewLoose = 128;

/// A closed mesh whose vertices have been given exact points, and its triangles exact planes.
///
/// A loose triangle has plain points for corners and no plane yet. Its plane is the one through its corners,
/// which takes exact arithmetic, and most triangles of a fine mesh never need it.
struct ExactMesh {
  const HalfEdgeMesh* mesh = nullptr;
  std::uint32_t first_surface = 0;  ///< Added to the mesh's labels, to tell them from other operands'.
  std::vector<PointId> points;      ///< For each vertex.
  std::vector<PlaneId> planes;      ///< For each triangle; kNone if it is loose.
  int sign = 1;  ///< -1 if it takes material from the result, in which its faces are turned.

  /// Gives the triangle a plane if it is loose.
  PlaneId plane_of(std::uint32_t triangle, ExactStore& store);
};

/// The operands of booleans on one store. A label names one face of one of them.
struct ExactOperands {
  std::vector<ExactMesh> meshes;                ///< In ascending order of their labels.
  std::map<std::uint32_t, TrueSurface> curved;  ///< Of all of them, by label.
  bool intricate = false;                       ///< Whether one of them is too much so for convex cells.

  /// Its face there has the label less that operand's ExactMesh::first_surface.
  std::size_t operand_of(std::uint32_t label) const {
    return std::ranges::upper_bound(meshes, label, {}, &ExactMesh::first_surface) - meshes.begin() - 1;
  }
};

/// The mesh as a closed chain with no cancelled edge. A triangle that is loose, or whose points miss its
/// plane, first gets a plane of its own. The triangles become sources of the store.
Polyhedron polyhedron_of(ExactMesh& exact, ExactStore& store, Clipper& clipper);

/// The same as boundary_of() that chain, except that the loose triangles stay as they are.
std::optional<Boundary> boundary_of(ExactMesh& exact, ExactStore& store, Clipper& clipper);

}  // namespace netbody::boolean
