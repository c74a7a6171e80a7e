// Skins a row of copies of one outline.
#pragma once

#include "kernel/polygon/outline.h"
#include "kernel/repair/assemble.h"

#include <functional>

namespace netbody::tessellation {

using polygon::Outline;

/// The mesh faces outward if the rings advance the way that the outline faces.
class Loft {
 public:
  /// Checks that there is room for `rings` rings. `outline` must outlive the loft.
  Loft(const Outline& outline, std::size_t rings, const Faceting& faceting);

  /// Appends a ring that has point i of the outline at place(i). A new surface starts at it
  /// if it is a `corner`.
  template <class Place>
  void add_ring(bool corner, const Place& place) {
    pieces_.push_back(pieces_.empty() ? 0 : pieces_.back() + (corner ? 1 : 0));
    for (std::size_t i = 0; i < outline_.points.size(); ++i) mesh_.vertices.push_back(place(i));
  }

  /// Joins the rings, and the last to the first if `endless`. Call once, after the last ring.
  /// surface_of(ring, edge) gives the true surface that starts at a corner ring and at
  /// an edge of the outline.
  void add_sides(bool endless, const std::function<TrueSurface(std::size_t, std::size_t)>& surface_of);

  /// Closes the first or the last ring with the outline's own triangles.
  void add_cap(bool last);

  /// The same with an outline that has points of its own.
  template <class Place>
  void add_cap(bool last, const Outline& cap, const Place& place) {
    add_triangles(cap, mesh_.vertices.size(), last);
    for (const Vec2& point : cap.points) mesh_.vertices.push_back(place(point));
    needs_assembly_ = true;
  }

  /// For rings that have points in common, or may advance either way.
  void require_assembly() { needs_assembly_ = true; }

  /// Throws GeometryError if the result is no solid.
  Tessellation finish(ShapeNotes notes) &&;

  /// For a surface: the triangles as they are.
  Mesh take_triangles() && { return std::move(mesh_); }

 private:
  int strips_for(const polygon::DirectedEdge& edge, std::size_t gaps) const;
  void add_quad(const std::array<std::uint32_t, 4>& corners, std::uint32_t surface);
  void add_triangles(const Outline& cap, std::uint32_t first_vertex, bool last);

  const Outline& outline_;
  Faceting faceting_;
  HalfEdgeMesh mesh_;
  std::vector<std::uint32_t> pieces_;  ///< For each ring, the smooth stretch that follows it.
  std::uint32_t next_surface_ = 0;
  bool needs_assembly_ = false;
};

/// Sums how far the points of a profile advance from ring to ring. On the inside of too tight a bend they run
/// backward, and the solid passes through itself.
class FoldMeter {
 public:
  void add(double step) { sums_[step > 0 ? 1 : 0] += std::abs(step); }

  /// Throws GeometryError unless all but a harmless share of the steps go the same way.
  void require_one_way() const {
    constexpr double kHarmlessShare = 5e-4;
    if (!(std::ranges::min(sums_) < kHarmlessShare * std::ranges::max(sums_)))
      throw GeometryError("the directrix bends more tightly than the profile allows", kSelfIntersection);
  }

  bool runs_backward() const { return sums_[0] > sums_[1]; }

 private:
  std::array<double, 2> sums_{};
};

/// Into how many parts to cut a twisted face, whose normal turns from `a` to `b`, to keep its area.
int parts_for_twist(const Vec3& a, const Vec3& b, const Faceting& faceting);

/// Into how many cells to cut it, for its facets to keep near it. One of its corners lies `warp` off the
/// plane of the other three. The four triangles of a cell miss their bilinear patch by a sixteenth of the
/// cell's own warp.
inline double cells_for_warp(double warp, const Faceting& faceting) {
  constexpr double kBeyondAnyBudget = 1e9;
  return std::fmin(warp / 16 / faceting.deviation, kBeyondAnyBudget);
}

}  // namespace netbody::tessellation
