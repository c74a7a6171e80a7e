#pragma once

#include <span>
#include <vector>

#include "kernel/boolean/exact/store.h"
#include "kernel/mesh/half_edge_mesh.h"

namespace netbody::boolean {

/// Connected triangles that lie in one plane.
struct FlatFace {
  Vec3 normal;  ///< Outward, of unit length.
  double offset = 0;
  double area = 0;
  Box box;
  std::uint32_t first = 0;  ///< Its triangles are FlatFaces::triangles[first, last).
  std::uint32_t last = 0;
  bool facet = false;  ///< Whether it is part of a curved face.

  // Set by snapping:
  /// Whether it needs no plane of its own if its corners are plain points. No other operand has an edge on
  /// it. In an intricate operand, none has a face that is flush with it. In any other it is a facet or one
  /// triangle, it is not normal to an axis, and no other operand has a face parallel to it.
  bool free = false;
  bool loose = false;  ///< Whether its corners are, too. See ExactMesh.
  PlaneId plane = kNone;
  std::uint32_t rank = 0;  ///< Where a vertex cannot lie on all its planes, the lower ranks win.

  double distance(const Vec3& point) const { return std::abs(normal.dot(point) - offset); }
};

/// The flat faces of a closed mesh. The facets of a curved surface are a face each.
struct FlatFaces {
  const HalfEdgeMesh* mesh = nullptr;
  std::vector<std::uint32_t> triangles;  ///< Face by face.
  std::vector<FlatFace> faces;
  Box box;
  std::uint32_t first_surface = 0;  ///< Added to the mesh's labels, to tell them from other operands'.
  /// Whether many of its vertices join more than three faces, as on a ball or a scan. A point is made of
  /// three planes, so giving each face a plane would move those vertices and break the faces up.
  bool intricate = false;
  /// Set by snapping, unless no face is free: for each vertex, whether it has to lie on some plane.
  std::vector<char> held;
  /// Set by snapping: vertices that rest on a face of another operand.
  std::vector<std::pair<std::uint32_t, const FlatFace*>> contacts;

  std::span<const std::uint32_t> triangles_of(const FlatFace& face) const {
    return std::span(triangles).subspan(face.first, face.last - face.first);
  }
  /// Visits a vertex once for each of its triangles in the face.
  void for_each_corner(const FlatFace& face, const auto& visit) const {
    for (const std::uint32_t t : triangles_of(face)) {
      for (const std::uint32_t vertex : mesh->triangles[t]) visit(vertex);
    }
  }
  std::uint32_t surface_of(std::uint32_t triangle) const { return first_surface + mesh->surfaces[triangle]; }
};

/// A face takes in each neighbouring triangle whose corners are within `flatness` metres of its plane, unless
/// one of them is curved. The mesh must be closed.
FlatFaces find_faces(const HalfEdgeMesh& mesh, double flatness);

}  // namespace netbody::boolean
