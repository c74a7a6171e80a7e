// Booleans on two solids made of triangles, at a cost that follows where their surfaces cross.
//
// Each boolean is a sum of the two solids and their common part. The boundary of the common part is made of
// the edges of each solid as far as they lie within the other, and of the lines on which two faces cross.
// Both kinds end only at a vertex, or where an edge passes through a face. So it is enough to find those
// passages, with a box tree, and to add up the ends along each line as in exact/polyhedron.h. Whether a
// vertex lies within the other solid follows from one ray for each shell, and from the passages on the way to
// it.
//
// Notation
//   touched  A triangle that may have a point in common with one of the other solid: their boxes meet, and
//            neither lies wholly on one side of the other's plane.
//   active   A triangle on the plane of a touched one. Only these become edges and are triangulated anew.
//            Any other lies wholly within or without the other solid, and is kept, reversed or dropped.
//   weight   How often the sum counts a piece of one solid's surface: 1, -1 or 0.
//
// The second solid counts as moved by (t, t^2, t^3) for a vanishing t, so that no case is special. The skins
// of thickness t that this leaves lie on one plane, and cancel as chains.
//
// Source: Smith and Dodgson 2007, "A topologically robust algorithm for Boolean operations on polyhedral
// shapes using approximate arithmetic", for the sums; Edelsbrunner and Mücke 1990 for the vanishing move.
#pragma once

#include <netbody/shape.h>

#include "kernel/boolean/exact/boundary.h"

namespace netbody::boolean {

// Each Boundary that these functions take or give is linked.

/// Adds a solid that lies apart from `solid`.
void append(Boundary& solid, const Boundary& other);

/// A chain for each of the solid's shells. `shell_of` gives that of each triangle, unless there is only one.
std::vector<Polyhedron> polyhedra_of(Boundary& solid, std::span<const std::uint32_t> shell_of,
                                     std::size_t shells, ExactStore& store);

inline Polyhedron polyhedron_of(Boundary& solid, ExactStore& store) {
  return std::move(polyhedra_of(solid, {}, 1, store)[0]);
}

struct Crossing {
  Boundary boundary;
  /// Some triangles of the second solid near which the two surely share volume.
  std::vector<std::uint32_t> overlapping;
};

/// Gives planes to some loose triangles of both solids. Throws Declined if a solid turns out to overlap
/// itself, or past `most_tests` pairs of triangles that may touch.
Crossing combine(Operator op, Boundary& first, Boundary& second, std::size_t most_tests, ExactStore& store,
                 Clipper& clipper);

}  // namespace netbody::boolean
