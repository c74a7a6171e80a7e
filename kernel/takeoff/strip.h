// Measures a closed mesh along a path in plan: between two offsets from it, and on the surface at one offset.
//
// An offset is a distance to the left of the path, and a station a distance along it. Offset paths are
// mitred, so each edge has a convex quadrilateral between any two offsets, and these tile the band.
//
// No solid is built. By the divergence theorem for the field (0, 0, z), which has no flux through an upright
// surface, the volume over a region of the plan is the integral of z over the triangles' parts in that
// region, each signed by the way it faces. Likewise an upright section's area is the integral of z along its
// outline.
#pragma once

#include "kernel/takeoff/projection.h"

namespace netbody::takeoff {

using Interval = Eigen::AlignedBox1d;

class Strip {
 public:
  /// `path` has two points or more. A closed one ends with its first again.
  explicit Strip(std::vector<Vec2> path);

  /// Along x, with y as the offset, and long enough for all within `box`.
  static Strip along_x(const Box& box);

  bool is_straight() const { return path_.size() == 2; }

  /// Radians, between two edges.
  double sharpest_turn() const;

  std::vector<Vec2> path_at(double offset) const;

  /// `from` < `to`.
  double volume(const Mesh& mesh, double from, double to, WorkBudget& work) const;

  struct Elevation {
    double area = 0;
    Rectangle extent;  ///< In station and z.
  };
  Elevation cut(const Mesh& mesh, double offset, WorkBudget& work) const;

  /// The offsets that the mesh's vertices have.
  Interval offsets(const Mesh& mesh, WorkBudget& work) const;

  /// The mesh with each vertex at its station and its offset, as x and y. What lies beside one edge of the
  /// path keeps its shape. A closed path has a seam at its start, where the stations jump back by its length.
  Mesh unrolled(Mesh mesh, WorkBudget& work) const;

  bool is_closed() const { return path_.front() == path_.back(); }

  double length() const { return stations_.back() - stations_.front(); }

  /// A closed path that starts half way round, for what lies across this one's seam. Its stations go on from
  /// those of this one.
  Strip with_other_seam() const;

  /// Whether a triangle or a loop that spans so many metres when it is unrolled has been torn by the seam.
  bool is_torn(double span) const { return is_closed() && span > length() / 2; }

  /// Whether the path runs the same way as another beside it.
  bool runs_with(std::span<const Vec2> other, WorkBudget& work) const;

 private:
  Vec2 at(std::size_t point, double offset) const { return path_[point] + offset * mitres_[point]; }
  /// Each edge with the triangles that may lie over its part of a band, in the order of the edges.
  std::vector<std::array<std::uint32_t, 2>> pairs_with(const Mesh& mesh, double from, double to,
                                                       WorkBudget& work) const;
  std::size_t nearest_edge(const Vec2& point) const;

  std::vector<Vec2> path_;
  std::vector<Vec2> tangents_;    ///< For each edge, of unit length.
  std::vector<double> stations_;  ///< For each point.
  std::vector<Vec2> mitres_;      ///< How far each point moves for an offset of 1.
};

/// The volume of the mesh that lies over the area within the loops, whose coordinates are x and y.
double volume_over(const Mesh& mesh, std::span<const Loop> loops, WorkBudget& work);

/// The vector a quarter turn to the left.
inline Vec2 left_of(const Vec2& direction) { return {-direction.y(), direction.x()}; }

}  // namespace netbody::takeoff
