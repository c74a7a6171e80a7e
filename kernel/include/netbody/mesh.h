#pragma once

#include <netbody/geometry.h>

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace netbody {

/// Indices of vertices, counter-clockwise seen from outside.
using Triangle = std::array<std::uint32_t, 3>;

/// Triangles that share their vertices. The mesh of a solid is closed: each edge is run as often one way
/// as the other.
struct Mesh {
  std::vector<Vec3> vertices;
  std::vector<Triangle> triangles;
  /// A label for each triangle. Those with the same label lie on one plane or one smooth surface.
  std::vector<std::uint32_t> surfaces;
  /// Empty, or one for each corner of each triangle: the normal that the model gives there, or zero. Only
  /// shade() reads them.
  std::vector<Vec3> normals;
};

struct HalfEdgeMesh;

/// One item of a body. Elements that map the same uncut shape share its mesh.
struct Part {
  std::shared_ptr<const Mesh> mesh;
  /// Maps the mesh into the element's frame. May scale, but never mirrors.
  Transform transform = Transform::Identity();
  Id style = 0;
  Id item = 0;  ///< The Shape::id of the solid that it comes from.
  /// For each triangle, the Feature::id of what made it, or 0 if it is the host's own. Null if they all are.
  /// See Options::face_features.
  std::shared_ptr<const std::vector<Id>> features;
  /// For netbody's own use: `mesh` with its true surfaces. It is ignored unless both point to one object.
  std::shared_ptr<const HalfEdgeMesh> solid;
  /// Null unless its faces have styles or normals of their own. See drawn_parts() and Options::for_drawing.
  std::shared_ptr<const std::vector<Part>> pieces;
};

/// The parts as a viewer draws them. One whose faces differ in style becomes a part for each style, whose
/// mesh is open. The triangles keep their order, and elements that share a mesh still do.
NETBODY_API std::vector<Part> drawn_parts(std::span<const Part> parts);

/// All of `parts` as one mesh in the element's frame. Parts share no vertices and no labels in it.
NETBODY_API Mesh merge(std::span<const Part> parts);

/// Part::features for each triangle of merge(parts).
NETBODY_API std::vector<Id> face_features(std::span<const Part> parts);

/// The edges that a drawing shows, as pairs of vertices: those where two surfaces meet at an angle, and
/// the rim of an open surface. Diagonals and the facets of curves are left out.
NETBODY_API std::vector<std::array<std::uint32_t, 2>> true_edges(const Mesh& mesh);

/// A mesh for a GPU: a vertex is repeated for each surface that meets at it.
struct ShadedMesh {
  std::vector<Vec3> vertices;
  std::vector<Vec3> normals;        ///< Of unit length: flat on planes, smooth on curves.
  std::vector<Triangle> triangles;  ///< In the order of the mesh's own.
};

NETBODY_API ShadedMesh shade(const Mesh& mesh);

}  // namespace netbody
