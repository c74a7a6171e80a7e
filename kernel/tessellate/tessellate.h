// Turns one shape into triangles.
#pragma once

#include <netbody/shape.h>

#include "kernel/curve/facet_table.h"
#include "kernel/repair/assemble.h"

namespace netbody::tessellation {

/// How many regions the profile of a swept shape has; 0 for any other shape.
std::size_t regions_of(const Shape& shape);

/// Meshes a shape that is not a HalfSpace, Boolean, Group or Unusable. The result is in the frame that
/// `to_host` maps to; `to_host` includes the shape's own position already, and may scale and mirror.
/// A profile of several regions gives one tessellation each. `number` is the shape that `table` has started
/// last, which says how fine it is to be. If a boolean follows, it `shares` the corners of its arcs through
/// the table too. Spends the triangles from `budget`. Throws GeometryError.
std::vector<Tessellation> tessellate(const Shape& shape, const Transform& to_host, const Options& options,
                                     TriangleBudget& budget, FacetTable& table, std::uint32_t number,
                                     bool shares);

}  // namespace netbody::tessellation
