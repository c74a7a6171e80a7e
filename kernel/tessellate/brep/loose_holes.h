#pragma once

#include "kernel/tessellate/brep/wireframe.h"

#include <netbody/brep.h>

#include <optional>

namespace netbody::tessellation {

/// Revit sometimes writes the holes of a face as faces of their own, next to one that then lacks an outer
/// bound. Read as it stands, each hole is closed by a skin of no thickness, which spoils area and genus.
/// Gives the B-rep with such holes put back, if it has any. Its wireframe is left as it was.
std::optional<AdvancedBrep> with_loose_holes_joined(const AdvancedBrep& brep, Wireframe& wireframe,
                                                    const Faceting& faceting);

}  // namespace netbody::tessellation
