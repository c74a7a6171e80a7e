// What a closed mesh needs before it is an item, if its shape does not say that it is one plain solid.
#pragma once

#include "kernel/repair/assemble.h"

namespace netbody::resolution {

/// Its shells as solids of their own, unless some are cavities. One that crosses itself is untangled, and has
/// a note that says so. The first keeps the notes of the whole. An open mesh stays as it is.
std::vector<Tessellation> solids_in(Tessellation meshed, double tolerance, WorkBudget& work);

}  // namespace netbody::resolution
