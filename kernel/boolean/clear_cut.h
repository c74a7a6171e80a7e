// The cut of one item in doubles, where its operands keep clear of each other: see clear/clear_space.h. It
// needs no snapping.
#pragma once

#include <optional>

#include "kernel/boolean/csg.h"
#include "kernel/core/work.h"

namespace netbody::boolean {

/// Each mesh is closed and faces outward.
struct ClearCut {
  std::optional<HalfEdgeMesh> gross;  ///< Nothing if the host is a leaf.
  std::optional<HalfEdgeMesh> net;    ///< Nothing if no cutter hits.
  std::vector<bool> hits;
};

/// `trees` are the host, and then a cutter for each of `applied`. Nothing if they are not clear of each
/// other, have a union, or take more than `most_tests` tests of a point against a plane.
std::optional<ClearCut> cut_clear(std::span<const Csg> trees, const std::vector<bool>& applied,
                                  double tolerance, std::size_t most_tests, WorkBudget& work);

}  // namespace netbody::boolean
