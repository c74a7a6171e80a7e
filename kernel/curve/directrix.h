// The places along a curve at which a sweep puts its profile.
#pragma once

#include "kernel/core/faceting.h"
#include "kernel/core/notes.h"

#include <netbody/curve_operations.h>

namespace netbody {

enum class Course { Straight, Circular, Free };

struct Station {
  Vec3 point;  ///< On the true curve.
  Vec3 in;     ///< Unit tangents, which differ at a kink.
  Vec3 out;
  bool corner = false;               ///< Whether a segment or a straight leg ends here.
  Course course = Course::Straight;  ///< Of the curve that leads here.
  /// Within a circular arc: the vector from its centre to `point`, and ArcSubdivision::bulge.
  Vec3 radial = Vec3::Zero();
  double bulge = 1;
  const Arc* arc = nullptr;  ///< That arc, in the curve from which the directrix was made.
  /// Only if the faceting has a table: the middle of a curved way here, with its unit tangent.
  CurvePoint halfway{point, in};
};

struct Directrix {
  std::vector<Station> stations;  ///< At least two.
  bool closed = false;            ///< If so, the last station is at the first.
};

/// A gap between segments that is small beside the profile's `width` is closed by moving an end: a leg
/// across it would need two sharp mitres. Throws GeometryError if the curve has no length.
Directrix directrix_of(const Curve& curve, double width, const Faceting& faceting, ShapeNotes& notes);

}  // namespace netbody
