#include "io/ifc/shapes/stations.h"

#include <netbody/placement.h>

#include "io/ifc/shapes/alignments.h"
#include "io/ifc/shapes/readings.h"

namespace netbody::ifc {
namespace {

Eigen::Quaterniond rotation_of(const Transform& frame) { return Eigen::Quaterniond(frame.linear()); }

Transform frame_at(const Instance& curve, const Alignment& alignment, const LinearPosition& position) {
  const Result<Transform> frame = alignment.frame_at(position);
  if (!frame) refuse_alignment(curve, frame.error());
  return *frame;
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
      .distance = prepared.zero + reader.length(along),
      .offset = {offset(Attr::OffsetLongitudinal), offset(Attr::OffsetLateral), offset(Attr::OffsetVertical)},
      .level_offset = is_old};
  const ParametricCurve& path = prepared.path;
  if (along.is("IFCPARAMETERVALUE") && curve.is_a(Class::IfcLine)) {
    position.distance = prepared.zero + along.number() * (end_of(path.curve) - start_of(path.curve)).norm();
  } else if (along.is("IFCPARAMETERVALUE") && !path.curve.empty()) {
    if (along.number() < path.first || along.number() > path.last() + kRounding * (path.last() - path.first))
      refuse_alignment(curve, name_in_notes(point) + " has a parameter beyond its ends");
    reader.spend(path.curve.size());
    position.distance = ParametricCurve::by_length(path.between(path.first, along.number()).curve).last();
  }
  return position;
}

void read_axes(Reader& reader, const Instance& placement, const Instance& curve, const Alignment& alignment,
               const std::optional<Instance>& stated, LinearPosition& position) {
  const Value axis = placement[Attr::Axis], ref_direction = placement[Attr::RefDirection];
  if (!axis && !ref_direction) return;
  Axes axes;
  if (axis) axes.axis = Reader::direction(axis);
  if (ref_direction) axes.ref_direction = Reader::direction(ref_direction);
  position.rotation = rotation_of(reader.checked_frame(placement, axes));
  const auto frame_of = [&](const LinearPosition& one) { return frame_at(curve, alignment, one); };
  turn_as_exporters_mean(reader, placement, axes, stated, frame_of, position);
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

Instance LinearPlacement::station() const {
  if (!damage_.empty()) throw step::Error(damage_);
  if (!axes_ && !distance_) source.fail("has no distance along a curve");
  return axes_ ? (*axes_)[Attr::Location].instance() : *distance_;
}

Instance LinearPlacement::basis() const {
  const Value own = station()[Attr::BasisCurve];
  return curve_ && !own ? *curve_ : own.instance(Class::IfcCurve);
}

Transform LinearPlacement::frame_on_curve(Reader& reader) const {
  const Instance point = station(), curve = basis();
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
      takes_reading(reader, *orientation_, kPlacementAxes);
  }
  return frame_at(curve, alignment, position);
}

}  // namespace netbody::ifc
