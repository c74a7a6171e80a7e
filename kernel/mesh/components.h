// The connected parts of a mesh, and the volume and area of each.
#pragma once

#include "kernel/mesh/half_edge_mesh.h"

namespace netbody::mesh {

/// The sets of triangles that rings of two half-edges join. In a closed mesh they are its shells.
struct Components {
  Components(const Mesh& mesh, std::span<const std::uint32_t> twins);
  /// The shells of a closed mesh, which is quicker. `reversed` stays empty.
  explicit Components(const HalfEdgeMesh& closed);

  std::vector<std::uint32_t> of_triangle;
  std::vector<std::uint8_t> reversed;  ///< For each triangle: whether it faces against its component's first.
  std::vector<std::uint32_t> first;    ///< For each component, its first triangle.
  bool orientable = true;
};

/// Of a closed mesh.
inline std::size_t count_shells(const HalfEdgeMesh& mesh) {
  return mesh.shells != 0 ? mesh.shells : Components(mesh).first.size();
}

struct Extent {
  double volume = 0;  ///< Negative if the mesh faces inward; meaningless if it is open.
  double area = 0;

  /// Twice the volume over the area, which for a plate is its thickness.
  double thickness() const { return area > 0 ? 2 * std::abs(volume) / area : 0; }
};

Extent extent(const Mesh& mesh);
inline double volume(const Mesh& mesh) { return extent(mesh).volume; }
inline double area(const Mesh& mesh) { return extent(mesh).area; }

/// One for each component.
std::vector<Extent> extents(const Mesh& mesh, const Components& components);

/// Deals the triangles out to `count` meshes, each with its own rings, surfaces and vertices. Triangle t goes
/// to mesh part_of[t], or is dropped if that is kNone. No ring may lead from one part into another.
std::vector<HalfEdgeMesh> split(const HalfEdgeMesh& mesh, std::span<const std::uint32_t> part_of,
                                std::size_t count);

}  // namespace netbody::mesh
