// Looks in the result of a boolean for what is thinner than the tolerance. It sees only the finished mesh and
// its true surfaces, and shares no code with the snap, whose misses it is there to catch.
//
// A wedge also is thin near its edge, and is real. So thinness alone is no sign. These three are:
//
//   Root    A hollow crease that lies just behind a face and runs along it, with both its own faces leading
//           away. The thickness has a local minimum there that is not zero. Every bridge has such a crease,
//           and so has every skin where it joins the body.
//   Skin    Two faces that meet in a knife edge, one of which has no thickness behind it anywhere. That is
//           what remains where two operands gave one surface different facets.
//   Needle  A long edge, across which the body's whole section is tiny.
//
// Where curved faces cross at a shallow angle, roots and needles appear by chance along the rim. They count
// only if the true surfaces touch there, and not if those leave a real hole or a real bridge.
//
// Thickness is that between the true surfaces, so facets neither hide a thin place nor feign one. Roots and
// skins are also found with air and material exchanged: those are the cracks that a union leaves.
#pragma once

#include "kernel/core/work.h"
#include "kernel/mesh/half_edge_mesh.h"

namespace netbody::boolean {

/// A point on one side of something thin. There is one for each side.
struct ThinPlace {
  enum class Kind { Material, Crack };

  Kind kind = Kind::Material;
  Vec3 point;
  Vec3 normal;       ///< Of the face on this side, out of the result.
  Vec3 across;       ///< The unit vector toward the other side.
  double depth = 0;  ///< Metres to the other side's facets, at most.
};

/// `mesh` must be closed. `tolerance` is in metres.
std::vector<ThinPlace> find_thin_places(const HalfEdgeMesh& mesh, double tolerance, bool with_cracks,
                                        WorkBudget& work);

}  // namespace netbody::boolean
