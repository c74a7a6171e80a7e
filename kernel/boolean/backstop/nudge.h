// Mends a thin place by moving the operand's face that bounds it just past the other side.
//
// That is a snap which need not be exact: it is enough that the face ends up beyond the other, and what lies
// beyond a skin is air. Only the vertices at the place move, each by little more than the depth there, and
// along the operand's other faces where it can. The base never moves.
//
// Between curved faces the depth is that of their facets, which may be far above the tolerance. A curved face
// may move that far, since measure/faceting_error.h holds it against its true surface afterwards. A flat one
// may not.
#pragma once

#include "kernel/boolean/backstop/thin_places.h"
#include "kernel/boolean/snap/snap.h"

namespace netbody::boolean {

enum class Nudged {
  Nothing,  ///< No operand but the base bounds any of the places.
  Blocked,  ///< One does, but only finer facets can mend them.
  Moved,
};

/// Moves the vertices of `operands` that bear on any of the places. `entries` says how each was snapped.
/// With `widely`, all that faces the same way on a curved face moves along. An operand's triangles may then
/// miss their planes: see polyhedron_of().
Nudged nudge_operands(std::span<ExactMesh> operands, std::span<const SnapOperand> entries,
                      std::span<const ThinPlace> places, bool widely, double tolerance, ExactStore& store);

/// Metres by which nudging has taken a corner of a triangle out of that triangle's plane, at most.
double farthest_move(std::span<const ExactMesh> before, std::span<const ExactMesh> after,
                     const ExactStore& store);

}  // namespace netbody::boolean
