// Shows for most pairs of a mesh's triangles, without looking at the pair, that they do not touch.
//
// A sheet is a connected set of triangles that all face the same way along one axis. Seen along that axis,
// it covers each point as often as its outline winds round that point. So if the outline neither touches
// itself nor winds twice, no two triangles of the sheet have more in common than the corners that they share.
// A smooth mesh falls into a few sheets, whose outlines are far shorter than the mesh.
//
// Source: Volino and Magnenat-Thalmann 1994, "Efficient self-collision detection on smoothly discretized
// surface animations using geometrical shape regularity".
#pragma once

#include "kernel/core/work.h"
#include "kernel/mesh/half_edge_mesh.h"

namespace netbody::measure {

/// How a triangle shows when it is seen along the axes.
struct Facing {
  std::int16_t turn = 0;  ///< 1 if it faces up that axis, -1 if down, and 0 if it has no area.
  std::uint8_t axis = 0;  ///< The one along which it is seen least askew.
  /// Bit 2 k is set if it clearly faces up axis k, and bit 2 k + 1 if down.
  std::uint8_t clearly = 0;
};

std::vector<Facing> facings_of(const Mesh& mesh);

/// For each triangle the number of its sheet, or kNone if it is in none. The edges must be matched or paired.
std::vector<std::uint32_t> sheets_of(const HalfEdgeMesh& mesh, std::span<const Facing> facings,
                                     WorkBudget& work);

}  // namespace netbody::measure
