#include "io/ifc/shapes/sectioned.h"

#include <algorithm>
#include <cmath>

#include "io/ifc/shapes/alignments.h"
#include "io/ifc/shapes/curves.h"
#include "io/ifc/shapes/profiles.h"
#include "io/ifc/shapes/stations.h"
#include "io/ifc/shapes/tags.h"

namespace netbody::ifc {
namespace {

/// Whether `base` is the curve itself or lies under its gradient or its cant, so that both have the same
/// distances.
bool rests_on(Instance curve, const Instance& base) {
  constexpr int kLayers = 3;
  for (int i = 0; i < kLayers && curve.id() != base.id() && curve[Attr::BaseCurve]; ++i)
    curve = curve[Attr::BaseCurve].instance();
  return curve.id() == base.id();
}

std::vector<Instance> instances_in(const Value& list) {
  std::vector<Instance> instances;
  for (const Value member : list.list()) instances.push_back(member.instance());
  return instances;
}

/// The sections of a solid or a surface, in ascending order.
struct Stations {
  Alignment directrix;
  std::vector<Instance> profiles;
  std::vector<LinearPosition> positions;
};

Stations read_stations(Reader& reader, const Instance& item) {
  const Instance curve = item[Attr::Directrix].instance(Class::IfcCurve);
  std::vector<Instance> profiles = instances_in(item[Attr::CrossSections]);
  const std::vector<Instance> places = instances_in(item[Attr::CrossSectionPositions]);
  if (places.size() < 2 || places.size() != profiles.size())
    item.fail("needs two or more sections, each with a position");
  const std::shared_ptr<const PreparedCurve> prepared = prepared_curve(reader, curve, measure_of(places[0]));
  Stations stations{*prepared->alignment, std::move(profiles)};
  // FixedAxisVertical, which the final IFC4X3 has dropped.
  const bool plumb = item.is_a(Class::IfcSectionedSolid) && item.at(3).boolean_or(false);
  for (const Instance& place : places) {
    const bool has_axes = place.is_a(Class::IfcAxis2PlacementLinear);
    const Instance point = has_axes ? place[Attr::Location].instance() : place;
    if (const Value basis = point[Attr::BasisCurve];
        basis && !rests_on(curve, basis.instance()) && !rests_on(basis.instance(), curve))
      point.fail("is measured along another curve than its directrix");
    LinearPosition position = read_distance(reader, point, curve, *prepared);
    if (has_axes) read_axes(reader, place, curve, stations.directrix, std::nullopt, position);
    position.level_rotation = position.level_rotation || plumb;
    stations.positions.push_back(position);
  }
  if (stations.positions.front().distance > stations.positions.back().distance) {
    std::ranges::reverse(stations.positions);
    std::ranges::reverse(stations.profiles);
  }
  require_joined(reader, curve, stations.directrix, stations.positions.front().distance,
                 stations.positions.back().distance);
  return stations;
}

Shape shape_of(Sectioned solid) {
  return {Sweep{.sectioned = std::make_shared<const Sectioned>(std::move(solid))}};
}

}  // namespace

Shape read_sectioned_solid(Reader& reader, const Instance& solid) {
  Stations stations = read_stations(reader, solid);
  Sectioned sectioned{stations.directrix, std::move(stations.positions)};
  TagMatcher tags(reader);
  for (const Instance& profile : stations.profiles)
    tags.match(profile, sectioned.profiles.emplace_back(read_profile_with_area(reader, profile)));
  return shape_of(std::move(sectioned));
}

// Each section keeps the place and the turn that it has beside the nearest point of the spine.
Shape read_sectioned_spine(Reader& reader, const Instance& solid) {
  const Instance curve = solid[Attr::SpineCurve].instance(Class::IfcCurve);
  const Curve spine = read_curve(reader, curve);
  const ParametricCurve measured = ParametricCurve::by_length(spine);
  Sectioned sectioned{Alignment::along(spine, false)};
  for (const Value member : solid[Attr::CrossSections].list())
    sectioned.profiles.push_back(read_profile_with_area(reader, member.instance(Class::IfcProfileDef)));
  for (const Value member : solid[Attr::CrossSectionPositions].list()) {
    reader.spend(measured.curve.size());
    const Transform stated = reader.frame(member);
    double distance = measured.nearest(stated.translation()).parameter;
    if (!sectioned.positions.empty() && distance <= reader.tolerance() &&
        is_closed(spine, reader.tolerance()))
      distance = measured.last();
    const Result<Transform> own = sectioned.directrix.frame_at({distance});
    if (!own) refuse_alignment(curve, own.error());
    const Transform beside = own->inverse(Eigen::Isometry) * stated;
    Eigen::Matrix3d axes;
    axes << beside.linear().col(2), beside.linear().col(0), beside.linear().col(1);
    sectioned.positions.push_back({distance, beside.translation(), Eigen::Quaterniond(axes)});
  }
  return shape_of(std::move(sectioned));
}

Shape read_sectioned_surface(Reader& reader, const Instance& surface) {
  const Stations stations = read_stations(reader, surface);
  std::vector<OpenSection> sections;
  for (std::size_t i = 0; i < stations.profiles.size(); ++i) {
    const Instance& profile = stations.profiles[i];
    sections.push_back(
        {stations.positions[i], read_profile_curve(reader, profile), tags_along(reader, profile)});
  }
  Faceted sheet = sectioned_sheet(stations.directrix, sections, reader.options());
  reader.spend(sheet.face_ends.size());
  return {std::move(sheet)};
}

}  // namespace netbody::ifc
