// Turns curves into chains of points.
#pragma once

#include "kernel/curve/facet_table.h"
#include "kernel/curve/segment.h"

#include <map>
#include <vector>

namespace netbody {

/// Where the points between a segment's ends go. The ends always lie on the true curve.
enum class Fit {
  OnCurve,   ///< Chords lose step^2 / 6 of a circle's area, so this needs a finer Faceting.
  SameArea,  ///< Pushed outward, so that the chain bounds the same area as the curve.
};

/// By the label of its edges, each stretch that follows an arc or a spline. Points into the sampled curve.
using CurvedPieces = std::map<std::uint32_t, const Segment*>;

/// A chain of points. That of a closed curve ends with its first point again, give or take rounding.
struct SampledCurve {
  std::vector<Vec3> points;
  /// For each point, the label of the edge that leaves it: one for each straight edge or smooth stretch.
  /// The last is a label that no edge has yet.
  std::vector<std::uint32_t> pieces;
  CurvedPieces curved;
  bool bridged = false;  ///< Whether a gap wider than the tolerance lay between two segments.

  /// Goes on to `point`, and starts a new piece there if it is a corner.
  void add(const Vec3& point, bool corner);
  /// Begins a segment at `point`, which replaces nothing if the path ends within the tolerance of it.
  void join(const Vec3& point, double tolerance);
};

/// Throws GeometryError for numbers out of range, bad splines and more points than the limit allows.
SampledCurve sample(const Curve& curve, const Faceting& faceting, Fit fit);

/// Points on the curve, so dense that its length and the area beside it are kept within 0.01%.
std::vector<Vec3> sample_densely(const Curve& curve, double tolerance);

/// Appends one segment of a curve.
void append(const Segment& segment, const Faceting& faceting, Fit fit, SampledCurve& path);

/// Samples curves that match segment for segment at the same parameters, with Fit::SameArea. A straight part
/// may be missing from some. No point is merged, so all paths are equally long. Throws GeometryError if the
/// curves do not match.
std::vector<SampledCurve> sample_alike(std::span<const Curve* const> curves, const Faceting& faceting);

/// Parameters from `from` to `to`, between which a checked spline turns by no more than the step. Every
/// knot is among them.
std::vector<double> divide(const Spline& spline, const Faceting& faceting);

/// Whether the spline may have a corner at parameter `t`.
bool is_corner(const Spline& spline, double t);

}  // namespace netbody
