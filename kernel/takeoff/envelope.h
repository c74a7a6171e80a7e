// Simple solids around a body, from which it may have been cut.
#pragma once

#include <netbody/shape.h>

#include "kernel/takeoff/projection.h"

namespace netbody::takeoff {

/// The smallest box along the main faces of `parts`.
ShapePtr box_around(std::span<const Part> parts, WorkBudget& work);

/// The largest section across `axis`, carried along all of `parts`. Null unless that holds them.
ShapePtr prism_around(std::span<const Part> parts, const Vec3& axis, double tolerance, WorkBudget& work);

}  // namespace netbody::takeoff
