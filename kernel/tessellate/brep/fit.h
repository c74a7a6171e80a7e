// How far a patch of triangles lies from its surface, and the cure for that.
#pragma once

#include <cstdint>
#include <vector>

#include "kernel/surface/true_surface.h"
#include "kernel/tessellate/brep/patch.h"

namespace netbody::tessellation {

/// Moves the patch's own vertices, those from `first_inner` on, along the surface's normal until as much
/// volume lies in front of the triangles as behind them. Returns the deviation that is left.
Deviation fit_to_surface(const Chart& chart, const Patch& patch, std::uint32_t first_inner,
                         std::vector<Vec3>& points);

}  // namespace netbody::tessellation
