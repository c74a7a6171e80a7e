#pragma once

#include "kernel/core/work.h"
#include "kernel/mesh/half_edge_mesh.h"

namespace netbody::boolean {

/// The surface of all that a closed mesh winds round positively: see winding/positive_part.h. It is closed,
/// and keeps its labels and true surfaces. Throws GeometryError.
HalfEdgeMesh untangled(const HalfEdgeMesh& mesh, WorkBudget& work);

}  // namespace netbody::boolean
