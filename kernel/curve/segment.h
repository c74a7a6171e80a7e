// Single segments at their own parameters. The public operations on them are in curve_operations.h.
#pragma once

#include <netbody/curve_operations.h>

#include "kernel/curve/angles.h"

namespace netbody {

inline Vec3 point_at(const Arc& arc, double t) {
  const Vec2 turn = turn_by(t);
  return arc.centre + arc.x * turn[0] + arc.y * turn[1];
}

/// evaluate() for an arc.
inline CurvePoint evaluate_arc(const Arc& arc, double fraction) {
  const Vec2 turn = turn_by(arc.start + fraction * arc.sweep);
  return {arc.centre + turn[0] * arc.x + turn[1] * arc.y, arc.sweep * (turn[0] * arc.y - turn[1] * arc.x)};
}

inline Arc transformed(const Arc& arc, const Transform& map) {
  return {map * arc.centre, map.linear() * arc.x, map.linear() * arc.y, arc.start, arc.sweep};
}

/// Throws GeometryError if a number is out of range.
void check_arc(const Arc& arc);

/// Throws GeometryError unless the segment is well formed, so that it may be evaluated.
void check_segment(const Segment& segment);

/// Whether the arc is part of a circle, within `tolerance`, and not of an ellipse.
bool is_circular(const Arc& arc, double tolerance);

/// The part between two fractions.
Segment part_of(const Segment& segment, double from, double to);

/// The curve with each run of polylines that meet made into one, so that it does not matter how a file groups
/// them.
Curve with_polylines_joined(const Curve& curve);

/// The curve with an arc at each corner between straight parts. Throws GeometryError if one does not fit.
Curve filleted(const Curve& curve, double radius, double tolerance);

}  // namespace netbody
