// Makes the facets of a boolean's operands agree with their true surfaces, wherever the genus depends on it.
//
// Moving facets onto their surfaces changes the topology of a result only where two operands come to touch
// without crossing, and so one of them pinches off or breaks through the other. That happens in four ways:
//
//   face and face     They are parallel there, as where a hole grazes the side of a pile.
//   edge and face     The edge is parallel to the face, and both its own faces lead away to one side.
//   corner and face   The corner is a peak, a pit or a saddle as seen from the face.
//   edge and edge     Each lies to one side of the plane that is parallel to both.
//
// Notation
//   gap       The distance between the true solids at such a place. Its sign says whether they meet.
//   error     By how much the facets misstate the gap round that place, at most.
//   stray     How far a triangle lies from its surface, at most.
//   spread    By what angle its normal differs from those of its surface, at most.
//   contact   A place whose gap is within the tolerance. It was meant to touch, and is left to the snap.
//   doubt     Any other place whose error is over a quarter of its gap, or round which facets cross at an
//             angle that is mostly their own.
//
// The triangles of each doubt are subdivided, which quarters their error, until no doubt is left.
//
// Two faces that bend alike, as those of a thin wall do, are left out. Their facets mostly line up, and
// subdividing some would spoil that for their neighbours. Where they do not, the result shows it: see
// FacetingError::pierced and backstop/thin_places.h.
#pragma once

#include <set>

#include "kernel/boolean/snap/snap.h"
#include "kernel/core/work.h"
#include "kernel/mesh/half_edge_mesh.h"

namespace netbody::boolean {

/// Shapes are numbered as in TrueSurface::shape.
struct NearMisses {
  bool subdivided = false;
  std::set<std::uint32_t> unsettled;  ///< The shapes on which a doubt is left.
  /// Shapes that have a curved face with the same facets, as a void has that is given twice. If only one got
  /// finer facets, those of the other would stick out.
  std::set<std::pair<std::uint32_t, std::uint32_t>> twins;
  /// Curved faces between which there was a doubt. Where they cross at a shallow angle, their fine facets lie
  /// within the tolerance of each other. Making those flush would prick holes in the rim.
  std::set<CurvedPair> distinct;
};

/// Replaces those of the closed `operands` that need finer facets. Only places within `region` count.
/// `tolerance` is in metres.
NearMisses settle_near_misses(std::span<std::shared_ptr<const HalfEdgeMesh>> operands, const Box& region,
                              double tolerance, WorkBudget& work);

}  // namespace netbody::boolean
