#pragma once

#include "kernel/boolean/exact/store.h"
#include "kernel/measure/sheets.h"

namespace netbody::boolean {

/// A triangle of plain points that has an area.
struct SeenTriangle {
  std::array<PointId, 3> corners;
  measure::Facing facing;
};

/// Whether two triangles have more in common than the corners that they share by id, and the edge between two
/// of those. The answer is exact.
bool triangles_touch(const SeenTriangle& first, const SeenTriangle& second, ExactStore& store);

/// Whether doubles leave that possible. It changes nothing, so threads may share the store.
bool triangles_may_touch(const SeenTriangle& first, const SeenTriangle& second, const ExactStore& store);

}  // namespace netbody::boolean
