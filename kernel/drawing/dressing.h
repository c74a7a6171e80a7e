// Gives the parts of a body their Part::pieces: the styles and normals of single faces, and the crease angle.
#pragma once

#include <netbody/mesh.h>
#include <netbody/options.h>

#include "kernel/drawing/given_faces.h"

namespace netbody::drawing {

/// `parts` are in the frame of the `shapes` that they were made of. Throws GeometryError past the limit on
/// work.
void dress(std::span<Part* const> parts, std::span<const GivenShape> shapes, const Options& options,
           WorkBudget& work);

}  // namespace netbody::drawing
