// The edges of a mesh that a plane cuts, in their order along the section.
#pragma once

#include "kernel/mesh/half_edge_mesh.h"

namespace netbody::mesh {

struct EdgeChain {
  std::vector<std::array<std::uint32_t, 2>>
      edges;  ///< Each from its vertex below the plane to the one above.
  bool closed = false;
};

/// `above` has a flag for each vertex, so no vertex lies on the plane, and the chains of a closed mesh always
/// close. Seen from above, the solid lies to their left.
std::vector<EdgeChain> crossed_edges(std::span<const Triangle> triangles,
                                     std::span<const std::uint8_t> above);

}  // namespace netbody::mesh
