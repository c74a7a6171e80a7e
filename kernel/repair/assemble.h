// Makes a solid of loose triangles.
#pragma once

#include "kernel/core/faceting.h"
#include "kernel/mesh/components.h"

namespace netbody {

/// The mesh of one item. It has no unused vertex.
struct Tessellation {
  HalfEdgeMesh mesh;
  bool closed = true;  ///< If so, mesh::is_closed() holds, and the mesh faces outward (cavities inward).
  ShapeNotes notes;
  /// Not closed, but given as a flat two-sided sheet, which surely encloses nothing. The mesh is one side.
  bool sheet = false;
  std::optional<mesh::Extent> extent;  ///< If the way in which it was made shows that.
};

namespace repair {

/// Repairs and orients labelled triangles that face either way. Each mesh must be welded: equal points are
/// one vertex, and each triangle has three. `cavities`, which may be empty, bound hollows in `soup`; their
/// labels are kept as they are. New faces get higher ones. What does not close comes back with `closed`
/// false. Throws GeometryError if there is no triangle, or if the cavities do not lie in the solid.
Tessellation assemble(Mesh soup, Mesh cavities, const Faceting& faceting);

}  // namespace repair
}  // namespace netbody
