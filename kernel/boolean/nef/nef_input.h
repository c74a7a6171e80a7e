// An operand in the form that CGAL can take, kept apart from CGAL's slow headers.
#pragma once

#include <optional>

#include "kernel/boolean/exact/boundary.h"
#include "kernel/boolean/nef/nef.h"

namespace netbody::boolean {

/// The shells of an operand, each facing away from what it encloses, cavities too. A face without holes is
/// one polygon. Gives nothing unless they are 2-manifolds that neither touch nor cross.
std::optional<std::vector<ExactSurface>> shells_of(ExactStore& store, Polyhedron operand);

/// Convex pieces whose union is the operand, even if that overlaps itself. Throws GeometryError if they are
/// too many.
std::vector<ExactSurface> convex_pieces(ExactStore& store, const Polyhedron& operand);

}  // namespace netbody::boolean
