// The parameterized profiles. Where a face slopes, the stated thickness holds where the rolled-steel
// standards measure it: halfway along a flange or leg, or from the axis of an I or T to its edge.
#include <algorithm>
#include <array>
#include <cmath>

#include "io/ifc/shapes/profiles.h"
#include "io/ifc/shapes/readings.h"

namespace netbody::ifc {
namespace {

/// The attributes of one profile, in metres.
class Dimensions {
 public:
  Dimensions(Reader& reader, const Instance& profile) : reader_(reader), profile_(profile) {}

  double operator[](Attr name) const { return reader_.positive_length(profile_[name]); }
  double half(Attr name) const { return (*this)[name] / 2; }
  double offset(Attr name) const { return reader_.length(profile_[name]); }
  /// Also for any other size that may be 0 or absent.
  double radius(Attr name) const { return reader_.optional_length(profile_[name]); }

  /// `name` if the profile states it, and else `fallback`.
  Attr either(Attr name, Attr fallback) const { return profile_[name] ? name : fallback; }

  /// Rise over run.
  double slope(Attr name) const {
    const double stated = profile_[name].number_or(0);
    return std::tan(stated * angle_unit(reader_, profile_, stated));
  }

  /// `value`, held between two bounds. Notes if that changes it.
  double held(double value, double least, double most) const {
    const double within = std::clamp(value, least, most);
    if (std::abs(within - value) > reader_.tolerance()) reader_.repaired(profile_, kFittedSection);
    return within;
  }

  void require(bool fits) const {
    if (!fits) profile_.fail("its thicknesses, slopes or radii do not fit within its size");
  }

  Curve outline(std::span<const FilletCorner> corners) const {
    std::optional<Curve> curve = rounded_polygon(corners, reader_.tolerance());
    if (!curve) {
      curve = fitted_polygon(corners, reader_.tolerance());
      reader_.repaired(profile_, kFittedSection);
    }
    require(curve.has_value());
    return std::move(*curve);
  }

  /// The outline through `corners` and on through their mirror images, whose coordinates have these signs.
  Region symmetric(std::vector<FilletCorner> corners, double x_sign, double y_sign) const {
    const std::size_t count = corners.size();
    for (std::size_t i = 0; i < count; ++i) {
      const FilletCorner corner = corners[x_sign == y_sign ? i : count - 1 - i];
      corners.push_back({x_sign * corner.x, y_sign * corner.y, corner.radius});
    }
    return {outline(corners)};
  }

 private:
  Reader& reader_;
  const Instance& profile_;
};

Curve rectangle(const Dimensions& size, double x, double y, double radius) {
  if (radius > 0) return size.outline({{{-x, -y, radius}, {x, -y, radius}, {x, y, radius}, {-x, y, radius}}});
  Curve curve;
  curve.emplace_back(Polyline{{{-x, -y, 0}, {x, -y, 0}, {x, y, 0}, {-x, y, 0}, {-x, -y, 0}}});
  return curve;
}

Region solid_rectangle(const Dimensions& size) {
  return {rectangle(size, size.half(Attr::XDim), size.half(Attr::YDim), size.radius(Attr::RoundingRadius))};
}

Region hollow_rectangle(const Dimensions& size) {
  const double x = size.half(Attr::XDim);
  const double y = size.half(Attr::YDim);
  const double wall = size.held(size[Attr::WallThickness], 0, std::min(x, y));
  Region region{rectangle(size, x, y, size.radius(Attr::OuterFilletRadius))};
  if (wall < std::min(x, y))
    region.holes.push_back(rectangle(size, x - wall, y - wall, size.radius(Attr::InnerFilletRadius)));
  return region;
}

Region hollow_circle(const Dimensions& size) {
  const double outer = size[Attr::Radius];
  const double inner = outer - size.held(size[Attr::WallThickness], 0, outer);
  if (inner == 0) return {ellipse(outer, outer)};
  return {ellipse(outer, outer), {ellipse(inner, inner)}};
}

Region trapezium(const Dimensions& size) {
  const double bottom = size[Attr::BottomXDim];
  const double top_left = size.offset(Attr::TopXOffset);
  const double top_right = top_left + size[Attr::TopXDim];
  const double x = (std::min(0.0, top_left) + std::max(bottom, top_right)) / 2;
  const double y = size.half(Attr::YDim);
  return {size.outline({{{-x, -y}, {bottom - x, -y}, {top_right - x, y}, {top_left - x, y}}})};
}

/// One side of a flange of an I.
struct Flange {
  double reach, thickness, fillet, edge_radius, slope;

