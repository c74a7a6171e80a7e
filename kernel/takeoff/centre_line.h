#pragma once

#include "kernel/takeoff/projection.h"

namespace netbody::takeoff {

/// Chords of one arc lie nearer together than its ends do: by 1% if each turns 16 degrees.
inline constexpr double kChordSlack = 2 * kFacetSlack;

struct CentreLine {
  std::vector<Vec2> path;  ///< For a Strip. It goes on beyond open ends, past any mitre.
  double width = 0;
};

/// The middle of a plan that is a band of one width: a ring, or two long sides and two ends of any shape.
/// The width may vary by the share `slack`.
std::optional<CentreLine> centre_line(std::span<const Loop> plan, double slack, double tolerance,
                                      WorkBudget& work);

}  // namespace netbody::takeoff
