// Finds the points that lie along the edges between other points of the same set.
//
// The points are sorted along each axis. Those near an edge lie between its ends in all three orders, and in
// one of the three that range is nearly always short. A box tree serves the other edges.
#pragma once

#include <optional>

#include "kernel/mesh/box_tree.h"

namespace netbody::repair {

class PointsOnEdges {
 public:
  /// `points` must outlive this.
  PointsOnEdges(std::span<const Vec3> points, double distance);

  /// As BoxTree::points_between(), for the edge between two of the points.
  std::span<const std::uint32_t> between(std::uint32_t from, std::uint32_t to, const TriangleBudget& budget);

 private:
  /// The places [first, last) in an order.
  struct Range {
    std::uint32_t first, last;
  };

  std::span<const Vec3> points_;
  double distance_;
  std::array<std::vector<std::uint32_t>, 3> orders_;
  std::vector<std::array<Range, 3>> near_;  ///< For each point, those within the distance along each axis.
  std::vector<std::uint32_t> found_;
  std::optional<mesh::BoxTree> tree_;
};

}  // namespace netbody::repair
