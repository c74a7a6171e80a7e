// The shortcut for a face that takes up its whole grid, as most pieces of rings and balls do.
//
// The inner crossings form a block, whose cells are halved. Between the rim of that block and a trim loop
// lies a strip one cell wide, which is closed like a zip. If all its triangles run counter-clockwise, they
// tile it.
#pragma once

#include "kernel/tessellate/brep/patch.h"
#include "kernel/tessellate/brep/sites.h"

namespace netbody::tessellation {

/// As fill_domain(). Gives nothing, and appends no point, unless the `chains` follow the frame of the grid.
std::optional<Patch> fill_framed(const Chart& chart, const Grid& grid, std::span<const SiteChain> chains,
                                 std::vector<Vec3>& points);

}  // namespace netbody::tessellation
