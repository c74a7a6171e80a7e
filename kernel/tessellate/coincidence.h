// Decides on the true surfaces, before any boolean, which facets of an element's operands must line up.
//
// Notation
//   arc     An entry of the FacetTable. It is sampled once, and may give facets to many faces.
//   trace   An arc where it lies on one face, with the way in which the face carries it on: along a straight
//           line, as on a cylinder and for each circle of latitude, or about an axis, as for a meridian.
//   view    Coordinates across that way, in which the trace is the unit circle. Views are affine, so
//           ellipses, slanted extrusions and uneven scales need no case of their own.
//   link    Two traces whose faces come near each other, one of which is a circle about the origin in the
//           view of the other. Their surfaces are coaxial or concentric, and the same if the radii agree.
//   family  Arcs that links join. They get one set of angles, so their facets are parallel: a thin wall keeps
//           its thickness, and surfaces that agree have facets that agree.
//   pin     A corner that lies on the true curve. Each end of an arc is one, so that no end has to move onto
//           another's facet. So is each place where a face touches a flat face or a parallel cylinder, or
//           comes nearer to it than its facets stray.
//
// A family is left alone if it lies within one shape and needs no new pin. Sharing angles changes no true
// surface and each polygon keeps its area, so a link that was not needed does no harm.
#pragma once

#include "kernel/curve/facet_table.h"
#include "kernel/mesh/half_edge_mesh.h"

namespace netbody::tessellation {

/// Call after each pass with the meshes that it made from `table`, in the host's frame. Returns whether it
/// has changed the table, so that the meshes must be made again. `tolerance` is in metres.
bool reconcile(std::span<const HalfEdgeMesh* const> meshes, double tolerance, FacetTable& table,
               WorkBudget& work);

}  // namespace netbody::tessellation
