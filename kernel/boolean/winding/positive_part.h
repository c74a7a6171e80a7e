// The solid that any closed mesh stands for: the points round which it winds a positive number of times.
// Shells may overlap, lie within each other or face inward, and triangles may cross, coincide or have no
// area.
//
// Notation
//   touched  A triangle that has more in common with another than the corners that they share, or has an
//            edge with more than two triangles. One with no area counts too, and so do its neighbours.
//   patch    Connected triangles that are not touched. The winding number is the same all along its front.
//   piece    A part of a touched triangle, of which that is true as well: see pieces.h.
//
// Steps
//   1. Find the touched triangles. Most meshes have none, and measure/sheets.h shows that cheaply.
//   2. One ray from each patch and each piece gives the winding numbers on its two sides. It is kept if just
//      one of them is positive. Of pieces that coincide, that of the first triangle stands for all.
//   3. The kept pieces are added up as chains of edges, and their faces are triangulated anew.
//
// Source: Zhou, Grinspun, Zorin and Jacobson 2016, "Mesh arrangements for solid geometry".
#pragma once

#include "kernel/boolean/exact/boundary.h"

namespace netbody::boolean {

/// `surface` must have plain points, loose triangles with three corners each, and matched edges that are run
/// as often one way as the other. The result is linked. Throws GeometryError once the store's work is spent.
Boundary positive_part(Boundary surface, ExactStore& store);

}  // namespace netbody::boolean
