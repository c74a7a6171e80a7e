// Areas in the plane that straight edges bound: cross-sections and flat faces.
#pragma once

#include "kernel/curve/sampling.h"
#include "kernel/polygon/triangulate.h"

#include <span>
#include <vector>

namespace netbody::polygon {

/// The share of the area below which a part that is wound wrongly is a slip of the pen, not a second meaning.
inline constexpr double kCurlShare = 1e-4;

struct Outline {
  std::vector<Vec2> points;
  std::vector<DirectedEdge> edges;      ///< The area lies to the left of each.
  std::vector<std::uint32_t> surfaces;  ///< A label for each edge.
  std::vector<Triangle> triangles;      ///< The area, once it is filled.
  CurvedPieces curved;                  ///< The segments that the curved edges follow, by label.

  bool repaired = false;  ///< If not, the area is in one piece and its loops keep apart.

  /// The true curve of which an edge is a part.
  Curve curve_of(std::size_t edge) const;
};

/// Positive if the loop runs counter-clockwise.
double signed_area(std::span<const Vec2> loop);

/// Whether the loop turns left at each point, by more than rounding, and goes round once.
bool is_convex(std::span<const Vec2> loop);

/// The tolerance for this outline, under the rule for thin bodies.
double tolerance_for(const Outline& outline, double tolerance);

/// What repair_outline() met besides loops that touch.
struct OutlineDefects {
  bool crossings = false;  ///< Two edges crossed.
  bool curls = false;      ///< A loop crossed itself round a negligible area.
  bool stray_holes = false;
};

/// Fills the outer loop less the holes, where loops touch, run back on themselves, or come within `distance`,
/// and where holes overlap or stick out. The first `outer_edges` edges are the outer loop. Points keep
/// their indices, though they may move by `distance` or fall out of use; new ones are appended. There may be
/// no triangle. Throws GeometryError if a loop crosses itself.
OutlineDefects repair_outline(Outline& outline, std::size_t outer_edges, double distance,
                              const TriangleBudget& budget);

}  // namespace netbody::polygon
