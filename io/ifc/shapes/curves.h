// IfcCurve and its subtypes as neutral curves.
#pragma once

#include "io/ifc/shapes/reader.h"

namespace netbody::ifc {

/// The share by which a file may round a curve's length, or the end of its parameter.
inline constexpr double kRoundedLength = 1e-4;

/// A bounded or closed curve, whole. Never empty.
Curve read_curve(Reader& reader, const Instance& curve);

/// The same, with its parameter. An IfcLine gives its part from 0 to 1.
ParametricCurve read_path(Reader& reader, const Instance& curve);

/// The part of any curve from `start` to `end`, which lie on it. It runs with the curve if `same_sense`, and
/// else against it. Equal points give all of a closed curve.
Curve read_curve_between(Reader& reader, const Instance& curve, const Vec3& start, const Vec3& end,
                         bool same_sense);

/// The area within one curve, less a list of others, which may be absent.
Region read_region(Reader& reader, const Value& outer, const Value& holes);

/// The part between two parameters of a line or a conic, and of a curve that has been read. May be empty.
Curve read_curve_part(Reader& reader, const Instance& curve, double from, double to);
Curve part_of_path(Reader& reader, const ParametricCurve& path, double from, double to);

/// The knots of a B-spline of `degree` with `count` control points, each repeated by its multiplicity.
std::vector<double> read_knots(const Value& knots, const Value& multiplicities, std::size_t degree,
                               std::size_t count);

}  // namespace netbody::ifc
