#pragma once

#include <netbody/takeoff.h>

namespace netbody::takeoff {

/// An element's solids, in its frame, as a takeoff sees them.
struct Bodies {
  std::vector<Part> gross;  ///< With the openings put back that it came cut by. Never empty.
  std::vector<Part> net;
  std::vector<std::vector<Part>> taken;  ///< By each feature.
  std::optional<double> gross_volume;    ///< Absent if `gross` may lack something, and only shows the shape.
  std::optional<double> net_volume;      ///< Absent if `net` cannot be trusted.
  bool restored = false;                 ///< Whether anything was put back.
  Vec3 up = Vec3::UnitZ();
  /// If the body is one extrusion, clipped or not: the frame of its profile, and the way it runs from there.
  std::optional<Transform> profile_frame;
  std::optional<Vec3> extrusion;
};

}  // namespace netbody::takeoff
