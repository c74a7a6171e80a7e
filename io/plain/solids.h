// A Solid's input and output as the bindings have them.
#pragma once

#include <netbody/solid.h>

#include "io/plain/value.h"

namespace netbody::plain {

/// Throws std::invalid_argument unless both come in threes. Solid::from_mesh() checks the rest.
Mesh mesh_from(std::span<const double> vertices, std::span<const std::uint32_t> indices);

/// Throws std::invalid_argument unless the matrix is finite and affine.
Transform affine_from(const Eigen::Matrix4d& matrix);

/// `vertices` and `triangles`.
Object describe_mesh(Mesh mesh);

/// The same, with `solids` and `sources` for the two parts of each origin.
Object describe_mesh(TracedMesh traced);

}  // namespace netbody::plain
