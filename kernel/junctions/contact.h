// Where the surfaces of two own bodies touch, and what is left free.
//
// Two triangles touch where they face each other within the tolerance. That is a convex piece: one triangle,
// clipped by the sides of the other and by two planes parallel to it. Where a face is curved, its facets may
// lie farther apart than the true surfaces do. The planes then stand wider, and the piece must pass a test on
// those surfaces. The pieces between two faces are a patch. A patch that is nowhere wider than the tolerance
// is an edge along which the bodies meet, and does not count.
#pragma once

#include "kernel/junctions/lump.h"

namespace netbody::junctions {

/// The triangles of a lump that have one label and face one way: the label times 3, plus 0 for a side, 1 for
/// a soffit or 2 for a top.
using FaceKey = std::uint32_t;

inline double& area_facing(FacingAreas& areas, FaceKey face) {
  return face % 3 == 0 ? areas.side : face % 3 == 1 ? areas.soffit : areas.top;
}

/// Square metres of a face of `lump` that touch the lump `other`.
struct Touch {
  std::uint32_t lump = 0;
  std::uint32_t other = 0;
  FaceKey face = 0;
  double area = 0;
};

/// Where the lump `host` touches each of the `others`, as seen from both sides. Throws GeometryError.
std::vector<Touch> find_touches(std::span<const Lump> lumps, std::uint32_t host,
                                std::span<const std::uint32_t> others, WorkBudget& work);

/// Adds what the `covering` touches leave free of the lump. Where they leave a face no more than a strip as
/// wide as the tolerance, nothing of it is free.
void add_free_areas(const Lump& lump, std::span<const Touch> covering, FacingAreas& free);

}  // namespace netbody::junctions
