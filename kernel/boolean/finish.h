#pragma once

#include "kernel/mesh/half_edge_mesh.h"

namespace netbody::boolean {

/// Clears an exact result of what only the rounding of its operands made, the same way for every evaluator.
/// Where edges were meant to meet and just missed, the vertices that coincide but for rounding become one,
/// so that no pinhole or thread counts as a handle. Shells below thinnest_shell() are dropped.
/// Returns false if the mesh is not closed, or is inside out.
bool finish(HalfEdgeMesh& mesh, double tolerance);

/// The last step of that. A whole shell that is thinner than the tolerance is a skin or a crack. Returns
/// false if what is left faces inward.
bool drop_thin_shells(HalfEdgeMesh& mesh, double tolerance);

}  // namespace netbody::boolean
