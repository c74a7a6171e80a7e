// What is left of an exact result once its points are doubles.
//
// An exact boolean keeps every detail, also one that is only as wide as the last bit of a coordinate. Such
// details are common: a face that was turned and rounded is no longer flat, or no longer flush with its
// neighbour. Rounded, they are triangles with no area, and skins and cracks whose two sides pass through each
// other. The next boolean on that mesh would make more of them, and twice as many with each step. So they go:
//
//   needle  A triangle with a side of next to no length. Its two ends become one vertex.
//   cap     A triangle with a corner on the opposite side. That side is led through the corner.
//   skin    Triangles that lie on each other and face opposite ways: see skins.h.
//   bend    A vertex at which the surface bends only by rounding, as where a cut crosses the diagonal of a
//           face. It moves onto a neighbour.
//
// All of that moves the surface by a few times resolution_at(), and the mesh stays closed whatever is found.
#pragma once

#include <optional>

#include "kernel/boolean/exact/store.h"
#include "kernel/mesh/half_edge_mesh.h"

namespace netbody::boolean {

/// Removing a bend may leave a triangle that spans two faces, which may be those of two operands.
enum class Bends { Remove, Keep };

/// The mesh without those details, and without twins; nothing if it has none. `plane_of` gives each
/// triangle's place in `planes`. Where that is kNone, no boolean has touched the triangle and it is not
/// searched.
std::optional<HalfEdgeMesh> without_rounding_details(const Mesh& mesh, std::span<const PlaneId> plane_of,
                                                     std::span<const ExactStore::Plane> planes, Bends bends);

}  // namespace netbody::boolean
