#include "io/ifc/shapes/readings.h"

#include <algorithm>

#include "io/ifc/shapes/curves.h"

namespace netbody::ifc {
namespace {

/// The z that the points of a profile's outlines have, though they should have none.
Eigen::AlignedBox1d heights_of(const Profile& profile) {
  Eigen::AlignedBox1d heights;
  for (const Region& region : profile) {
    for (const Segment& segment : region.outer) {
      if (const auto* line = std::get_if<Polyline>(&segment)) {
        for (const Vec3& point : line->points) heights.extend(point.tail<1>());
      } else {
        heights.extend(evaluate(segment, 0).point.tail<1>());
      }
    }
  }
  return heights;
}

bool agree(double stated, double value) { return std::abs(stated - value) <= kRoundedLength * value; }

/// Whether exporters write 0 to `end` for all of a bounded curve. They count the whole as 1, or each of its
/// pieces; or they sum a count or a length for its straight pieces, and a length or an angle for its arcs.
bool means_whole(const Reader& reader, const Instance& curve, const Curve& whole, double end) {
  const Value segments = curve[Attr::Segments];
  if (end == 1 || (segments && end == static_cast<double>(segments.list().size()))) return true;
  double pieces = 0, edges = 0, straight = 0, arcs = 0, curved = 0, turn = 0;
  for (const Segment& segment : whole) {
    const double length = ParametricCurve::by_length({segment}).last() / reader.units().length;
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

/// Relative to its curve, a RefDirection that follows the curve is (1, 0, 0). One that is the curve's own
/// heading instead, or that its CartesianPosition repeats, is given in the world's frame.
bool is_in_world(const Vec3& direction, const Transform& level, const std::optional<Instance>& stated) {
  if (std::abs(direction.y()) <= kRounding) return false;
  if (stated && (*stated)[Attr::RefDirection] &&
      (Reader::direction((*stated)[Attr::RefDirection]) - direction).norm() <= kSameAxes)
    return true;
  return (direction.head<2>().normalized() - level.linear().col(0).head<2>()).norm() <= kDegree;
}

}  // namespace

bool takes_reading(Reader& reader, const Instance& instance, const NoteKind& reading) {
  NETBODY_ASSERT(reading.kind == Note::Kind::Reading);
  reader.repaired(instance, reader.options().strict ? kStandardReading : reading);
  return !reader.options().strict;
}

double angle_unit(Reader& reader, const Instance& instance, double value) {
  const Units& units = reader.document().units();
  const double meant = units.angle == 1 && !may_be_radians(value) ? kDegree : units.angle;
  if (value == 0 || (meant == units.angle && meant == units.stated_angle)) return reader.units().angle;
  return takes_reading(reader, instance, meant == 1 ? kAnglesAsRadians : kAnglesAsDegrees)
             ? meant
             : units.stated_angle;
}

double base_height(Reader& reader, const Instance& solid, const Profile& profile) {
  const Eigen::AlignedBox1d heights = heights_of(profile);
  if (std::max(-heights.min()[0], heights.max()[0]) <= reader.tolerance()) return 0;
  if (solid.is_a(Class::IfcExtrudedAreaSolid) && heights.sizes()[0] <= reader.tolerance())
    return takes_reading(reader, solid, kRaisedProfile) ? heights.center()[0] : 0;
  reader.repaired(solid, kFlattenedProfile);
  return 0;
}

bool sweeps_whole_curve(Reader& reader, const Instance& solid, const Instance& curve,
                        const ParametricCurve& whole, double from, double to) {
  if (curve.is_a(Class::IfcLine)) return false;
  if (curve.is_a(Class::IfcConic)) {
    // A full turn, but in the other unit of angle.
    return !agree(to - from, whole.last()) &&
           (agree(to - from, kFullTurn) || agree(to - from, kFullTurn / kDegree)) &&
           takes_reading(reader, solid, kWholeDirectrix);
  }
  return from == 0 && means_whole(reader, curve, whole.curve, to) &&
         (agree(to, whole.last() - whole.first) || takes_reading(reader, solid, kWholeDirectrix));
}

bool sweeps_whole_alignment(Reader& reader, const Instance& solid) {
  return solid[Attr::StartParam].number_or(0) == 0 && solid[Attr::EndParam].number_or(0) == 1 &&
         takes_reading(reader, solid, kWholeDirectrix);
}

// The standard makes the axes relative to the curve. Exporters write Axis (0, 0, 1) for plumb, though, and an
// axis that leans with the cant for just that lean. So they are read in the curve's level frame.
void turn_as_exporters_mean(Reader& reader, const Instance& placement, Axes axes,
                            const std::optional<Instance>& stated,
                            const std::function<Transform(const LinearPosition&)>& frame_of,
                            LinearPosition& position) {
  const auto turn_of = [](const Transform& frame) { return Eigen::Quaterniond(frame.linear()); };
  LinearPosition meant = position;
  meant.level_rotation = axes.axis.has_value();
  const Transform level = frame_of({.distance = position.distance, .level_rotation = true});
  if (axes.ref_direction && is_in_world(*axes.ref_direction, level, stated)) {
    if (!axes.axis) axes.axis = frame_of({position.distance}).linear().col(2);
    meant.rotation = turn_of(level).inverse() * turn_of(reader.checked_frame(placement, axes));
    meant.level_rotation = true;
  }
  if (turn_of(frame_of(meant)).angularDistance(turn_of(frame_of(position))) <= kSameAxes ||
      takes_reading(reader, placement, kPlacementAxes))
    position = meant;
}

double start_distance(Reader& reader, const Instance& curve) {
  if (!curve.is_a(Class::IfcAlignmentCurve)) return 0;
  const Instance horizontal = curve[Attr::Horizontal].instance(Class::IfcAlignment2DHorizontal);
  const double stated = horizontal[Attr::StartDistAlong].number_or(0) * reader.units().length;
  return stated == 0 || takes_reading(reader, horizontal, kStartDistance) ? 0 : stated;
}

}  // namespace netbody::ifc
