#pragma once

#include "kernel/takeoff/projection.h"

namespace netbody::takeoff {

using PlaneEdge = std::array<Vec2, 2>;

/// The loops around the points that closed chains of edges wind round counter-clockwise more often than
/// clockwise. Outer ones run counter-clockwise. The edges may cross and overlap, and come in any order.
std::vector<Loop> united_loops(std::vector<PlaneEdge> edges, WorkBudget& work);

}  // namespace netbody::takeoff
