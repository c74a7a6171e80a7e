// Skins and cracks whose two sides are so near that doubles cannot tell them apart.
//
// Their planes differ only by rounding, so sorting the planes brings the two sides together. There, triangles
// that overlap and face opposite ways are joined into skins. The triangles of a skin are taken to lie in one
// plane, and are added up as in exact/polyhedron.h: what is covered from both sides cancels, and what is left
// of their outlines is filled anew. For that the outlines must meet only at vertices, so they are first split
// where they touch or cross. A skin whose outlines cannot be filled is left as it is.
#pragma once

#include "kernel/boolean/exact/store.h"
#include "kernel/boolean/rounding/triangle_sum.h"

namespace netbody::boolean {

inline double resolution_at(std::span<const Vec3> vertices, const auto& corners) {
  double largest = 0;
  for (const std::uint32_t corner : corners)
    largest = std::max(largest, vertices[corner].lpNorm<Eigen::Infinity>());
  return resolution_at(largest);
}

/// Two vertices are one within this many resolutions.
inline constexpr double kMergeReach = 4;

struct Skin {
  int axis = 0;  ///< Along which it is seen least askew.
  std::vector<std::uint32_t> triangles;
};

// For `plane_of` and `planes`, see without_rounding_details().

/// For each plane, the first of a run of planes that may differ only by rounding; kNone if it has no like.
std::vector<PlaneId> runs_of_like_planes(std::span<const PlaneId> plane_of,
                                         std::span<const ExactStore::Plane> planes);

std::vector<Skin> find_skins(const Mesh& mesh, std::span<const PlaneId> plane_of,
                             std::span<const ExactStore::Plane> planes, std::span<const PlaneId> runs);

/// `sum` started as that mesh, which had so many triangles.
void remove_skins(TriangleSum& sum, std::size_t triangles, std::span<const Skin> skins);

}  // namespace netbody::boolean
