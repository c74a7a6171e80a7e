// Searches for two triangles that pass through each other.
//
// Nearly all pairs whose boxes touch are neighbours that only share an edge. So triangles are taken in runs,
// a few that follow each other in one face, and most pairs of runs are ruled out whole: one of them is flat,
// and the other stays on one side of it.
#pragma once

#include "kernel/core/work.h"
#include "kernel/measure/interference.h"
#include "kernel/mesh/box_tree.h"

namespace netbody::measure {

class CrossingSearch {
 public:
  /// Takes at least the `triangles`, which ascend and lie near `origin`. `mesh` must outlive the search. Two
  /// triangles of one face are held against each other only if `may_fold` says so for its label. If each
  /// triangle's sheet is given, they are instead held against each other unless they are in one sheet.
  CrossingSearch(const Mesh& mesh, std::span<const std::uint32_t> triangles, const Vec3& origin,
                 double tolerance, const std::function<bool(std::uint32_t)>& may_fold,
                 std::span<const std::uint32_t> sheets = {});

  /// `other` may be this search. Otherwise it must have the same origin and tolerance.
  Verdict against(CrossingSearch& other, WorkBudget& work);

 private:
  struct Run {
    std::uint32_t first = 0;  ///< Its triangles are [first, last).
    std::uint32_t last = 0;
    Box box;
    bool folds = false;
    bool fitted = false;  ///< Whether the plane has been looked for. Most runs meet no other, and need none.
    Vec3 normal = Vec3::Zero();  ///< Of unit length if the run is flat, and otherwise zero.
    double offset = 0;
  };

  Run run_from(std::uint32_t first, std::span<const std::uint32_t> groups) const;
  void fit_plane(Run& run) const;
  bool straddles(const Run& own, const Run& plane) const;
  bool any_cross(const Run& own, const CrossingSearch& other, const Run& others, std::size_t& tries) const;

  const Mesh& mesh_;
  double tolerance_;
  std::vector<Run> runs_;
  std::size_t triangles_ = 0;  ///< In the runs.
  mesh::BoxTree tree_;         ///< Of the runs.
};

}  // namespace netbody::measure
