// Finds the points that lie along the edges between other points of the same set.
//
// A SlabTable gives the points in the box of an edge, which are nearly always few. A box tree serves the
// other edges, and very many points.
#pragma once

#include <optional>

#include "kernel/mesh/box_tree.h"
#include "kernel/mesh/slab_table.h"

namespace netbody::repair {

class PointsOnEdges {
 public:
  /// `points` must outlive this.
  PointsOnEdges(std::span<const Vec3> points, double distance);

  /// As BoxTree::points_between(), for the edge between two of the points.
  std::span<const std::uint32_t> between(std::uint32_t from, std::uint32_t to, const TriangleBudget& budget);

 private:
  mesh::SlabTable::Corner corner_at(const Vec3& point) const;

  std::span<const Vec3> points_;
  double distance_;
  Box bounds_;
  std::optional<mesh::SlabTable> table_;
  std::vector<std::uint32_t> found_;
  std::optional<mesh::BoxTree> tree_;
};

}  // namespace netbody::repair
