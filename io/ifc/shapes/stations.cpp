#include "io/ifc/shapes/stations.h"

#include <netbody/placement.h>

#include "io/ifc/shapes/alignments.h"

namespace netbody::ifc {
namespace {

/// Radians within which two sets of axes are the same. Files round directions to as few as five digits.
constexpr double kSameAxes = 1e-4;

Eigen::Quaterniond rotation_of(const Transform& frame) { return Eigen::Quaterniond(frame.linear()); }

Transform frame_at(const Instance& curve, const Alignment& alignment, const LinearPosition& position) {
  const Result<Transform> frame = alignment.frame_at(position);
  if (!frame) refuse_alignment(curve, frame.error());
  return *frame;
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

Measure measure_of(const Instance& point) {
  if (!point.is_a(Class::IfcDistanceExpression)) return Measure::Own;
  return point[Attr::AlongHorizontal].boolean_or(false) ? Measure::Plan : Measure::Space;
}

LinearPosition read_distance(Reader& reader, const Instance& point, const Instance& curve,
                             const PreparedCurve& prepared) {
  const bool is_old = point.is_a(Class::IfcDistanceExpression);
  if (!is_old && !point.is_a(Class::IfcPointByDistanceExpression)) point.fail("is no distance along a curve");
  const auto offset = [&](Attr name) { return point[name].number_or(0) * reader.units().length; };
  const Value along = point[Attr::DistanceAlong];
  LinearPosition position{
      .distance = reader.length(along),
      .offset = {offset(Attr::OffsetLongitudinal), offset(Attr::OffsetLateral), offset(Attr::OffsetVertical)},
      .level_offset = is_old};
  const ParametricCurve& path = prepared.path;
  if (along.is("IFCPARAMETERVALUE") && !path.curve.empty()) {
    if (along.number() < path.first || along.number() > path.last() + kRounding * (path.last() - path.first))
      refuse_alignment(curve, name_in_notes(point) + " has a parameter beyond its ends");
    reader.spend(path.curve.size());
    position.distance = ParametricCurve::by_length(path.between(path.first, along.number()).curve).last();
  }
  return position;
}

// The standard makes the axes relative to the curve. Exporters write Axis (0, 0, 1) for plumb, though, and an
// axis that leans with the cant for just that lean. So they are read in the curve's level frame.
void read_axes(Reader& reader, const Instance& placement, const Instance& curve, const Alignment& alignment,
               const std::optional<Instance>& stated, LinearPosition& position) {
  const Value axis = placement[Attr::Axis], ref_direction = placement[Attr::RefDirection];
  if (!axis && !ref_direction) return;
  Axes axes;
  if (axis) axes.axis = Reader::direction(axis);
  if (ref_direction) axes.ref_direction = Reader::direction(ref_direction);
  position.rotation = rotation_of(reader.checked_frame(placement, axes));
  const Eigen::Quaterniond by_standard = rotation_of(frame_at(curve, alignment, position));
  position.level_rotation = static_cast<bool>(axis);

  const Transform level = frame_at(curve, alignment, {.distance = position.distance, .level_rotation = true});
  if (axes.ref_direction && is_in_world(*axes.ref_direction, level, stated)) {
    if (!axis) axes.axis = frame_at(curve, alignment, {position.distance}).linear().col(2);
    position.rotation = rotation_of(level).inverse() * rotation_of(reader.checked_frame(placement, axes));
    position.level_rotation = true;
  }
  if (rotation_of(frame_at(curve, alignment, position)).angularDistance(by_standard) > kSameAxes)
    reader.repaired(placement, kPlacementAxes);
}

LinearPlacement::LinearPlacement(const Instance& placement) : source(placement) {
  const std::size_t count = placement.size();
  for (std::size_t i = 0; i < count; ++i) {
    const Value value = placement.at(i);
    if (!value) continue;
    try {
      const Instance target = value.instance();
      if (target.is_a(Class::IfcObjectPlacement)) {
        parent = target;
      } else if (target.is_a(Class::IfcAxis2Placement3D)) {
        cartesian_position = target;
      } else if (target.is_a(Class::IfcCurve)) {
        curve_ = target;
      } else if (target.is_a(Class::IfcAxis2PlacementLinear)) {
        axes_ = target;
      } else if (target.is_a(Class::IfcOrientationExpression)) {
        orientation_ = target;
      } else if (target.is_a(Class::IfcDistanceExpression) ||
                 target.is_a(Class::IfcPointByDistanceExpression)) {
        distance_ = target;
      } else {
        unsupported(target);
      }
    } catch (const step::Error& error) {
      // Without its parent, not even its CartesianPosition says where it stands.
      if (i == 0) throw;
      if (i + 1 < count) damage_ = error.what();
    }
    constexpr std::size_t kMostAttributes = 6;
    if (i == kMostAttributes) placement.fail("has too many attributes");
  }
}

Transform LinearPlacement::frame_on_curve(Reader& reader) const {
  if (!damage_.empty()) throw step::Error(damage_);
  if (!axes_ && !distance_) source.fail("has no distance along a curve");
  const Instance point = axes_ ? (*axes_)[Attr::Location].instance() : *distance_;
  const Instance curve =
      curve_ && !point[Attr::BasisCurve] ? *curve_ : point[Attr::BasisCurve].instance(Class::IfcCurve);
  const std::shared_ptr<const PreparedCurve> prepared = prepared_curve(reader, curve, measure_of(point));
  const Alignment& alignment = *prepared->alignment;
  LinearPosition position = read_distance(reader, point, curve, *prepared);
  // Where offsets are plumb, so is the placement.
  position.level_rotation = position.level_offset;
  if (axes_) read_axes(reader, *axes_, curve, alignment, cartesian_position, position);
  if (orientation_) {
    const Vec3 up = Reader::direction((*orientation_)[Attr::VerticalAxisDirection]);
    const Vec3 ahead = Reader::direction((*orientation_)[Attr::LateralAxisDirection]).cross(up);
    position.rotation =
        rotation_of(reader.checked_frame(*orientation_, {.axis = up, .ref_direction = ahead}));
    // Exporters disagree on what its lateral direction is.
    if (position.rotation.angularDistance(Eigen::Quaterniond::Identity()) > kSameAxes)
      reader.repaired(*orientation_, kPlacementAxes);
  }
  return frame_at(curve, alignment, position);
}

}  // namespace netbody::ifc
