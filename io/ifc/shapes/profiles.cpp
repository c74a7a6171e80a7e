#include "io/ifc/shapes/profiles.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "io/ifc/shapes/curves.h"
#include "io/ifc/shapes/readings.h"

namespace netbody::ifc {
namespace {

Transform derivation(Reader& reader, const Instance& profile) {
  if (profile.is_a(Class::IfcMirroredProfileDef)) return Transform(Eigen::Scaling(-1.0, 1.0, 1.0));
  return reader.transformation(profile[Attr::Operator]);
}

Region read_band(Reader& reader, const Instance& profile) {
  const Curve centre_line = read_curve(reader, profile[Attr::Curve].instance(Class::IfcCurve));
  std::optional<Region> region =
      band(centre_line, reader.positive_length(profile[Attr::Thickness]), reader.tolerance());
  if (!region) profile.fail("its curve bends too tightly for its thickness");
  return std::move(*region);
}

Profile read_composite_profile(Reader& reader, const Instance& profile) {
  const Reader::Nested nested(reader, profile);
  Profile regions;
  for (const Value member : profile[Attr::Profiles].list()) {
    std::ranges::move(read_profile(reader, member.instance(Class::IfcProfileDef)),
                      std::back_inserter(regions));
    if (regions.size() > profile.file().text().size())
      throw GeometryError(name_in_notes(profile) + " repeats its parts without end", kLimitExceeded);
  }
  if (profile[Attr::Profiles].list().empty()) profile[Attr::Profiles].fail("is empty");
  return regions;
}

Curve read_open_cross(Reader& reader, const Instance& profile) {
  std::vector<double> widths, slopes;
  profile[Attr::Widths].numbers(widths);
  profile[Attr::Slopes].numbers(slopes);
  if (widths.empty() || widths.size() != slopes.size())
    profile.fail("does not have one slope for each width");
  reader.spend(widths.size());
  const bool horizontal = profile[Attr::HorizontalWidths].boolean();
  Polyline line{{profile[Attr::OffsetPoint] ? reader.point(profile[Attr::OffsetPoint]) : Vec3::Zero()}};
  for (std::size_t i = 0; i < widths.size(); ++i) {
    const double slope = slopes[i] * angle_unit(reader, profile, slopes[i]);
    const Vec3 direction(std::cos(slope), std::sin(slope), 0);
    if (horizontal && std::abs(direction.x()) < kFullTurnSlack)
      profile.fail("gives a vertical edge a horizontal width");
    line.points.emplace_back(line.points.back() + direction * widths[i] * reader.units().length /
                                                      (horizontal ? std::abs(direction.x()) : 1));
  }
  return {std::move(line)};
}

/// Whether one of the sizes without which a parameterized or centre-line profile has no area is 0.
bool has_no_area(const Instance& profile) {
  constexpr std::array kSizes{Attr::XDim,      Attr::YDim,         Attr::Radius,
                              Attr::SemiAxis1, Attr::SemiAxis2,    Attr::Thickness,
                              Attr::Depth,     Attr::OverallDepth, Attr::WallThickness};
  // By far the most are rectangles, whose attributes need not be searched.
  if (profile.type() == Class::IfcRectangleProfileDef)
    return profile[Attr::XDim].number_or(1) == 0 || profile[Attr::YDim].number_or(1) == 0;
  const schema::Schema& schema = profile.file().schema();
  for (std::size_t position = 0; position < schema.attribute_count(profile.type()); ++position) {
    if (std::ranges::count(kSizes, schema.attribute(profile.type(), position)) != 0 &&
        profile.at(position).number_or(1) == 0)
      return true;
  }
  return false;
}

}  // namespace

Profile transformed(Profile profile, const Transform& map) {
  for (Region& region : profile) {
    transform(region.outer, map);
    for (Curve& hole : region.holes) transform(hole, map);
  }
  return profile;
}

Profile read_profile(Reader& reader, const Instance& profile) {
  const Reader::Dimensions dimensions(reader, 2);
  if (profile.is_a(Class::IfcCompositeProfileDef)) return read_composite_profile(reader, profile);
  if (profile.is_a(Class::IfcDerivedProfileDef)) {
    const Reader::Nested nested(reader, profile);
    const Transform map = derivation(reader, profile);
    const Reader::Scaled scaled(reader, map);
    return transformed(read_profile(reader, profile[Attr::ParentProfile].instance(Class::IfcProfileDef)),
                       map);
  }
  reader.spend(TriangleBudget::kShape);
  Profile regions;
  if (profile.is_a(Class::IfcArbitraryClosedProfileDef)) {
    regions.push_back(read_region(reader, profile[Attr::OuterCurve], profile[Attr::InnerCurves]));
  } else if (has_no_area(profile)) {
    reader.repaired(profile, kOfNoSize);
  } else if (profile.is_a(Class::IfcParameterizedProfileDef)) {
    regions.push_back(read_section(reader, profile));
    if (profile.is_miscounted()) reader.repaired(profile, kAttributeCount);
    const Value position = profile[Attr::Position];
    if (position) return transformed(std::move(regions), reader.frame(position));
  } else if (profile.is_a(Class::IfcCenterLineProfileDef)) {
    regions.push_back(read_band(reader, profile));
  } else {
    profile.fail("has no area");
  }
  return regions;
}

Profile read_profile_with_area(Reader& reader, const Instance& profile) {
  Profile regions = read_profile(reader, profile);
  if (regions.empty()) profile.fail("has no area");
  return regions;
}

Curve read_profile_curve(Reader& reader, const Instance& profile) {
  const Reader::Dimensions dimensions(reader, 2);
  if (profile.is_a(Class::IfcOpenCrossProfileDef)) return read_open_cross(reader, profile);
  if (profile.type() == Class::IfcArbitraryOpenProfileDef) {
    return read_curve(reader, profile[Attr::Curve].instance(Class::IfcCurve));
  }
  if (!profile.is_a(Class::IfcDerivedProfileDef))
    return std::move(read_profile_with_area(reader, profile).front().outer);
  const Reader::Nested nested(reader, profile);
  Curve curve = read_profile_curve(reader, profile[Attr::ParentProfile].instance(Class::IfcProfileDef));
  transform(curve, derivation(reader, profile));
  return curve;
}

}  // namespace netbody::ifc
