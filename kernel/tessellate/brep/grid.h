// The lines of constant u and v on which a face gets its inner vertices.
#pragma once

#include <array>
#include <vector>

#include "kernel/tessellate/brep/domain.h"

namespace netbody::tessellation {

/// Measures one parameter in cells: line i lies at i. Goes on beyond both ends, periodically if it wraps.
struct GridAxis {
  std::vector<double> lines;  ///< Ascending; at least two.
  bool wraps = false;         ///< If so, the last line is the first, one period on.
  double sag = 0;             ///< The mean distance between the surface and the chord across a typical cell.

  int cells() const { return static_cast<int>(lines.size()) - 1; }
  double to_cells(double parameter) const;
  double to_parameter(double position) const;
};

using Grid = std::array<GridAxis, 2>;

inline Vec2 to_cells(const Grid& grid, const Vec2& uv) {
  return {grid[0].to_cells(uv[0]), grid[1].to_cells(uv[1])};
}

/// For each node of a loop, the way to the next.
std::vector<Vec2> chords_in_cells(const Grid& grid, const TrimLoop& trim, const Vec2& periods);

/// What one cell may span.
struct Spacing {
  double step = 0;  ///< Radians of turning.
  double sag = HUGE_VAL;
  /// A bend needs inner lines, however slight it is: only inner vertices can make up for the chords.
  int least_cells = 2;
};

/// A grid with a line on each crease. It takes up the samples of a trim loop that runs along a parameter, so
/// that the cells next to it are flat.
Grid lay_grid(const Chart& chart, const Domain& domain, const Spacing& spacing);

}  // namespace netbody::tessellation
