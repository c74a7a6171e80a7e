#include "io/ifc/shapes/directrix.h"

#include <algorithm>
#include <cmath>

#include "io/ifc/shapes/alignments.h"
#include "io/ifc/shapes/curves.h"

namespace netbody::ifc {
namespace {

bool is_length(const Value& value) {
  return value.is("IFCLENGTHMEASURE") || value.is("IFCNONNEGATIVELENGTHMEASURE") ||
         value.is("IFCPOSITIVELENGTHMEASURE");
}

bool agree(double stated, double value) { return std::abs(stated - value) <= kRoundedLength * value; }

double length_of(const Curve& curve) { return ParametricCurve::by_length(curve).last(); }

/// Whether exporters write 0 to `end` for all of a bounded curve. They count the whole as 1, or each of its
/// pieces; or they sum a count or a length for its straight pieces, and a length or an angle for its arcs.
bool means_whole(const Reader& reader, const Instance& curve, const Curve& whole, double end) {
  const Value segments = curve[Attr::Segments];
  if (end == 1 || (segments && end == static_cast<double>(segments.list().size()))) return true;
  double pieces = 0, edges = 0, straight = 0, arcs = 0, curved = 0, turn = 0;
  for (const Segment& segment : whole) {
    const double length = length_of({segment}) / reader.units().length;
    if (const auto* arc = std::get_if<Arc>(&segment)) {
      ++arcs;
      curved += length;
      turn += std::abs(arc->sweep);
    } else {
      const auto* line = std::get_if<Polyline>(&segment);
      ++pieces;
      edges += line != nullptr ? static_cast<double>(line->points.size() - 1) : 1;
      straight += length;
    }
  }
  return std::ranges::any_of(std::array{pieces, edges, straight}, [&](double lines) {
    return std::ranges::any_of(std::array{arcs, curved, turn, turn / kDegree},
                               [&](double bends) { return agree(end, lines + bends); });
  });
}

/// For a range of which at least one end is a length.
Curve part_by_length(Reader& reader, const Instance& curve, const ParametricCurve& whole, const Value& start,
                     const Value& end) {
  const ParametricCurve measured = ParametricCurve::by_length(whole.curve);
  const bool is_line = curve.is_a(Class::IfcLine);
  const auto distance = [&](const Value& value, double fallback) {
    if (!value) return fallback;
    if (is_length(value)) return reader.length(value);
    return is_line ? value.number() * measured.last()
                   : length_of(whole.between(whole.first, value.number()).curve);
  };
  const double from = distance(start, 0), to = distance(end, measured.last());
  if (is_line) return read_curve_part(reader, curve, from / measured.last(), to / measured.last());
  if (to - from >= measured.last() * (1 - kRounding)) return whole.curve;
  return part_of_path(reader, measured, from, to);
}

Curve part_by_parameter(Reader& reader, const Instance& solid, const Instance& curve, ParametricCurve whole) {
  const double from = solid[Attr::StartParam].number_or(whole.first);
  const double to = solid[Attr::EndParam].number_or(whole.last());
  const bool endless = curve.is_a(Class::IfcLine) || curve.is_a(Class::IfcConic);
  // A range that is too long is all of the curve in any reading. It may be that of the curve's basis.
  if (!endless && to - from >= (whole.last() - whole.first) * (1 - kRounding)) return std::move(whole.curve);
  const bool other_turn = curve.is_a(Class::IfcConic) && !agree(to - from, whole.last()) &&
                          (agree(to - from, kFullTurn) || agree(to - from, kFullTurn / kDegree));
  if (other_turn || (!endless && from == 0 && means_whole(reader, curve, whole.curve, to))) {
    if (!agree(to - from, whole.last() - whole.first)) reader.repaired(solid, kWholeDirectrix);
    return std::move(whole.curve);
  }
  return endless ? read_curve_part(reader, curve, from, to) : part_of_path(reader, whole, from, to);
}

}  // namespace

std::array<double, 2> read_range(Reader& reader, const Instance& solid, const Alignment& directrix) {
  const Value start = solid[Attr::StartParam], end = solid[Attr::EndParam];
  if (start.number_or(0) == 0 && end.number_or(0) == 1 && !is_length(end)) {
    reader.repaired(solid, kWholeDirectrix);
    return {0, directrix.length()};
  }
  return {start ? reader.length(start) : 0, end ? reader.length(end) : directrix.length()};
}

Curve read_directrix(Reader& reader, const Instance& solid) {
  const Instance curve = solid[Attr::Directrix].instance(Class::IfcCurve);
  if (is_alignment(curve)) {
    const Alignment alignment = *prepared_curve(reader, curve)->alignment;
    const auto [from, to] = read_range(reader, solid, alignment);
    return curve_along(reader, curve, alignment, from, to);
  }
  const Value start = solid[Attr::StartParam];
  const Value end = solid[Attr::EndParam];
  if (!start && !end) return read_curve(reader, curve);
  ParametricCurve whole = read_path(reader, curve);
  Curve part = is_length(start) || is_length(end) ? part_by_length(reader, curve, whole, start, end)
                                                  : part_by_parameter(reader, solid, curve, std::move(whole));
  if (part.empty()) solid.fail("has no length");
  return part;
}

}  // namespace netbody::ifc
