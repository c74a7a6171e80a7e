// What a reader needs to build curves: evaluating, trimming, offsetting and rounding them. A program that
// only resolves models or shapes needs none of it. It takes no additions: what only netbody's own reader
// needs belongs in kernel/core, which is not installed.
//
// Each curve must be well formed: it has a segment, each polyline has two points, and each spline has a
// degree from 1 to 25, ascending knots and positive weights in the right numbers. A `fraction` runs from 0 to
// 1 along a segment, in step with its parameter, so each edge of a polyline takes an equal share. A function
// that samples a curve throws std::runtime_error on a number that is out of range.
#pragma once

#include <netbody/brep.h>
#include <netbody/options.h>

#include <optional>
#include <span>

namespace netbody {

struct CurvePoint {
  Vec3 point;
  Vec3 derivative;
};

/// The derivative is by the fraction.
NETBODY_API CurvePoint evaluate(const Segment& segment, double fraction);

NETBODY_API Vec3 start_of(const Curve& curve);
NETBODY_API Vec3 end_of(const Curve& curve);

inline bool is_closed(const Curve& curve, double tolerance) {
  return (start_of(curve) - end_of(curve)).norm() <= tolerance;
}

NETBODY_API void reverse(Curve& curve);
NETBODY_API void transform(Curve& curve, const Transform& map);

/// Moves one end of a polyline onto `target` if that hardly turns its edge. Returns whether it did.
NETBODY_API bool nudge_end(Segment& segment, bool at_start, const Vec3& target);

/// The parameter of the point of the whole conic that lies toward `point`.
NETBODY_API double angle_toward(const Arc& conic, const Vec3& point);

/// The circular arc from `start` through `middle` to `end`, or a polyline if the three are in line.
NETBODY_API Segment arc_through(const Vec3& start, const Vec3& middle, const Vec3& end, double tolerance);

/// A whole ellipse about the origin, in the plane z = 0.
NETBODY_API Curve ellipse(double x_radius, double y_radius);

/// A curve with a parameter of its own.
struct NETBODY_API ParametricCurve {
  Curve curve;
  std::vector<double> spans;  ///< How much of the parameter each segment takes.
  double first = 0;           ///< The parameter at the start.

  double last() const;
  void append(Segment segment, double span);
  void append(ParametricCurve other);
  void reverse();

  /// `curve` with its length as the parameter. Ellipses and splines become polylines, within 0.01%.
  static ParametricCurve by_length(const Curve& curve);

  /// The part between two parameters, `from` < `to`, with its parameter starting at 0. May be empty.
  ParametricCurve between(double from, double to) const;

  struct Foot {
    double parameter = 0;
    Vec3 point;
    Vec3 tangent;  ///< Of unit length, or zero where the curve stands still.
  };
  /// Where the curve comes nearest to `point`.
  Foot nearest(const Vec3& point) const;
};

/// Where two curves in the plane z = 0 cross once each is moved to its left by its offset, with the first
/// one's unit tangent there. Beyond its ends a curve goes straight on. Nothing if they do not cross.
NETBODY_API std::optional<CurvePoint> crossing_of(std::span<const ParametricCurve, 2> curves,
                                                  const Vec2& offsets, double tolerance);

struct FilletCorner {
  double x = 0;
  double y = 0;
  double radius = 0;  ///< Of the arc that rounds it; 0 leaves it sharp.
};

/// The closed outline through `corners`. Nothing if the arcs of two corners need more than their edge.
NETBODY_API std::optional<Curve> rounded_polygon(std::span<const FilletCorner> corners, double tolerance);

/// The same for radii of up to twice what fits. An arc that needs more than the edge to a sharp corner ends
/// at that corner, and arcs that compete for an edge shrink alike.
NETBODY_API std::optional<Curve> fitted_polygon(std::span<const FilletCorner> corners, double tolerance);

/// A curve in the plane z = 0, moved `distance` to its left, with mitred corners. Lines and circular arcs
/// stay exact where they join without a kink. Nothing if the curve has no length, doubles back, or bends so
/// tightly that more than a corner is lost.
NETBODY_API std::optional<Curve> offset(const Curve& curve, double distance, double tolerance);

/// The area within half of `thickness` of `centre_line`, cut square at its ends. Fails as `offset` does.
NETBODY_API std::optional<Region> band(const Curve& centre_line, double thickness, double tolerance);

/// Surfaces that stand as items by themselves, as polygons faceted by Options::circle_segments: a region, a
/// curve moved by `offset`, and a curve turned once about an axis. They throw past Limits::triangles.
NETBODY_API Faceted planar_sheet(const Region& region, const Options& options);
NETBODY_API Faceted extruded_sheet(const Curve& curve, const Vec3& offset, const Options& options);
NETBODY_API Faceted revolved_sheet(const RevolvedSurface& surface, const Options& options);

}  // namespace netbody
