#include "io/ifc/shapes/directrix.h"

#include <algorithm>
#include <cmath>

#include "io/ifc/shapes/alignments.h"
#include "io/ifc/shapes/curves.h"
#include "io/ifc/shapes/readings.h"

namespace netbody::ifc {
namespace {

bool is_length(const Value& value) {
  return value.is("IFCLENGTHMEASURE") || value.is("IFCNONNEGATIVELENGTHMEASURE") ||
         value.is("IFCPOSITIVELENGTHMEASURE");
}

double length_of(const Curve& curve) { return ParametricCurve::by_length(curve).last(); }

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
  if (sweeps_whole_curve(reader, solid, curve, whole, from, to)) return std::move(whole.curve);
  return endless ? read_curve_part(reader, curve, from, to) : part_of_path(reader, whole, from, to);
}

}  // namespace

std::array<double, 2> read_range(Reader& reader, const Instance& solid, const Alignment& directrix) {
  const Value start = solid[Attr::StartParam], end = solid[Attr::EndParam];
  const auto [first, last] = directrix.extent();
  if (!is_length(end) && sweeps_whole_alignment(reader, solid)) return {first, last};
  return {start ? reader.length(start) : first, end ? reader.length(end) : last};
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
