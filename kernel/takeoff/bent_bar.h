#pragma once

#include "kernel/takeoff/bar.h"

namespace netbody::takeoff {

/// The mesh as one section that is carried along a path with at least one bend, if it is that. The path may
/// be closed, and need not lie in a plane.
std::optional<Bar> bent_bar(const Mesh& mesh, WorkBudget& work);

}  // namespace netbody::takeoff
