// Where the cross-sections of a solid or a surface along an alignment stand.
#pragma once

#include <netbody/alignment.h>

#include <functional>

#include "kernel/core/faceting.h"

namespace netbody::alignment {

struct SectionRing {
  Eigen::Matrix3d map;  ///< From (x, y, 1) of a profile into space.
  std::size_t section;  ///< The ring's profile lies `share` of the way from this one to the next.
  double share;
  bool corner;  ///< Whether a section or a joint of the alignment is here.
  /// Only if the faceting has a table: the map on the true curve, here and halfway to the next ring.
  Eigen::Matrix3d on_curve = map;
  Eigen::Matrix3d halfway = map;

  Vec3 place(const Vec2& point) const { return map * Vec3(point.x(), point.y(), 1); }
};

/// A ring at each position, at each node of the alignment's grid between them, and wherever a twist needs
/// one. least_parts(i) gives how many parts the profiles themselves need from section i to the next.
/// `reference` is as in Sectioned. Throws GeometryError.
std::vector<SectionRing> rings_of(const Alignment& directrix, std::span<const LinearPosition> positions,
                                  const std::optional<Vec3>& reference,
                                  const std::function<int(std::size_t)>& least_parts,
                                  const Faceting& faceting);

}  // namespace netbody::alignment
