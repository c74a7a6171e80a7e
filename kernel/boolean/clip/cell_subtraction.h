// A solid less a convex cell is the solid less its part within the cell, and that part takes only one clip
// for each side of the cell.
#pragma once

#include "kernel/boolean/clip/convex_cells.h"

namespace netbody::boolean {

struct CellCut {
  const Cell* cell;
  std::size_t cutter;  ///< Whose cell it is.
};

/// The host less the cells, not in normal form. Sets hits[cutter] for each cell that shares volume with the
/// host. `host` must have no cancelled edge.
Polyhedron subtract_cells(ExactStore& store, Clipper& clipper, Polyhedron host, std::vector<CellCut> cuts,
                          std::vector<bool>& hits);

}  // namespace netbody::boolean
