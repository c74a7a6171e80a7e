// Booleans on square solids, whose faces are all normal to the axes of their frame. Three cuts in four in
// real buildings are such. The planes of the faces divide space into cells, and each solid is a set of those.
//
// Notation
// - A line is the coordinate of one of the planes along one axis. Those that differ only by rounding are one.
// - A node is where three planes meet. Nodes are numbered with x running fastest.
// - A cell is the box between neighbouring planes. It has the number of its lowest node. The last node along
//   an axis starts no box, so its cell is always empty. That is also the one before the first of each row.
//
// Invariant: any two lines lie further apart than two tolerances. So snapping would have nothing to move, and
// no result can have a thin place. Where that does not hold there is no grid, and the exact engine cuts.
#pragma once

#include <array>
#include <optional>

#include "kernel/boolean/grid/grid_edges.h"

namespace netbody::boolean {

class Grid {
 public:
  /// For each cell, 1 if it is solid and otherwise 0. Empty ones fill up the last word of 8 bytes.
  using Cells = std::vector<std::uint8_t>;

  /// With more, the exact engine is quicker, since its time grows only with the faces.
  static constexpr std::size_t kMostNodes = 4096;

  /// The grid of closed meshes within `region`; beyond that they may have any shape. Of coordinates that are
  /// one line, the first counts. Nothing if a mesh is not square, if two lines are near, or if there would be
  /// more than `most_nodes`.
  static std::optional<Grid> of(std::span<const HalfEdgeMesh* const> meshes, const Box& region,
                                double tolerance, std::size_t most_nodes);

  std::size_t nodes() const { return stride(2) * lines_[2].size(); }

  /// Of one of the meshes. Nothing if it overlaps itself.
  std::optional<Cells> cells_of(const Mesh& mesh) const;

  /// Closed and facing outward, with a vertex only at each true corner, and a label for each side of a plane.
  HalfEdgeMesh boundary_of(const Cells& cells) const;

  /// One of the meshes, with `cells` in place of its part within the region. They must differ from its own
  /// only away from the region's sides. Nothing if the two do not join simply.
  std::optional<HalfEdgeMesh> grafted(const HalfEdgeMesh& host, const Cells& cells) const;

 private:
  Grid(const Box& region, double rounding) : region_(region), rounding_(rounding) {}

  /// From one node to the next along the axis.
  std::size_t stride(int axis) const {
    return axis == 0 ? 1 : axis == 1 ? lines_[0].size() : lines_[0].size() * lines_[1].size();
  }

  Vec3 clamped(const Vec3& point) const { return point.cwiseMax(region_.min()).cwiseMin(region_.max()); }
  std::vector<GridPlace> places_of(const Mesh& mesh) const;
  Vec3 point_at(const GridPlace& place) const {
    return {lines_[0][place[0]], lines_[1][place[1]], lines_[2][place[2]]};
  }
  GridCreases creases_of(const Cells& cells) const;
  bool is_square(const Mesh& mesh) const;
  std::uint32_t line_from(int axis, double coordinate) const;
  bool add_lines(const Vec3& point, double least_gap);

  Box region_;
  double rounding_;
  std::array<std::vector<double>, 3> lines_;  ///< Ascending.
};

}  // namespace netbody::boolean
