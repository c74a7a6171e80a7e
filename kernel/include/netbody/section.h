// The section of a body by a plane: closed loops, and the caps that fill them.
#pragma once

#include <netbody/solid.h>
#include <netbody/takeoff.h>

namespace netbody {

/// A section shows what lies just in front of the plane, on the side of its normal. So a plane in the bottom
/// face of a slab gives the slab's outline, and one in its top face gives nothing.
struct CuttingPlane {
  Vec3 point = Vec3::Zero();
  Vec3 normal = Vec3::UnitZ();  ///< Of any length but 0.
};

struct SectionCap {
  /// Seen from in front, outer loops run counter-clockwise and holes clockwise. No point is repeated at the
  /// end.
  std::vector<std::vector<Vec3>> loops;
  Mesh mesh;  ///< Fills the loops, and faces along the normal.
  double area = 0;
  Id item = 0;  ///< As in Part.
  Id style = 0;
  std::optional<std::size_t> layer;  ///< In Layering::materials.
};

struct PlaneSection {
  std::vector<SectionCap> caps;          ///< One for each part that the plane cuts.
  std::vector<SectionCap> layers;        ///< The same area again, divided among the layers, if there are any.
  std::vector<std::vector<Vec3>> lines;  ///< Where the plane cuts a surface that encloses nothing.
};

/// Both fail on a plane that is not finite or has no normal.
NETBODY_API Result<PlaneSection> section_of(const Solid& solid, const CuttingPlane& plane);

/// Of the net body. The plane and the result are in the world. A vertex within `tolerance` of the plane
/// counts as on it. `layering` may be null.
NETBODY_API Result<PlaneSection> section_of(const NetBody& body, const CuttingPlane& plane,
                                            const Layering* layering = nullptr,
                                            double tolerance = Options().tolerance);

}  // namespace netbody
