#include "io/ifc/shapes/curves.h"

#include <algorithm>
#include <cmath>

#include "io/ifc/shapes/alignments.h"
#include "io/ifc/shapes/readings.h"

namespace netbody::ifc {
namespace {

/// Where a curve is cut: at a parameter, or at a point of it.
using Trim = std::variant<double, Vec3>;

struct Trims {
  Trim from;
  Trim to;
  bool forward = true;
  /// Trims that coincide mean all of a closed curve, except between the other segments of a composite curve.
  bool may_be_whole = true;
};

ParametricCurve trim(Reader& reader, const Instance& basis, const Trims& trims);

ParametricCurve path_of(Segment segment, double span) {
  ParametricCurve path;
  path.append(std::move(segment), span);
  return path;
}

Polyline read_polyline(Reader& reader, const Instance& curve) {
  Polyline line{reader.points(curve[Attr::Points])};
  if (line.points.size() < 2) curve.fail("has fewer than two points");
  return line;
}

ParametricCurve path_of(Polyline line) {
  const auto edges = static_cast<double>(line.points.size() - 1);
  return path_of(std::move(line), edges);
}

Arc read_conic(Reader& reader, const Instance& conic) {
  const Transform frame = reader.frame(conic[Attr::Position]);
  const bool circle = conic.is_a(Class::IfcCircle);
  const double x_radius = reader.positive_length(conic[circle ? Attr::Radius : Attr::SemiAxis1]);
  const double y_radius = circle ? x_radius : reader.positive_length(conic[Attr::SemiAxis2]);
  return {frame.translation(), x_radius * frame.linear().col(0), y_radius * frame.linear().col(1), 0,
          kFullTurn};
}

ParametricCurve read_indexed(Reader& reader, const Instance& curve) {
  const std::vector<Vec3>& points = reader.point_list(curve[Attr::Points]);
  if (points.size() < 2) curve.fail("has fewer than two points");
  const Value segments = curve[Attr::Segments];
  if (!segments || segments.list().empty()) {
    reader.spend(points.size());
    return path_of(Polyline{points});
  }
  ParametricCurve path;
  std::vector<std::uint32_t> indices;
  for (const Value segment : segments.list()) {
    indices.clear();
    segment.indices(points.size(), indices);
    reader.spend(indices.size());
    const bool is_arc = segment.is("IFCARCINDEX");
    if (is_arc ? indices.size() != 3 : indices.size() < 2)
      segment.fail("has a segment with a wrong number of points");
    if (is_arc) {
      Segment arc =
          arc_through(points[indices[0]], points[indices[1]], points[indices[2]], reader.tolerance());
      const double span =
          std::holds_alternative<Arc>(arc) ? std::get<Arc>(arc).sweep / reader.units().angle : 1;
      path.append(std::move(arc), span);
    } else {
      Polyline line;
      line.points.reserve(indices.size());
      for (const std::uint32_t index : indices) line.points.push_back(points[index]);
      path.append(std::move(line), static_cast<double>(indices.size() - 1));
    }
  }
  return path;
}

/// The knots of IFC2X3's Bezier curves: one span for every `degree` points.
std::vector<double> bezier_knots(const Instance& curve, std::size_t degree, std::size_t count) {
  if ((count - 1) % degree != 0) curve.fail("its control points do not fit its degree");
  std::vector<double> knots{0};
  for (std::size_t span = 0; span * degree < count; ++span)
    knots.insert(knots.end(), degree, static_cast<double>(span));
  knots.push_back(knots.back());
  return knots;
}

ParametricCurve read_spline(Reader& reader, const Instance& curve) {
  constexpr std::int64_t kHighestDegree = 25;
  Spline spline{.points = reader.points(curve[Attr::ControlPointsList])};
  const std::size_t count = spline.points.size();
  const std::int64_t degree = curve[Attr::Degree].integer();
  if (degree < 1 || degree > kHighestDegree || std::cmp_greater_equal(degree, count)) {
    curve[Attr::Degree].fail("is out of range");
  }
  spline.degree = static_cast<int>(degree);
  spline.knots = curve.is_a(Class::IfcBSplineCurveWithKnots)
                     ? read_knots(curve[Attr::Knots], curve[Attr::KnotMultiplicities], degree, count)
                     : bezier_knots(curve, degree, count);
  if (const Value weights = curve[Attr::WeightsData]) {
    weights.numbers(spline.weights);
    if (spline.weights.size() != count || std::ranges::min(spline.weights) <= 0) {
      weights.fail("does not hold a positive weight for each control point");
    }
  }
  const double first = spline.from = spline.knots[degree];
  const double last = spline.to = spline.knots[count];
  ParametricCurve path = path_of(std::move(spline), last - first);
  path.first = first;
  return path;
}

Trim read_trim(Reader& reader, const Value& selects, bool prefer_parameter) {
  std::optional<Value> chosen;
  for (const Value select : selects.list()) {
    if (!chosen || (select.kind() != step::Kind::Reference) == prefer_parameter) chosen = select;
  }
  if (!chosen) selects.fail("is empty");
  if (chosen->kind() == step::Kind::Reference) return reader.point(*chosen);
  return chosen->number();
}

ParametricCurve read_trimmed(Reader& reader, const Instance& curve, bool may_be_whole) {
  const Reader::Nested nested(reader, curve);
  const bool by_parameter = curve[Attr::MasterRepresentation].is("PARAMETER");
  return trim(reader, curve[Attr::BasisCurve].instance(Class::IfcCurve),
              {read_trim(reader, curve[Attr::Trim1], by_parameter),
               read_trim(reader, curve[Attr::Trim2], by_parameter),
               curve[Attr::SenseAgreement].boolean_or(true), may_be_whole});
}

/// Appends `next`, and repairs the joint if it does not start where `path` ends. Until its first joint, the
/// sense of `path` is as doubtful as that of `next`.
void join(Reader& reader, const Instance& composite, ParametricCurve& path, ParametricCurve next,
          bool path_may_turn) {
  const auto meets = [&](const Vec3& a, const Vec3& b) { return (a - b).norm() <= reader.tolerance(); };
  const auto joined = [&] { return meets(end_of(path.curve), start_of(next.curve)); };
  const auto touches_next = [&](const Vec3& point) {
    return meets(point, start_of(next.curve)) || meets(point, end_of(next.curve));
  };
  if (joined()) return path.append(std::move(next));

  if (path_may_turn && !touches_next(end_of(path.curve)) && touches_next(start_of(path.curve)))
    path.reverse();
  if (!joined() && touches_next(end_of(path.curve))) next.reverse();
  if (joined()) {
    reader.repaired(composite, kTurnedSegment);
  } else {
    const Vec3 end = end_of(path.curve);
    const Vec3 start = start_of(next.curve);
    if (!nudge_end(next.curve.front(), true, end) && !nudge_end(path.curve.back(), false, start)) {
      path.append(Polyline{{end, start}}, 0);
    }
    reader.repaired(composite, kClosedGap);
  }
  path.append(std::move(next));
}

ParametricCurve read_composite(Reader& reader, const Instance& curve) {
  const Reader::Nested nested(reader, curve);
  const step::List segments = curve[Attr::Segments].list();
  const bool alone = segments.size() == 1;
  ParametricCurve path;
  std::size_t joined = 0;
  for (const Value member : segments) {
    const Instance segment = member.instance();
    if (!segment.is_a(Class::IfcCompositeCurveSegment)) unsupported(segment);
    const Instance parent = segment[Attr::ParentCurve].instance(Class::IfcCurve);
    if (parent.is_a(Class::IfcLine)) parent.fail("has no ends, so it cannot be a segment");
    ParametricCurve next =
        parent.is_a(Class::IfcTrimmedCurve) ? read_trimmed(reader, parent, alone) : read_path(reader, parent);
    if (next.curve.empty()) continue;
    if (!segment[Attr::SameSense].boolean_or(true)) next.reverse();
    if (const Value length = segment[Attr::ParamLength]) {
      const double scale = length.number() / (next.last() - next.first);
      if (scale < 0 || !std::isnormal(scale)) length.fail("is not positive");
      for (double& span : next.spans) span *= scale;
    }
    if (joined++ == 0) {
      path.append(std::move(next));
    } else {
      join(reader, curve, path, std::move(next), joined == 2);
    }
    if (path.curve.size() > curve.file().text().size())
      throw GeometryError(name_in_notes(curve) + " repeats its segments without end", kLimitExceeded);
  }
  return path;
}

ParametricCurve read_offset(Reader& reader, const Instance& curve) {
  const Reader::Nested nested(reader, curve);
  const ParametricCurve basis = read_path(reader, curve[Attr::BasisCurve].instance(Class::IfcCurve));
  std::optional<Curve> moved = offset(basis.curve, reader.length(curve[Attr::Distance]), reader.tolerance());
  if (!moved) curve.fail("its basis bends too tightly for the distance");
  if (moved->size() == basis.spans.size()) return {std::move(*moved), basis.spans, basis.first};
  return {std::move(*moved), {basis.last() - basis.first}, basis.first};
}

ParametricCurve trim_line(Reader& reader, const Instance& line, const Trims& trims) {
  const Vec3 origin = reader.point(line[Attr::Pnt]);
  const Instance vector = line[Attr::Dir].instance(Class::IfcVector);
  const Vec3 step = Reader::direction(vector[Attr::Orientation]) * reader.length(vector[Attr::Magnitude]);
  const auto point = [&](const Trim& trim) -> Vec3 {
    return std::holds_alternative<Vec3>(trim) ? std::get<Vec3>(trim) : origin + std::get<double>(trim) * step;
  };
  const Vec3 from = point(trims.from);
  const Vec3 to = point(trims.to);
  return path_of(Polyline{{from, to}}, step.isZero(0) ? 1 : (to - from).norm() / step.norm());
}

/// A circle of no radius is its centre. Nothing for any other conic.
std::optional<ParametricCurve> read_point_circle(Reader& reader, const Instance& conic) {
  if (conic[Attr::Radius].number_or(1) != 0) return std::nullopt;
  reader.repaired(conic, kOfNoSize);
  const Vec3 centre = reader.frame(conic[Attr::Position]).translation();
  return path_of(Polyline{{centre, centre}});
}

ParametricCurve trim_conic(Reader& reader, const Instance& conic, const Trims& trims) {
  if (std::optional<ParametricCurve> point = read_point_circle(reader, conic)) return std::move(*point);
  Arc arc = read_conic(reader, conic);
  const auto size = [](const Trim& trim) {
    return std::holds_alternative<double>(trim) ? std::abs(std::get<double>(trim)) : 0;
  };
  const double unit = angle_unit(reader, conic, std::max(size(trims.from), size(trims.to)));
  const auto angle = [&](const Trim& trim) {
    return std::holds_alternative<Vec3>(trim) ? angle_toward(arc, std::get<Vec3>(trim))
                                              : std::get<double>(trim) * unit;
  };
  arc.start = angle(trims.from);
  const double sense = trims.forward ? 1 : -1;
  const double apart = sense * (angle(trims.to) - arc.start);
  double sweep = apart - kFullTurn * std::floor(apart / kFullTurn);

  const bool by_parameter =
      std::holds_alternative<double>(trims.from) && std::holds_alternative<double>(trims.to);
  if (by_parameter && std::abs(apart - kFullTurn) < kFullTurnSlack) {
    sweep = kFullTurn;
  } else if (std::min(sweep, kFullTurn - sweep) < kRounding) {
    if (!trims.may_be_whole && !(by_parameter && std::abs(apart) > 1)) return {};
    sweep = kFullTurn;
  }
  arc.sweep = sense * sweep;
  return path_of(arc, sweep / unit);
}

ParametricCurve trim_bounded(Reader& reader, const ParametricCurve& whole, const Trims& trims) {
  const auto parameter = [&](const Trim& trim) {
    return std::holds_alternative<Vec3>(trim) ? whole.nearest(std::get<Vec3>(trim)).parameter
                                              : std::get<double>(trim);
  };
  double from = parameter(trims.from);
  double to = parameter(trims.to);
  const bool closed = is_closed(whole.curve, reader.tolerance());
  const bool forward = closed ? trims.forward : from <= to;
  if (!forward) std::swap(from, to);
  ParametricCurve part = whole.between(from, to);
  if (closed && part.curve.empty() && (trims.may_be_whole || from > to)) {
    part = whole.between(from, whole.last());
    part.append(whole.between(whole.first, to));
    if (part.curve.empty()) part.append(whole);
  }
  if (!forward) part.reverse();
  return part;
}

/// May be empty.
ParametricCurve trim(Reader& reader, const Instance& basis, const Trims& trims) {
  if (basis.is_a(Class::IfcLine)) return trim_line(reader, basis, trims);
  if (basis.is_a(Class::IfcConic)) return trim_conic(reader, basis, trims);
  const ParametricCurve whole = read_path(reader, basis);
  const double slack = (whole.last() - whole.first) * kRoundedLength;
  const auto fits = [&](const Trim& trim) {
    const auto* parameter = std::get_if<double>(&trim);
    return parameter == nullptr || (*parameter >= whole.first - slack && *parameter <= whole.last() + slack);
  };
  if (!fits(trims.from) || !fits(trims.to)) reader.repaired(basis, kHeldTrim);
  return trim_bounded(reader, whole, trims);
}

/// Its parameter is its length in the file's unit.
ParametricCurve read_as_path(Reader& reader, const Instance& curve) {
  const Alignment alignment = read_alignment(reader, curve);
  ParametricCurve path;
  const auto [first, last] = alignment.extent();
  for (Segment& segment : curve_along(reader, curve, alignment, first, last)) {
    const double length = ParametricCurve::by_length({segment}).last();
    path.append(std::move(segment), length / reader.units().length);
  }
  return path;
}

ParametricCurve read_any(Reader& reader, const Instance& curve) {
  if (curve.is_a(Class::IfcPolyline)) return path_of(read_polyline(reader, curve));
  if (curve.is_a(Class::IfcIndexedPolyCurve)) return read_indexed(reader, curve);
  if (is_alignment(curve)) return read_as_path(reader, curve);
  if (curve.is_a(Class::IfcCompositeCurve)) return read_composite(reader, curve);
  if (curve.is_a(Class::IfcTrimmedCurve)) return read_trimmed(reader, curve, true);
  if (curve.is_a(Class::IfcConic)) {
    std::optional<ParametricCurve> point = read_point_circle(reader, curve);
    return point ? std::move(*point) : path_of(read_conic(reader, curve), kFullTurn / reader.units().angle);
  }
  if (curve.is_a(Class::IfcBSplineCurve)) return read_spline(reader, curve);
  if (curve.is_a(Class::IfcLine)) return trim_line(reader, curve, {0.0, 1.0});
  if (curve.is_a(Class::IfcOffsetCurve2D)) return read_offset(reader, curve);
  if (!curve.is_a(Class::IfcSurfaceCurve)) unsupported(curve);
  const Reader::Nested nested(reader, curve);
  return read_path(reader, curve[Attr::Curve3D].instance(Class::IfcCurve));
}

ParametricCurve with_length(const Instance& curve, ParametricCurve path) {
  if (path.curve.empty()) curve.fail("has no length");
  return path;
}

}  // namespace

ParametricCurve read_path(Reader& reader, const Instance& curve) {
  return with_length(curve, read_any(reader, curve));
}

Curve read_curve(Reader& reader, const Instance& curve) {
  if (curve.is_a(Class::IfcLine)) curve.fail("has no ends");
  return read_path(reader, curve).curve;
}

Region read_region(Reader& reader, const Value& outer, const Value& holes) {
  Region region{read_curve(reader, outer.instance(Class::IfcCurve))};
  if (!holes) return region;
  for (const Value hole : holes.list())
    region.holes.push_back(read_curve(reader, hole.instance(Class::IfcCurve)));
  return region;
}

Curve read_curve_between(Reader& reader, const Instance& curve, const Vec3& start, const Vec3& end,
                         bool same_sense) {
  if (curve.is_a(Class::IfcLine)) return {Polyline{{start, end}}};
  const bool trimmed = curve.is_a(Class::IfcTrimmedCurve);
  if (!trimmed && !curve.is_a(Class::IfcSurfaceCurve)) {
    return with_length(curve, trim(reader, curve, {start, end, same_sense})).curve;
  }
  const Reader::Nested nested(reader, curve);
  return read_curve_between(reader,
                            curve[trimmed ? Attr::BasisCurve : Attr::Curve3D].instance(Class::IfcCurve),
                            start, end, same_sense == curve[Attr::SenseAgreement].boolean_or(true));
}

Curve read_curve_part(Reader& reader, const Instance& curve, double from, double to) {
  return trim(reader, curve, {from, to}).curve;
}

Curve part_of_path(Reader& reader, const ParametricCurve& path, double from, double to) {
  return trim_bounded(reader, path, {from, to}).curve;
}

std::vector<double> read_knots(const Value& knots, const Value& multiplicities, std::size_t degree,
                               std::size_t count) {
  std::vector<double> distinct;
  knots.numbers(distinct);
  std::vector<double> repeated;
  const std::size_t wanted = count + degree + 1;
  std::size_t index = 0;
  for (const Value multiplicity : multiplicities.list()) {
    const std::int64_t times = multiplicity.integer();
    if (index == distinct.size() || times < 1 || std::cmp_greater(times, wanted - repeated.size())) {
      multiplicities.fail("does not fit the knots, the degree and the control points");
    }
    repeated.insert(repeated.end(), times, distinct[index++]);
  }
  if (index != distinct.size() || repeated.size() != wanted)
    knots.fail("does not fit the degree and the control points");
  if (!std::ranges::is_sorted(repeated) || degree >= count || repeated[degree] >= repeated[count])
    knots.fail("does not ascend");
  return repeated;
}

}  // namespace netbody::ifc
