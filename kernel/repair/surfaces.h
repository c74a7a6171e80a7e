// What the open surfaces of one body amount to together.
#pragma once

#include <optional>

#include "kernel/repair/assemble.h"

namespace netbody::repair {

struct SortedSurfaces {
  std::optional<Tessellation>
      solid;    ///< What closes once the surfaces are joined and the sheets are taken off.
  Mesh sheets;  ///< Flat pieces that enclose nothing. May be empty.
};

/// Takes open meshes that lie in one frame. Gives nothing unless each triangle then belongs to a solid or to
/// a flat sheet: a surface that is bent, or sheets that meet at an angle, may be a solid with a side missing.
std::optional<SortedSurfaces> sort_surfaces(std::span<const HalfEdgeMesh* const> surfaces,
                                            const Faceting& faceting);

}  // namespace netbody::repair
