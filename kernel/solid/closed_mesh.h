#pragma once

#include "kernel/mesh/half_edge_mesh.h"

namespace netbody::solid {

/// A caller's mesh, checked and with its edges matched. Each triangle's label is its place in `given`. Those
/// that name a vertex twice are left out, as are unused vertices. Throws GeometryError with the place of the
/// first fault.
HalfEdgeMesh closed_mesh_of(const Mesh& given);

}  // namespace netbody::solid
