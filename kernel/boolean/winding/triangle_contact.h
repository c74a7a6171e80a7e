#pragma once

#include "kernel/boolean/winding/sheets.h"

namespace netbody::boolean {

/// A triangle of plain points that has an area.
struct SeenTriangle {
  std::array<PointId, 3> corners;
  Facing facing;
};

/// Whether two triangles have more in common than the corners that they share by id, and the edge between two
/// of those. The answer is exact.
bool triangles_touch(const SeenTriangle& first, const SeenTriangle& second, ExactStore& store);

}  // namespace netbody::boolean
