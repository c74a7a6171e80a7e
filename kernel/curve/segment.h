// Single segments at their own parameters. The public operations on them are in curve_operations.h.
#pragma once

#include <netbody/curve_operations.h>

namespace netbody {

inline Vec3 point_at(const Arc& arc, double t) {
  return arc.centre + arc.x * std::cos(t) + arc.y * std::sin(t);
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
