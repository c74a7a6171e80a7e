// Booleans in plain doubles, on solids that keep clear of each other. Most clipped walls and beams, chamfers
// and bolt holes are such. A solid is a list of its edges, as in exact/polyhedron.h, and is clipped the same
// way.
//
// Notation
// - A point is *on* a plane if only rounding parts them: see rounding_within().
// - It is *clear* of the plane if more than two tolerances do: see least_cell_width().
//
// Invariant: each point that was held against a plane was on it or clear of it. So doubles decide as exact
// numbers would, and snapping would have nothing to move. At the first point that is neither, and at anything
// else that is not plain, the space *gives up*. All its results mean nothing from then on, and the exact
// engine cuts.
#pragma once

#include <optional>

#include "kernel/boolean/exact/polyhedron.h"
#include "kernel/core/tolerance.h"
#include "kernel/mesh/half_edge_mesh.h"

namespace netbody::boolean {

struct ClearPlane {
  Vec3 normal;  ///< Of unit length, and in either sense.
  double offset = 0;
  int axis = -1;                        ///< The axis that `normal` is exactly, if any.
  const TrueSurface* curved = nullptr;  ///< The surface of which it carries a facet.

  double height_of(const Vec3& point) const { return normal.dot(point) - offset; }
  /// Makes the coordinate exact that the plane fixes.
  void settle(Vec3& point) const {
    if (axis >= 0) point[axis] = offset;
  }
};

class ClearSpace {
 public:
  /// `work` must outlive it.
  ClearSpace(double tolerance, WorkBudget& work)
      : rounding_(rounding_within(tolerance)), gap_(least_cell_width(tolerance)), work_(work) {}

  bool gave_up() const { return gave_up_; }
  void give_up() { gave_up_ = true; }

  /// A closed mesh of one shell, which must outlive the space.
  Polyhedron add(const HalfEdgeMesh& mesh);

  /// What two solids share. Neither may have a cancelled edge. Gives up unless one of them is convex where
  /// the other is.
  Polyhedron common(const Polyhedron& first, const Polyhedron& second);

  /// Removes the cancelled edges of a sum. Gives up unless three edges meet at each corner that is left.
  void tidy(Polyhedron& solid);

  Box box_of(const Polyhedron& solid) const;

  /// Whether two boxes share more than a side.
  bool overlap(const Box& a, const Box& b) const { return a.intersection(b).sizes().minCoeff() > rounding_; }

  /// Of a tidy solid. Nothing if a corner or an edge comes near a face to which it does not belong.
  std::optional<HalfEdgeMesh> boundary_of(const Polyhedron& solid);

 private:
  /// Where an edge on the line of two planes starts (1) or ends (-1).
  struct End {
    std::uint64_t line;
    PointId point;
    int weight;
    double place = 0;  ///< Along the line, if it has more than two ends.
  };
  using Sides = std::vector<OpenHalfSpace>;

  bool holds(const ClearPlane& plane, const Mesh& mesh, const Triangle& triangle) const;
  PlaneId plane_of(const Mesh& mesh, const Triangle& triangle, const TrueSurface* curved);
  std::optional<Sides> convex_sides(const Polyhedron& solid);
  Sides sides_round(const Box& box);
  Polyhedron clipped(Polyhedron solid, const Sides& sides);
  void clip(Polyhedron& solid, OpenHalfSpace keep);
  void add_end(PlaneId left, PlaneId right, PointId point, int weight);
  void join_ends(Polyhedron& solid);
  void cancel(Polyhedron& solid);
  bool has_plain_corners(const Polyhedron& solid) const;

  double rounding_;
  double gap_;
  WorkBudget& work_;
  bool gave_up_ = false;
  std::vector<ClearPlane> planes_;
  std::vector<Vec3> points_;
  std::vector<End> ends_;
  /// The last visit that met the point of each number, and the plane.
  std::vector<std::array<std::uint32_t, 2>> seen_;
  std::uint32_t visit_ = 0;
  std::vector<std::array<double, 2>> heights_;  ///< Of the ends of each edge, while it is clipped.
};

}  // namespace netbody::boolean
