#pragma once

#include "kernel/takeoff/projection.h"

namespace netbody::takeoff {

using PlaneEdge = std::array<Vec2, 2>;

/// The loops around the points that closed chains of edges wind round counter-clockwise more often than
/// clockwise. Outer ones run counter-clockwise. The edges may cross and overlap, and come in any order. If
/// `trapezoids` is given, it gets the corners of those that tile the area, each counter-clockwise.
std::vector<Loop> united_loops(std::vector<PlaneEdge> edges, WorkBudget& work,
                               std::vector<Vec2>* trapezoids = nullptr);

}  // namespace netbody::takeoff
