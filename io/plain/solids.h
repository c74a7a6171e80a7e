// A Solid's input and output as the bindings have them.
#pragma once

#include <netbody/solid.h>

#include "io/plain/meshes.h"

namespace netbody::plain {

/// With its placement applied. Throws std::invalid_argument unless the arrays come in threes.
Result<Solid> solid_from(const Operand& operand, Id id, const SolidOptions& options);

/// Throws std::invalid_argument unless the matrix is finite and affine.
Transform affine_from(const Eigen::Matrix4d& matrix);

/// `vertices` and `triangles`.
Object describe_mesh(Mesh mesh);

/// The same, with `solids` and `sources` for the two parts of each origin.
Object describe_mesh(TracedMesh traced);

}  // namespace netbody::plain
