#pragma once

#include <netbody/brep.h>
#include "kernel/curve/facet_table.h"
#include "kernel/repair/assemble.h"

namespace netbody::tessellation {

/// Meshes a B-rep with curved faces in its own frame. Each edge is sampled once, so faces that share it meet
/// without a gap, and each face gets one label. No rule for single faces keeps the promised bounds on a thin
/// shell or a slender tube, so the caller must judge each face's TrueSurface::deviation. `fineness` is
/// that of `faceting`, and gets what the next pass should know. Throws a GeometryError that names the face if
/// one cannot be meshed.
Tessellation tessellate_brep(const AdvancedBrep& brep, const Faceting& faceting, Fineness& fineness);

}  // namespace netbody::tessellation
