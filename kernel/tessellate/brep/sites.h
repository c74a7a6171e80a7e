// Trim loops as measured in the cells of a grid.
#pragma once

#include "kernel/tessellate/brep/grid.h"

namespace netbody::tessellation {

inline constexpr double kClearance = 0.45;  ///< Cells between a trim loop and an inner vertex.

/// A node, with its position in cells.
struct Site {
  Vec2 position;
  Node node;
};

/// The sites of a loop. The last is the first again, moved by the loop's turns.
using SiteChain = std::vector<Site>;

inline Vec2 cells_of(const Grid& grid) { return {grid[0].cells(), grid[1].cells()}; }

inline Site moved_by_periods(const Site& site, const Vec2& turns, const Chart& chart, const Grid& grid) {
  return {site.position + turns.cwiseProduct(cells_of(grid)),
          {site.node.uv + turns.cwiseProduct(chart.periods()), site.node.vertex}};
}

/// Adding whole cells to their positions is exact. Throws GeometryError if one lies far outside the grid.
SiteChain sites_of(const TrimLoop& trim, const Chart& chart, const Grid& grid);

}  // namespace netbody::tessellation
