#pragma once

#include "kernel/alignment/layer.h"
#include "kernel/core/budget.h"

namespace netbody::alignment {

/// How closely a grid follows its alignment.
struct Spacing {
  double turn;       ///< Radians that the frame may turn within a cell.
  double deviation;  ///< How far the curve may lie from a cell's chord.
};

/// The ascending distances, at least two, of a grid that covers the range. It is made by halving the
/// stretches between the joints, so it reaches beyond the range and is the same for every range on the
/// alignment. Two solids with a face in common then have the same facets there. Throws GeometryError.
std::vector<double> grid_of(const Layer& layer, double from, double to, const Spacing& spacing,
                            const TriangleBudget& budget);

}  // namespace netbody::alignment
