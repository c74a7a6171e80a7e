#pragma once

#include <optional>

#include "kernel/boolean/exact/polyhedron.h"
#include "kernel/mesh/half_edge_mesh.h"

namespace netbody::boolean {

/// Thrown by an engine that cannot vouch for its result. The message is a clause that says why.
struct Declined : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A mesh, and the exact geometry of which it is the rounding.
struct Boundary {
  HalfEdgeMesh mesh;            ///< It has no twins before link(), and no true surfaces.
  std::vector<PointId> points;  ///< For each vertex.
  std::vector<PlaneId> planes;  ///< For each triangle; kNone for a loose one, as in ExactMesh.

  std::array<PointId, 3> corners(std::uint32_t triangle) const {
    const auto& [a, b, c] = mesh.triangles[triangle];
    return {points[a], points[b], points[c]};
  }

  /// Pairs the edges, unless they are paired. Returns whether the mesh is closed.
  bool link();

  /// Gives the triangle a plane if it is loose.
  PlaneId plane_of(std::uint32_t triangle, ExactStore& store);
};

/// The part of a solid's surface that is triangles already, and that nothing else of it touches.
struct Patches {
  std::vector<Triangle> triangles;  ///< Of PointIds.
  std::vector<PlaneId> planes;
  std::vector<std::uint32_t> surfaces;
  /// The edges along which the other faces join the patches. Each has such a face on its left, and no plane
  /// on its right.
  Polyhedron rim;

  void reserve(std::size_t count) {
    triangles.reserve(count), planes.reserve(count), surfaces.reserve(count);
  }
};

/// The mesh as it is, with plain points and loose triangles.
Boundary plain_boundary(HalfEdgeMesh mesh, ExactStore& store);

/// The result of a boolean, linked. Throws Declined if there is none, or if it is not closed.
Boundary closed_solid(std::optional<Boundary> boundary);

/// Triangulates the faces of a sum of polyhedra, which may be open along the rim of some patches. Gives
/// nothing if its edges do not bound proper faces. Clears the clipper's pins.
std::optional<Boundary> boundary_of(ExactStore& store, Clipper& clipper, Polyhedron solid,
                                    Patches patches = {});

/// The same for a closed solid, on whose faces the `seams` become edges as far as they run there.
std::optional<Boundary> boundary_with_seams(ExactStore& store, Clipper& clipper, Polyhedron solid,
                                            const Polyhedron& seams);

}  // namespace netbody::boolean
