#include "io/ifc/shapes/alignments.h"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "io/ifc/shapes/curves.h"
#include "io/ifc/shapes/readings.h"
#include "io/ifc/shapes/stations.h"

namespace netbody::ifc {
namespace {

/// A term of length A adds sign(A) s^n / |A|^(n + 1) to the curvature. Exporters write 0 for none.
double term(const Reader& reader, const Value& value, std::size_t power) {
  const double length = value ? reader.length(value) : 0;
  return length == 0 ? 0
                     : std::copysign(std::pow(std::abs(length), -1.0 - static_cast<double>(power)), length);
}

/// The cosine and sine spirals take their period from the segment that uses them.
Spiral read_spiral(const Reader& reader, const Instance& parent, double period) {
  constexpr std::array kTerms{Attr::ConstantTerm, Attr::LinearTerm,  Attr::QuadraticTerm, Attr::CubicTerm,
                              Attr::QuarticTerm,  Attr::QuinticTerm, Attr::SexticTerm,    Attr::SepticTerm};
  Spiral spiral{.period = period};
  if (parent.is_a(Class::IfcCircle)) {
    spiral.terms[0] = 1 / reader.positive_length(parent[Attr::Radius]);
  } else if (parent.is_a(Class::IfcClothoid)) {
    spiral.terms[1] = term(reader, parent[Attr::ClothoidConstant], 1);
  } else if (parent.is_a(Class::IfcSpiral)) {
    for (std::size_t n = 0; n < kTerms.size(); ++n) spiral.terms[n] = term(reader, parent[kTerms[n]], n);
    spiral.cosine = term(reader, parent[Attr::CosineTerm], 0);
    spiral.sine = term(reader, parent[Attr::SineTerm], 0);
  } else if (!parent.is_a(Class::IfcLine) &&
             !(parent.is_a(Class::IfcPolyline) && parent[Attr::Points].list().size() == 2)) {
    unsupported(parent);
  }
  return spiral;
}

/// Its parameter is a plain number, so each coefficient is a length.
PolynomialCurve read_polynomial(const Reader& reader, const Instance& parent) {
  PolynomialCurve curve;
  if (parent[Attr::CoefficientsZ]) parent.fail("does not lie in the plane");
  parent[Attr::CoefficientsX].numbers(curve.x);
  parent[Attr::CoefficientsY].numbers(curve.y);
  for (std::vector<double>* coefficients : {&curve.x, &curve.y}) {
    for (double& coefficient : *coefficients) coefficient *= reader.units().length;
  }
  return curve;
}

/// Metres in one unit of a parent's parameter. The release candidates take that of a spiral for a length.
double parameter_unit(const Reader& reader, const Instance& parent) {
  if (parent.is_a(Class::IfcCircle))
    return reader.units().angle * reader.positive_length(parent[Attr::Radius]);
  if (parent.is_a(Class::IfcLine))
    return reader.length(parent[Attr::Dir].instance(Class::IfcVector)[Attr::Magnitude]);
  if (parent.is_a(Class::IfcPolyline)) parent.fail("is a parent curve that is trimmed by its parameter");
  return reader.units().length;
}

/// Sets the parent, the start and the length.
void read_extent(const Reader& reader, const Instance& source, CurveSegment& segment) {
  const auto is_parameter = [](const Value& value) { return value.is("IFCPARAMETERVALUE"); };
  const Value start = source[Attr::SegmentStart], length = source[Attr::SegmentLength];
  if (!is_parameter(length) || length.number() == 0) segment.length = reader.length(length);
  if (segment.length == 0) return;
  const Instance parent = source[Attr::ParentCurve].instance();
  if (parent.is_a(Class::IfcPolynomialCurve)) {
    const PolynomialCurve curve = read_polynomial(reader, parent);
    segment.start = is_parameter(start) ? curve.length_to(start.number()) : reader.length(start);
    if (is_parameter(length)) {
      if (!is_parameter(start) && segment.start != 0) source.fail("mixes a length with a parameter");
      segment.length = curve.length_to(start.number() + length.number()) - segment.start;
    }
    segment.parent = curve;
    return;
  }
  const auto metres = [&](const Value& value) {
    return is_parameter(value) ? value.number() * parameter_unit(reader, parent) : reader.length(value);
  };
  segment.start = metres(start);
  segment.length = metres(length);
  segment.parent = read_spiral(reader, parent, std::abs(segment.length));
}

std::vector<CurveSegment> read_segments(Reader& reader, const Instance& curve) {
  const auto read = [&](const Instance& source, CurveSegment& segment) {
    if (!source.is_a(Class::IfcCurveSegment)) unsupported(source);
    // Each of the two tells where a bad segment lies, so neither waits for the other.
    std::optional<step::Error> fault;
    try {
      const Transform frame = reader.frame(source[Attr::Placement]);
      segment.origin = frame.translation().head<2>();
      segment.direction = frame.linear().col(0).head<2>();
      if (std::abs(frame.translation().z()) > reader.tolerance() || frame.linear()(2, 2) < 1 - kRounding)
        source.fail("does not lie in the plane");
    } catch (const step::Error& error) {
      fault = error;
    }
    read_extent(reader, source, segment);
    if (segment.length == 0) return;
    if (fault) throw step::Error(*fault);
    const Instance parent = source[Attr::ParentCurve].instance();
    if (parent[Attr::ClothoidConstant].number_or(1) == 0) parent.fail("its constant is 0");
  };
  std::vector<CurveSegment> segments;
  for (const Value member : curve[Attr::Segments].list())
    segments.push_back(read_or_fault(reader, member, unread_segment(), read));
  return segments;
}

/// x is the distance and y the height, while the axis leans as the track does.
Cant cant_of(const Transform& frame) {
  return {frame.translation().y(), std::atan2(-frame.linear()(1, 2), frame.linear()(2, 2))};
}

// Exporters scale the constants of a cant's spiral in different ways, so it gives only the shape of the
// change. The size comes from this segment's placement and the next one's.
std::vector<CantSegment> read_cant(Reader& reader, const Instance& curve) {
  std::vector<Value> members;
  for (const Value member : curve[Attr::Segments].list()) members.push_back(member);
  std::vector<CantSegment> segments;
  const auto end_of_segment = [&]() -> Value {
    const Value end_point = curve[Attr::EndPoint];
    const std::size_t next = segments.size() + 1;
    if (next == members.size()) return end_point;
    const Instance following = members[next].instance(Class::IfcCurveSegment);
    const bool marks_end = next + 1 == members.size() && following[Attr::SegmentLength].number() == 0;
    return marks_end && end_point ? end_point : following[Attr::Placement];
  };
  const auto read = [&](const Instance& source, CantSegment& segment) {
    if (!source.is_a(Class::IfcCurveSegment)) unsupported(source);
    const Transform frame = reader.frame(source[Attr::Placement]);
    segment.distance = frame.translation().x();
    segment.first = segment.last = cant_of(frame);
    CurveSegment extent = unread_segment();
    read_extent(reader, source, extent);
    segment.length = std::abs(extent.length);
    if (segment.length == 0) return;
    const auto* blend = std::get_if<Spiral>(&extent.parent);
    if (blend == nullptr || extent.length < 0) source.fail("is no spiral or line that runs forward");
    segment.blend = *blend;
    segment.start = extent.start;
    const bool is_level_line = source[Attr::ParentCurve].instance().is_a(Class::IfcLine) &&
                               std::abs(frame.linear()(1, 0)) < kRounding;
    const Value end = end_of_segment();
    if (!end && !is_level_line) source.fail("has no end: neither a segment nor an EndPoint follows");
    const Cant next = end ? cant_of(reader.frame(end)) : segment.first;
    // A level line keeps its height, and a different one after it is a step.
    if (!is_level_line || std::abs(next.height - segment.first.height) <= reader.tolerance())
      segment.last = next;
  };
  for (const Value& member : members)
    segments.push_back(read_or_fault(reader, member, CantSegment{.distance = NAN, .length = NAN}, read));
  return segments;
}

Alignment read_offset_curve(Reader& reader, const Instance& curve) {
  const Instance basis = curve[Attr::BasisCurve].instance(Class::IfcCurve);
  PreparedCurve prepared{read_alignment(reader, basis)};
  if (!is_alignment(basis)) prepared.path = read_path(reader, basis);
  prepared.zero = -start_distance(reader, basis);
  std::vector<LinearPosition> offsets;
  Measure measure = Measure::Own;
  for (const Value member : curve[Attr::OffsetValues].list()) {
    reader.spend(1);
    measure = measure_of(member.instance());
    offsets.push_back(read_distance(reader, member.instance(), basis, prepared));
  }
  if (offsets.empty()) curve[Attr::OffsetValues].fail("is empty");
  if (measure != Measure::Own) prepared.alignment = prepared.alignment->measured(measure == Measure::Plan);
  return prepared.alignment->offset_by(std::move(offsets));
}

/// An IfcLine has no ends, so it is followed this far both ways. The path is its vector.
Alignment along_line(const Instance& line, const Curve& path) {
  constexpr double kFarthestStation = 1e6;
  const Vec3 start = start_of(path), way = kFarthestStation * (end_of(path) - start).normalized();
  if (way.isZero(0)) line.fail("has no direction");
  return Alignment::along({Polyline{{start - way, start + way}}});
}

std::shared_ptr<const PreparedCurve> prepare(const Document& document, const Instance& curve, Measure measure,
                                             bool strict, std::size_t& cost) {
  // Nothing of the element that asks first may get into what all others share.
  Reader reader(document, {.tolerance = document.info().tolerance, .strict = strict});
  const Reader::Meter meter(reader);
  const auto prepared = std::make_shared<PreparedCurve>();
  try {
    if (!is_alignment(curve)) prepared->path = read_path(reader, curve);
    const bool is_line = curve.is_a(Class::IfcLine);
    const Alignment own = is_alignment(curve) ? read_alignment(reader, curve)
                          : is_line           ? along_line(curve, prepared->path.curve)
                                              : Alignment::along(prepared->path.curve);
    prepared->alignment = measure == Measure::Own ? own : own.measured(measure == Measure::Plan);
    prepared->zero = is_line ? prepared->alignment->length() / 2 : -start_distance(reader, curve);
  } catch (const std::runtime_error& error) {
    prepared->fault = {.code = std::string(code_of(error)), .text = error.what()};
  }
  prepared->repairs = reader.repairs();
  cost = meter.cost().triangles;
  return prepared;
}

}  // namespace

bool is_alignment(const Instance& curve) {
  if (!curve.is_a(Class::IfcCompositeCurve)) {
    return curve.is_a(Class::IfcOffsetCurveByDistances) || curve.is_a(Class::IfcAlignmentCurve) ||
           curve.is_a(Class::IfcCurveSegment2D);
  }
  if (curve.is_a(Class::IfcGradientCurve) || curve.is_a(Class::IfcSegmentedReferenceCurve)) return true;
  const step::List segments = curve[Attr::Segments].list();
  return !segments.empty() && (*segments.begin()).instance().is_a(Class::IfcCurveSegment);
}

Alignment read_alignment(Reader& reader, const Instance& curve) {
  if (!is_alignment(curve)) return Alignment::along(read_curve(reader, curve));
  const Reader::Nested nested(reader, curve);
  if (curve.is_a(Class::IfcOffsetCurveByDistances)) return read_offset_curve(reader, curve);
  if (!curve.is_a(Class::IfcCompositeCurve)) return read_ifc4x1_alignment(reader, curve);
  if (curve.type() != Class::IfcGradientCurve && curve.type() != Class::IfcSegmentedReferenceCurve)
    return Alignment::in_plan(read_segments(reader, curve));
  const Alignment base = read_alignment(reader, curve[Attr::BaseCurve].instance(Class::IfcCurve));
  return curve.type() == Class::IfcGradientCurve ? base.with_gradient(read_segments(reader, curve))
                                                 : base.with_cant(read_cant(reader, curve));
}

std::shared_ptr<const PreparedCurve> prepared_curve(Reader& reader, const Instance& curve, Measure measure) {
  CurveCache& cache = reader.document().curves();
  const std::tuple key(curve.id(), measure, reader.options().strict);
  std::shared_ptr<const PreparedCurve> prepared = cache.find(key).value_or(nullptr);
  if (!prepared) {
    std::size_t cost = 0;
    prepared = prepare(reader.document(), curve, measure, reader.options().strict, cost);
    prepared = cache.insert(key, prepared, cost);
  }
  if (!prepared->alignment) throw CodedError(prepared->fault.text, prepared->fault.code);
  reader.charge({.repairs = prepared->repairs});
  return prepared;
}

void require_joined(Reader& reader, const Instance& curve, const Alignment& alignment, double from,
                    double to) {
  constexpr double kHarmlessShare = 1e-3;
  double sum = 0;
  for (const auto& [segment, distance, size] : alignment.gaps(from, to)) {
    const std::string gap =
        fmt::format("a gap of {:.4g} m {}", size,
                    segment != 0 ? fmt::format("before segment #{}", segment) : "at a corner");
    sum += size;
    if (!(sum <= kHarmlessShare * (to - from))) refuse_alignment(curve, "there is " + gap);
    reader.repaired(curve, kAlignmentGap, "stepped across " + gap);
  }
}

Curve curve_along(Reader& reader, const Instance& curve, const Alignment& alignment, double from, double to) {
  Result<Curve> part = alignment.curve(std::min(from, to), std::max(from, to));
  if (!part) refuse_alignment(curve, part.error());
  require_joined(reader, curve, alignment, std::min(from, to), std::max(from, to));
  for (const Segment& segment : *part) {
    const auto* spline = std::get_if<Spline>(&segment);
    reader.spend(spline != nullptr ? spline->points.size() : 1);
  }
  if (from > to) reverse(*part);
  return *std::move(part);
}

void refuse_alignment(const Instance& curve, const std::string& cause) {
  throw CodedError(name_in_notes(curve) + ": " + cause, kBadAlignment);
}

}  // namespace netbody::ifc
