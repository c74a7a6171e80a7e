#include "io/ifc/shapes/reader.h"

#include <netbody/placement.h>

#include <algorithm>
#include <cmath>

#include "io/step/usual_attributes.h"
#include "kernel/core/numeric.h"

namespace netbody::ifc {
namespace {

Vec3 unit_direction(const Instance& instance) {
  const Vec3 ratios(instance.coordinates().data());
  if (!std::isnormal(ratios.squaredNorm())) instance.fail("the direction is zero or out of range");
  return of_unit_length(ratios);
}

std::optional<Vec3> optional_direction(const std::optional<Instance>& instance) {
  if (!instance) return std::nullopt;
  return unit_direction(*instance);
}

std::optional<Vec3> optional_direction(const Value& reference) {
  if (!reference) return std::nullopt;
  return Reader::direction(reference);
}

}  // namespace

std::string_view code_of(const std::runtime_error& error) {
  if (const auto* coded = dynamic_cast<const CodedError*>(&error)) return coded->code;
  const auto* refused = dynamic_cast<const GeometryError*>(&error);
  return refused != nullptr ? refused->code() : kUnreadable;
}

double Reader::positive_length(const Value& value) const {
  const double metres = length(value);
  if (metres <= 0) value.fail("is not positive");
  return metres;
}

double Reader::optional_length(const Value& value) const {
  const double metres = value ? length(value) : 0;
  if (metres < 0) value.fail("is negative");
  return metres;
}

Vec3 Reader::point(const Instance& instance) {
  step::Grouping grouping{due_};
  const step::Point coordinates = instance.coordinates(&grouping);
  if (grouping.found) repaired(instance, kGroupedDigits);
  return Vec3(coordinates.data()) * units_.length;
}

std::vector<Vec3> Reader::decode_points(const Value& list) {
  coordinates_.clear();
  step::Grouping grouping{due_};
  list.points(coordinates_, &grouping);
  if (grouping.found) repaired(list.owner(), kGroupedDigits);
  std::vector<Vec3> points;
  points.reserve(coordinates_.size());
  for (const step::Point& coordinates : coordinates_)
    points.emplace_back(Vec3(coordinates.data()) * units_.length);
  return points;
}

std::vector<Vec3> Reader::points(const Value& list) {
  std::vector<Vec3> points = decode_points(list);
  spend(points.size());
  return points;
}

const std::vector<Vec3>& Reader::point_list(const Value& reference) {
  const Instance list = reference.instance(Class::IfcCartesianPointList);
  const auto known = point_lists_.find(list.id());
  if (known != point_lists_.end()) return known->second;
  const Dimensions dimensions(*this, list.is_a(Class::IfcCartesianPointList2D) ? 2 : 3);
  return point_lists_.emplace(list.id(), decode_points(list[Attr::CoordList])).first->second;
}

Vec3 Reader::direction(const Value& reference) {
  return unit_direction(reference.instance(Class::IfcDirection));
}

Transform Reader::checked_frame(const Instance& instance, const Axes& axes) {
  if (!axes.axis && !axes.ref_direction && axes.location.allFinite())
    return Transform(Eigen::Translation3d(axes.location));
  const Result<Transform> frame = frame_of(axes);
  if (!frame) instance.fail(frame.error());
  if (has_parallel_directions(axes)) repaired(instance, kReplacedDirection);
  return *frame;
}

Transform Reader::frame(const Value& reference) {
  return reference ? frame(reference.instance(Class::IfcPlacement)) : Transform::Identity();
}

Transform Reader::frame(const Instance& placement) {
  if (placement.type() == Class::IfcAxis2PlacementLinear) unsupported(placement);
  const bool flat = placement.type() == Class::IfcAxis2Placement2D;
  const Dimensions dimensions(*this, flat ? 2 : 3);
  step::UsualAttributes usual(placement);
  const Instance location = usual.instance(Class::IfcCartesianPoint);
  const std::optional<Instance> axis = flat ? std::nullopt : usual.optional_instance(Class::IfcDirection);
  const std::optional<Instance> reference = usual.optional_instance(Class::IfcDirection);
  if (usual.is_whole())
    return checked_frame(placement,
                         {point(location), optional_direction(axis), optional_direction(reference)});
  const Axes axes{point(placement[Attr::Location]), optional_direction(placement[Attr::Axis]),
                  optional_direction(placement[Attr::RefDirection])};
  return checked_frame(placement, axes);
}

// Follows the standard's IfcBaseAxis: the second axis only says whether the map mirrors.
Transform Reader::transformation(const Value& reference) {
  const Instance map = reference.instance(Class::IfcCartesianTransformationOperator);
  const bool spatial = map.is_a(Class::IfcCartesianTransformationOperator3D);
  const Dimensions dimensions(*this, spatial ? 3 : 2);
  Axes axes{point(map[Attr::LocalOrigin]), optional_direction(map[Attr::Axis3]),
            optional_direction(map[Attr::Axis1])};
  std::optional<Vec3> second = optional_direction(map[Attr::Axis2]);
  if (!spatial && second && !axes.ref_direction) axes.ref_direction = second->cross(Vec3::UnitZ());
  if (spatial && !second) second = Vec3::UnitY();
  Transform result = checked_frame(map, axes);

  const double scale = map[Attr::Scale].number_or(1);
  Vec3 scales(scale, map[Attr::Scale2].number_or(scale), spatial ? map[Attr::Scale3].number_or(scale) : 1);
  if (!std::isnormal(scales.prod())) map.fail("a scale is zero or out of range");
  if (second && second->dot(result.linear().col(1)) < -kRounding) scales.y() = -scales.y();
  result.linear() *= scales.asDiagonal();
  return result;
}

void Reader::repaired(const Instance& instance, const NoteKind& kind, std::string_view clause) {
  repairs_.insert(kind.saying(name_in_notes(instance).append(": ").append(clause), instance.id()));
}

void Reader::enter_depth(std::size_t depth) {
  if (depth > options_.limits.shape_depth) {
    throw GeometryError(
        "shapes are nested past the limit of " + std::to_string(options_.limits.shape_depth) + " levels",
        kLimitExceeded);
  }
  deepest_ = std::max(deepest_, depth);
}

void Reader::charge(const Cost& cost) {
  enter_depth(open_.size() + cost.depth);
  spend(cost.triangles);
  repairs_.insert(cost.repairs.begin(), cost.repairs.end());
}

Reader::Nested::Nested(Reader& reader, const Instance& instance) : reader_(reader) {
  if (std::ranges::find(reader.open_, instance.id()) != reader.open_.end()) refuse_cycle(instance);
  reader.enter_depth(reader.open_.size() + 1);
  reader.spend(1);
  reader.open_.push_back(instance.id());
}

void Reader::set_magnitude(int magnitude) {
  options_.tolerance = std::ldexp(options_.tolerance, std::exchange(magnitude_, magnitude) - magnitude);
}

Reader::Scaled::Scaled(Reader& reader, const Transform& map) : reader_(reader), before_(reader.magnitude_) {
  constexpr double kFarthest = 40;  // No coordinate that is in range needs more.
  const double magnitude = before_ + std::log2(map.linear().colwise().squaredNorm().maxCoeff()) / 2;
  reader.set_magnitude(static_cast<int>(std::lround(std::clamp(magnitude, -kFarthest, kFarthest))));
}

Reader::Meter::Meter(Reader& reader)
    : reader_(reader),
      before_{reader.budget_.spent(), std::exchange(reader.deepest_, reader.open_.size()),
              std::exchange(reader.repairs_, {})} {}

Reader::Meter::~Meter() {
  reader_.deepest_ = std::max(reader_.deepest_, before_.depth);
  before_.repairs.merge(reader_.repairs_);
  reader_.repairs_.swap(before_.repairs);
}

Reader::Cost Reader::Meter::cost() const {
  return {reader_.budget_.spent() - before_.triangles, reader_.deepest_ - reader_.open_.size(),
          reader_.repairs_};
}

std::string name_in_notes(const Instance& instance) {
  return std::string("#").append(std::to_string(instance.id())).append(" ").append(instance.class_name());
}

void unsupported(const Instance& instance) {
  throw CodedError(name_in_notes(instance) + " is not supported", kUnsupported);
}

void refuse_cycle(const Instance& instance) {
  throw GeometryError(name_in_notes(instance) + " is part of a cycle", kCycle);
}

}  // namespace netbody::ifc
