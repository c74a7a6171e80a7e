#pragma once

#include "kernel/mesh/true_faces.h"

namespace netbody::boolean {

/// The mesh with each of `triangles` cut into four, whose corners all lie on the true solid. Their neighbours
/// are split to match. Nothing if that would fold a face over.
std::optional<HalfEdgeMesh> subdivided(mesh::TrueFaces& faces, std::span<const std::uint32_t> triangles);

}  // namespace netbody::boolean
