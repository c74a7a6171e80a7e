// The booleans between lumps. Each is an ItemCut, so it snaps and mends as the cut of an opening does.
#pragma once

#include "kernel/junctions/lump.h"

namespace netbody::junctions {

/// What is left of a lump, in its frame. The other members are as in Lump.
struct Remainder {
  boolean::MeshPtr mesh;
  double moved = 0;
  bool thin = false;
};

/// `host` less the `cutters`. `overlaps` gets the cubic metres that it shares with each. Throws
/// GeometryError.
Remainder carve(const Lump& host, std::span<const Lump* const> cutters, std::vector<double>& overlaps,
                const Options& options, WorkBudget& work);

/// What `rivals[host]` keeps where some lumps give way to later ones. `rivals` are in order of priority, and
/// hold all that overlap the host. `yields` takes two of them, the earlier first. Throws GeometryError.
///
/// Each point goes to the first lump that holds it. The later ones then come in turn, and one takes the point
/// if its present owner gives way to it. So each point has one owner, even if three give way in a circle.
Remainder carve_in_turn(std::span<const Lump* const> rivals, std::size_t host,
                        const std::function<bool(const Lump&, const Lump&)>& yields, const Options& options,
                        WorkBudget& work);

}  // namespace netbody::junctions
