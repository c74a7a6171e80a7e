#pragma once

#include "kernel/takeoff/bar.h"

namespace netbody::takeoff {

/// The mesh as one section that is carried along a path with at least one bend, if it is that. The path may
/// be closed, and need not lie in a plane.
std::optional<Bar> bent_bar(const Mesh& mesh, WorkBudget& work);

/// The same for a path in a plane that is square to `normal`. Unlike bent_bar(), this does not need the
/// facets of the body's sides to match, and it allows for no holes.
std::optional<Bar> bar_in_plane(const Mesh& mesh, const Vec3& normal, double tolerance, WorkBudget& work);

}  // namespace netbody::takeoff
