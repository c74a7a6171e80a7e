// The alignments of IFC4X1, IFC4X2 and the first release candidate of IFC4X3, whose segments carry radii and
// gradients in place of parent curves.
#include <cmath>

#include "io/ifc/shapes/alignments.h"
#include "io/ifc/shapes/readings.h"

namespace netbody::ifc {
namespace {

/// No radius, or one of 0, is a straight.
double curvature_of(const Reader& reader, const Value& radius, const Value& leftward) {
  const double metres = radius ? std::abs(reader.length(radius)) : 0;
  return metres == 0 ? 0 : (leftward.boolean() ? 1 : -1) / metres;
}

/// The second half of a biquadratic parabola, given the first.
CurveSegment second_half(const CurveSegment& first, double last, double change) {
  const Result<Transform> middle = Alignment::in_plan({first}).frame_at({first.length});
  CurveSegment second = first;
  if (!middle) return second.fault = middle.error(), second;
  // Its arc length counts back from the end.
  second.parent = Spiral{{last, 0, -change / (2 * first.length * first.length)}};
  second.start = -first.length;
  second.origin = middle->translation().head<2>();
  second.direction = middle->linear().col(0).head<2>();
  return second;
}

/// Gives the second half too, if the transition has two.
std::optional<CurveSegment> read_transition(const Reader& reader, const Instance& source,
                                            CurveSegment& segment) {
  const double first = curvature_of(reader, source[Attr::StartRadius], source[Attr::IsStartRadiusCCW]);
  const double last = curvature_of(reader, source[Attr::EndRadius], source[Attr::IsEndRadiusCCW]);
  const double change = last - first, length = segment.length;
  const Value type = source[Attr::TransitionCurveType];
  if (type.is("CLOTHOIDCURVE")) {
    segment.parent = Spiral{{first, change / length}};
  } else if (type.is("BLOSSCURVE")) {
    segment.parent = Spiral{{first, 0, 3 * change / std::pow(length, 2), -2 * change / std::pow(length, 3)}};
  } else if (type.is("COSINECURVE")) {
    segment.parent = Spiral{.terms = {first + change / 2}, .cosine = -change / 2, .period = length};
  } else if (type.is("SINECURVE")) {
    segment.parent = Spiral{.terms = {first, change / length}, .sine = -change / kFullTurn, .period = length};
  } else if (type.is("CUBICPARABOLA") && (first == 0 || last == 0)) {
    segment.parent = PolynomialCurve{{0, 1}, {0, 0, 0, change / (6 * length)}};
    if (last == 0) segment.start = -length;
  } else if (type.is("BIQUADRATICPARABOLA")) {
    segment.length /= 2;
    segment.parent = Spiral{{first, 0, 2 * change / (length * length)}};
    return second_half(segment, last, change);
  } else {
    type.fail("is not supported with these radii");
  }
  return std::nullopt;
}

/// An IfcCurveSegment2D. Gives the second half too, if it has two.
std::optional<CurveSegment> read_plan_segment(Reader& reader, const Instance& source, CurveSegment& segment) {
  segment.length = reader.optional_length(source[Attr::SegmentLength]);
  segment.origin = reader.point(source[Attr::StartPoint]).head<2>();
  const double heading = source[Attr::StartDirection].number() * reader.units().angle;
  segment.direction = {std::cos(heading), std::sin(heading)};
  if (segment.length == 0) return std::nullopt;
  if (source.is_a(Class::IfcTransitionCurveSegment2D)) return read_transition(reader, source, segment);
  segment.parent = Spiral{{curvature_of(reader, source[Attr::Radius], source[Attr::IsCCW])}};
  return std::nullopt;
}

std::vector<CurveSegment> read_plan(Reader& reader, const Instance& horizontal) {
  std::vector<CurveSegment> segments;
  for (const Value member : horizontal[Attr::Segments].list()) {
    std::optional<CurveSegment> more;
    segments.push_back(
        read_or_fault(reader, member, unread_segment(), [&](const Instance& source, CurveSegment& segment) {
          more = read_plan_segment(reader, source[Attr::CurveGeometry].instance(Class::IfcCurveSegment2D),
                                   segment);
        }));
    if (more) segments.push_back(std::move(*more));
  }
  return segments;
}

void read_vertical_segment(const Reader& reader, const Instance& source, CurveSegment& segment) {
  if (!source.is_a(Class::IfcAlignment2DVerticalSegment)) unsupported(source);
  const double run = reader.optional_length(source[Attr::HorizontalLength]);
  const double gradient = source[Attr::StartGradient].number();
  segment.origin = {reader.length(source[Attr::StartDistAlong]), reader.length(source[Attr::StartHeight])};
  segment.direction = {1, gradient};
  segment.length = run * segment.direction.norm();
  const double sag = -curvature_of(
      reader,
      source[source.is_a(Class::IfcAlignment2DVerSegCircularArc) ? Attr::Radius : Attr::ParabolaConstant],
      source[Attr::IsConvex]);
  if (sag == 0) return;
  if (source.is_a(Class::IfcAlignment2DVerSegParabolicArc)) {
    const PolynomialCurve parabola{{0, 1}, {0, gradient, sag / 2}};
    segment.length = parabola.length_to(run);
    segment.parent = parabola;
    return;
  }
  const double slope = std::atan(gradient), end_sine = std::sin(slope) + sag * run;
  if (!(std::abs(end_sine) < 1)) source.fail("is longer than its circle is wide");
  segment.length = (std::asin(end_sine) - slope) / sag;
  segment.parent = Spiral{{sag}};
}

}  // namespace

Alignment read_ifc4x1_alignment(Reader& reader, const Instance& curve) {
  if (curve.is_a(Class::IfcCurveSegment2D)) {
    std::vector<CurveSegment> segments{{.id = curve.id()}};
    if (std::optional<CurveSegment> more = read_plan_segment(reader, curve, segments[0]))
      segments.push_back(std::move(*more));
    return Alignment::in_plan(segments);
  }
  const Instance horizontal = curve[Attr::Horizontal].instance(Class::IfcAlignment2DHorizontal);
  Alignment plan = Alignment::in_plan(read_plan(reader, horizontal));
  const Value stated_start = horizontal[Attr::StartDistAlong];
  const double start = stated_start ? reader.length(stated_start) : 0;
  const bool counts_from_start = start_distance(reader, curve) != 0;
  if (!curve[Attr::Vertical]) return plan;

  std::vector<CurveSegment> segments;
  for (const Value member :
       curve[Attr::Vertical].instance(Class::IfcAlignment2DVertical)[Attr::Segments].list()) {
    segments.push_back(
        read_or_fault(reader, member, unread_segment(), [&](const Instance& source, CurveSegment& segment) {
          read_vertical_segment(reader, source, segment);
        }));
  }
  // Exporters start the vertical layout at 0 or at the horizontal one's own start.
  if (counts_from_start ||
      (!segments.empty() && std::abs(segments[0].origin.x() - start) < std::abs(segments[0].origin.x()))) {
    for (CurveSegment& segment : segments) segment.origin.x() -= start;
  }
  return plan.with_gradient(segments);
}

}  // namespace netbody::ifc
