#pragma once

#include "kernel/takeoff/restore.h"

namespace netbody::takeoff {

/// An element's solids, in its frame, as a takeoff sees them.
struct Bodies {
  std::vector<Part> gross;  ///< With the openings put back that it came cut by. Never empty.
  std::vector<Part> net;
  std::vector<std::vector<Part>> taken;  ///< By each feature.
  std::optional<double> gross_volume;    ///< Absent if `gross` may lack something, and only shows the shape.
  std::optional<double> net_volume;      ///< Absent if `net` cannot be trusted.
  bool restored = false;                 ///< Whether anything was put back.
  int genus = 0;                         ///< Of the body as it is given. Not 0 if it is unknown.
  bool filled = false;                   ///< Whether `gross_volume` has holes filled that `gross` still has.
  bool overlap = false;                  ///< Whether items overlap.
  Vec3 up = Vec3::UnitZ();
  /// If the body is one extrusion, clipped or not: the frame of its profile, and the way it runs from there.
  /// Several have a frame too if their profiles lie in one plane and face one way.
  std::optional<Transform> profile_frame;
  std::optional<Vec3> extrusion;
};

/// The element's z, unless that lies level in the world.
Vec3 up_of(const Transform& placement);

/// `body` is as for restore().
Bodies bodies_of(const Element& element, const NetBody& body, const Restored& restored);

}  // namespace netbody::takeoff