  double thickness_at(double x) const { return thickness + (reach / 2 - x) * slope; }
};

Region i_section(const Dimensions& size, const Flange& bottom, const Flange& top) {
  const double y = size.half(Attr::OverallDepth);
  const double web = size.half(Attr::WebThickness);
  size.require(web <= std::min(bottom.reach, top.reach) &&
               bottom.thickness_at(web) + top.thickness_at(web) < 2 * y &&
               bottom.thickness_at(bottom.reach) >= 0 && top.thickness_at(top.reach) >= 0);
  return size.symmetric({{bottom.reach, -y},
                         {bottom.reach, bottom.thickness_at(bottom.reach) - y, bottom.edge_radius},
                         {web, bottom.thickness_at(web) - y, bottom.fillet},
                         {web, y - top.thickness_at(web), top.fillet},
                         {top.reach, y - top.thickness_at(top.reach), top.edge_radius},
                         {top.reach, y}},
                        -1, 1);
}

Region symmetric_i(const Dimensions& size) {
  const Flange flange{size.half(Attr::OverallWidth), size[Attr::FlangeThickness],
                      size.radius(Attr::FilletRadius), size.radius(Attr::FlangeEdgeRadius),
                      size.slope(Attr::FlangeSlope)};
  return i_section(size, flange, flange);
}

// IFC2X3 names the bottom flange's attributes as those of the symmetric I, and lets its fillet serve the top
// flange too.
Region asymmetric_i(const Dimensions& size) {
  const Attr thickness = size.either(Attr::FlangeThickness, Attr::BottomFlangeThickness);
  return i_section(size,
                   {size.half(size.either(Attr::OverallWidth, Attr::BottomFlangeWidth)), size[thickness],
                    size.radius(size.either(Attr::FilletRadius, Attr::BottomFlangeFilletRadius)),
                    size.radius(Attr::BottomFlangeEdgeRadius), size.slope(Attr::BottomFlangeSlope)},
                   {size.half(Attr::TopFlangeWidth), size[size.either(Attr::TopFlangeThickness, thickness)],
                    size.radius(size.either(Attr::TopFlangeFilletRadius, Attr::FilletRadius)),
                    size.radius(Attr::TopFlangeEdgeRadius), size.slope(Attr::TopFlangeSlope)});
}

Region l_section(const Dimensions& size) {
  const double x = size.half(size.either(Attr::Width, Attr::Depth));
  const double y = size.half(Attr::Depth);
  const double thickness = size[Attr::Thickness];
  const double slope = size.slope(Attr::LegSlope);
  const double edge = size.radius(Attr::EdgeRadius);
  // The inner faces cross the axes at `left` and `low`, and meet at the root.
  const double left = thickness - x;
  const double low = thickness - y;
  const double root_x = (left - slope * low) / (1 - slope * slope);
  const double root_y = low - slope * root_x;
  size.require(std::abs(root_x) < x && std::abs(root_y) < y && slope * std::max(x, y) <= thickness);
  return {size.outline({{{-x, -y},
                         {x, -y},
                         {x, low - slope * x, edge},
                         {root_x, root_y, size.radius(Attr::FilletRadius)},
                         {left - slope * y, y, edge},
                         {-x, y}}})};
}

Region t_section(const Dimensions& size) {
  const double x = size.half(Attr::FlangeWidth);
  const double y = size.half(Attr::Depth);
  const double web = size.half(Attr::WebThickness);
  const double web_slope = size.slope(Attr::WebSlope);
  const double flange_slope = size.slope(Attr::FlangeSlope);
  // The flange's underside would cross the axis at `under`.
  const double under = y - size[Attr::FlangeThickness] - flange_slope * x / 2;
  const double root_x = (web + web_slope * under) / (1 - web_slope * flange_slope);
  const double root_y = under + flange_slope * root_x;
  size.require(root_x < x && std::abs(root_y) < y && web_slope * y <= web && under + flange_slope * x <= y);
  return size.symmetric({{web - web_slope * y, -y, size.radius(Attr::WebEdgeRadius)},
                         {root_x, root_y, size.radius(Attr::FilletRadius)},
                         {x, under + flange_slope * x, size.radius(Attr::FlangeEdgeRadius)},
                         {x, y}},
                        -1, 1);
}

Region u_section(const Dimensions& size) {
  const double x = size.half(Attr::FlangeWidth);
  const double y = size.half(Attr::Depth);
  const double root_x = size[Attr::WebThickness] - x;
  const double inner = size[Attr::FlangeThickness] - y;
  const double slope = size.slope(Attr::FlangeSlope);
  size.require(root_x < x && inner - slope * root_x < 0 && inner - slope * x >= -y);
  return size.symmetric({{-x, -y},
                         {x, -y},
                         {x, inner - slope * x, size.radius(Attr::EdgeRadius)},
                         {root_x, inner - slope * root_x, size.radius(Attr::FilletRadius)}},
                        1, -1);
}

Region c_section(const Dimensions& size) {
  const double x = size.half(Attr::Width);
  const double y = size.half(Attr::Depth);
  const double wall = size[Attr::WallThickness];
  size.require(wall < std::min(x, y));
  const double girth = size.held(size.radius(Attr::Girth), wall, y);
  const double lip = girth - y;
  const double inner = size.radius(Attr::InternalFilletRadius);
  const double outer = inner > 0 ? inner + wall : 0;
  if (girth == wall)
    return size.symmetric({{-x, -y, outer}, {x, -y}, {x, lip}, {wall - x, lip, inner}}, 1, -1);
  return size.symmetric({{-x, -y, outer},
                         {x, -y, outer},
                         {x, lip},
                         {x - wall, lip},
                         {x - wall, wall - y, inner},
                         {wall - x, wall - y, inner}},
                        1, -1);
}

// The flange's width includes the web.
Region z_section(const Dimensions& size) {
  const double web = size.half(Attr::WebThickness);
  const double x = size[Attr::FlangeWidth] - web;
  const double y = size.half(Attr::Depth);
  const double inner = size[Attr::FlangeThickness] - y;
  size.require(web < x && inner < y);
  return size.symmetric({{-web, -y},
                         {x, -y},
                         {x, inner, size.radius(Attr::EdgeRadius)},
                         {web, inner, size.radius(Attr::FilletRadius)}},
                        -1, -1);
}

}  // namespace

Region read_section(Reader& reader, const Instance& profile) {
  const Dimensions size(reader, profile);
  switch (profile.type()) {
    case Class::IfcRectangleProfileDef:
    case Class::IfcRoundedRectangleProfileDef:
      return solid_rectangle(size);
    case Class::IfcRectangleHollowProfileDef:
      return hollow_rectangle(size);
    case Class::IfcCircleProfileDef:
      return {ellipse(size[Attr::Radius], size[Attr::Radius])};
    case Class::IfcCircleHollowProfileDef:
      return hollow_circle(size);
    case Class::IfcEllipseProfileDef:
      return {ellipse(size[Attr::SemiAxis1], size[Attr::SemiAxis2])};
    case Class::IfcTrapeziumProfileDef:
      return trapezium(size);
    case Class::IfcIShapeProfileDef:
      return symmetric_i(size);
    case Class::IfcAsymmetricIShapeProfileDef:
      return asymmetric_i(size);
    case Class::IfcLShapeProfileDef:
      return l_section(size);
    case Class::IfcTShapeProfileDef:
      return t_section(size);
    case Class::IfcUShapeProfileDef:
      return u_section(size);
    case Class::IfcCShapeProfileDef:
      return c_section(size);
    case Class::IfcZShapeProfileDef:
      return z_section(size);
    default:
      unsupported(profile);
  }
}

}  // namespace netbody::ifc
