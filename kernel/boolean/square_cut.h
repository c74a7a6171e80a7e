// The cut of one item on a grid, where its operands are all square, or where its cutters are and the host is
// square near them. It needs no snapping and no backstop.
#pragma once

#include <functional>
#include <optional>

#include "kernel/boolean/csg.h"
#include "kernel/core/work.h"

namespace netbody::boolean {

/// What a run of cutters takes from the host together, by its first and its length. Null unless all are
/// applied.
using Shares = std::function<MeshPtr(std::size_t, std::size_t)>;

/// As in CutResult.
struct SquareCut {
  MeshPtr gross;
  MeshPtr net;
  std::vector<bool> hits;
  Shares shares;
};

/// `trees` are the host, the additions, and then a cutter for each of `applied`. `region` holds the result.
/// Nothing if they have no Grid of at most `most_nodes`. Only a host without additions has shares.
std::optional<SquareCut> cut_square(std::span<const Csg> trees, const std::vector<bool>& applied,
                                    const Box& region, double tolerance, std::size_t most_nodes,
                                    bool with_shares, WorkBudget& work);

}  // namespace netbody::boolean
