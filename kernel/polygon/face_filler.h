#pragma once

#include "kernel/polygon/outline.h"

namespace netbody::polygon {

/// Triangulates polygonal faces in space, one after the other. It keeps its buffers, so that a convex face
/// allocates nothing. For each face: add_loop() for each of its loops, then project(), then fill().
class FaceFiller {
 public:
  /// Loops are indices into `vertices`, which a repair may add to.
  FaceFiller(std::vector<Vec3>& vertices, const Faceting& faceting)
      : vertices_(vertices), tolerance_(faceting.tolerance), budget_(faceting.budget) {}

  /// Leaves out repeated corners, and loops of fewer than three. The first loop after
  /// project() starts a new face.
  void add_loop(const auto& loop) {
    if (std::exchange(projected_, false)) corners_.clear(), loops_.clear();
    const std::uint32_t begin = corners_.size();
    for (const std::uint32_t vertex : loop) {
      if (corners_.size() == begin || vertex != corners_.back()) corners_.push_back(vertex);
    }
    if (corners_.size() > begin && corners_.back() == corners_[begin]) corners_.pop_back();
    if (corners_.size() < begin + 3) return corners_.resize(begin);
    loops_.push_back({begin, static_cast<std::uint32_t>(corners_.size())});
  }

  /// Finds the face's plane. Returns whether the face is flat within the tolerance.
  bool project();

  /// Appends triangles that face as the widest loop does. Returns false, and appends nothing, unless the
  /// other loops are holes that keep apart, whichever way they run.
  bool fill(std::vector<Triangle>& triangles);

  /// For a face that fill() has refused. Bridges to holes, separate outer loops and islands in holes need no
  /// note.
  void repair(std::vector<Triangle>& triangles, ShapeNotes& notes);

  /// For a face that fill() has refused, and whose neighbours need all its edges. Cuts off the corners of its
  /// tiny loops as triangles, and fills the rest. Returns false, and changes nothing, if that is not enough.
  bool fill_with_curls(std::vector<Triangle>& triangles);

 private:
  struct Loop {
    std::uint32_t begin;  ///< In corners_.
    std::uint32_t end;
    Vec3 normal = Vec3::Zero();  ///< Twice its area long.
  };

  const Vec3& at(std::size_t corner) const { return vertices_[corners_[corner]]; }
  void find_normal();

  /// Which way each loop is taken: as it is given, as a hole unless it is the widest, or by how many hold it.
  enum class Sense { Given, Holes, Nested };

  std::vector<bool> find_nested_holes() const;
  bool triangulate_loops(Sense sense, std::span<const std::uint32_t> welded);
  void append_triangles(std::vector<Triangle>& triangles) const;

  std::vector<Vec3>& vertices_;
  double tolerance_;
  TriangleBudget budget_;
  bool projected_ = false;
  std::vector<std::uint32_t> corners_;  ///< The vertex of each point of outline_.
  std::vector<Loop> loops_;             ///< Once projected, the widest is first.
  Vec3 normal_ = Vec3::Zero();          ///< Zero if the corners are in line.
  std::array<int, 2> across_ = {0, 1};  ///< The two axes on which the face is drawn flat.
  Outline outline_;
};

}  // namespace netbody::polygon
