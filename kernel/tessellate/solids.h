// The mesher of each kind of shape. Each works in the shape's own frame and throws GeometryError.
#pragma once

#include "kernel/tessellate/section.h"
#include "kernel/tessellate/tessellate.h"

namespace netbody::tessellation {

/// One region of the profile each.
Tessellation extrude(const Extrusion& extrusion, std::size_t region, const Faceting& faceting);
Tessellation revolve(const Revolution& revolution, std::size_t region, const Faceting& faceting);
Tessellation sweep_region(const Sweep& sweep, std::size_t region, const Faceting& faceting);
Tessellation loft_sections(const Sectioned& solid, std::size_t region, const Faceting& faceting);

Tessellation sweep_disk(const SweptDisk& disk, const Faceting& faceting);
Tessellation tessellate_faces(const Faceted& faceted, const Faceting& faceting);

}  // namespace netbody::tessellation
