#pragma once

#include <optional>
#include <vector>

#include "kernel/boolean/exact/polyhedron.h"

#include <netbody/options.h>

namespace netbody::boolean {

/// A convex solid: all that lies within each of its sides.
struct Cell {
  std::vector<OpenHalfSpace> sides;
  Box box;
  Polyhedron edges;  ///< Empty unless it has many, and they plainly bound it once.
};

/// Splits a solid into convex cells that do not overlap, along the planes of its own faces. A convex solid
/// gives one cell. Gives nothing if the solid is so intricate that this takes more than `most_tests` tests
/// of a point against a plane. `solid` must have no cancelled edges.
std::optional<std::vector<Cell>> convex_cells(ExactStore& store, Clipper& clipper, const Polyhedron& solid,
                                              std::size_t most_tests = Limits().clip_tests);

/// The part of `solid` within the cell. `bounds` holds the solid.
Polyhedron part_within(ExactStore& store, Clipper& clipper, const Polyhedron& solid, const Box& bounds,
                       const Cell& cell);

/// Whether the doubles alone show that all of the box is within the side.
bool surely_within(const ExactStore& store, const Box& box, OpenHalfSpace side);

}  // namespace netbody::boolean
