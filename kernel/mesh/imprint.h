// Making segments that lie on a mesh into edges of it.
#pragma once

#include <optional>

#include "kernel/core/work.h"
#include "kernel/mesh/half_edge_mesh.h"

namespace netbody::mesh {

/// An edge of a face, with that face's unit normal.
struct Border {
  Vec3 from;
  Vec3 to;
  Vec3 normal;
};

/// Splits the triangles of a closed mesh that lie in a border's face and reach across it, both as judged
/// within `distance`. The surface stays the same and closed. Empty if nothing had to be split. Throws
/// GeometryError once `work` is spent.
std::optional<HalfEdgeMesh> imprint(const HalfEdgeMesh& mesh, std::span<const Border> borders,
                                    double distance, WorkBudget& work);

}  // namespace netbody::mesh
