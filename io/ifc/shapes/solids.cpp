#include "io/ifc/shapes/solids.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "io/ifc/shapes/alignments.h"
#include "io/ifc/shapes/curves.h"
#include "io/ifc/shapes/directrix.h"
#include "io/ifc/shapes/profiles.h"
#include "io/ifc/shapes/readings.h"
#include "io/ifc/shapes/surfaces.h"

namespace netbody::ifc {
namespace {

Shape of_no_size(const Instance& solid) {
  return {Unusable{name_in_notes(solid) + " has no size", std::string(kNoSize)}};
}

Profile end_profile(Reader& reader, const Instance& solid) {
  const Value reference = solid[Attr::EndSweptArea];
  return reference ? read_profile_with_area(reader, reference.instance(Class::IfcProfileDef)) : Profile{};
}

Extrusion read_extrusion(Reader& reader, const Instance& solid, Profile profile) {
  const double depth = reader.length(solid[Attr::Depth]);
  if (depth < 0) reader.repaired(solid, kNegativeDepth);
  return {std::move(profile), Reader::direction(solid[Attr::ExtrudedDirection]) * depth,
          end_profile(reader, solid)};
}

Revolution read_revolution(Reader& reader, const Instance& solid, Profile profile) {
  const Transform axis = reader.frame(solid[Attr::Axis]);
  const double stated = solid[Attr::Angle].number();
  double angle = std::abs(stated) * angle_unit(reader, solid, stated);
  if (angle > kFullTurn + kFullTurnSlack) reader.repaired(solid, kHeldAngle);
  if (angle > kFullTurn - kFullTurnSlack) angle = kFullTurn;
  return {std::move(profile), axis.translation(), std::copysign(1.0, stated) * axis.linear().col(2), angle,
          end_profile(reader, solid)};
}

/// Nothing if the directrix has no cant: the solid is then one with a fixed reference.
std::optional<Sectioned> read_canted_sweep(Reader& reader, const Instance& solid, const Profile& profile) {
  const Instance curve = solid[Attr::Directrix].instance(Class::IfcCurve);
  if (!is_alignment(curve)) return std::nullopt;
  const Alignment directrix = *prepared_curve(reader, curve)->alignment;
  if (!directrix.has_cant()) return std::nullopt;
  const auto [start, end] = read_range(reader, solid, directrix);
  const auto [from, to] = std::minmax(start, end);
  require_joined(reader, curve, directrix, from, to);
  // Seen the other way along the curve, the profile is mirrored.
  const Profile forward =
      transformed(profile, Transform(Eigen::Scaling(1.0, start <= end ? 1.0 : -1.0, 1.0)));
  return Sectioned{
      directrix, {{from}, {to}}, {forward, forward}, Reader::direction(solid[Attr::FixedReference])};
}

Sweep read_sweep(Reader& reader, const Instance& solid, Profile profile) {
  if (solid.is_a(Class::IfcDirectrixDerivedReferenceSweptAreaSolid)) {
    if (std::optional<Sectioned> canted = read_canted_sweep(reader, solid, profile))
      return {.sectioned = std::make_shared<const Sectioned>(std::move(*canted))};
  }
  Sweep sweep{std::move(profile), read_directrix(reader, solid)};
  if (solid.is_a(Class::IfcFixedReferenceSweptAreaSolid)) {
    sweep.reference = Reader::direction(solid[Attr::FixedReference]);
    return sweep;
  }
  auto [surface, reversed] =
      read_oriented_surface(reader, solid[Attr::ReferenceSurface].instance(Class::IfcSurface));
  sweep.reference = std::move(surface);
  // To follow the opposite normal is to be turned by half about the directrix.
  if (reversed)
    sweep.profile = transformed(std::move(sweep.profile), Transform(Eigen::Scaling(-1.0, -1.0, 1.0)));
  return sweep;
}

Polyline corner_rectangle(double x, double y) {
  return {{{0, 0, 0}, {x, 0, 0}, {x, y, 0}, {0, y, 0}, {0, 0, 0}}};
}

Faceted pyramid(double x, double y, double height) {
  return {.points = {{0, 0, 0}, {x, 0, 0}, {x, y, 0}, {0, y, 0}, {x / 2, y / 2, height}},
          .corners = {3, 2, 1, 0, 0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4},
          .loop_ends = {4, 7, 10, 13, 16},
          .face_ends = {1, 2, 3, 4, 5}};
}

/// `outline` turned about its y axis, which becomes the z axis of `position`.
Shape revolve_upright(Curve outline, const Transform& position) {
  Transform upright;
  upright.matrix() << position.linear().col(0), position.linear().col(2), -position.linear().col(1),
      position.translation();
  return {Revolution{.profile = {{std::move(outline)}}, .angle = kFullTurn}, upright};
}

}  // namespace

Shape read_swept_area(Reader& reader, const Instance& solid) {
  Transform position = reader.frame(solid[Attr::Position]);
  const Instance area = solid[Attr::SweptArea].instance(Class::IfcProfileDef);
  Profile profile =
      solid[Attr::EndSweptArea] ? read_profile_with_area(reader, area) : read_profile(reader, area);
  if (profile.empty()) return of_no_size(solid);
  position.translate(base_height(reader, solid, profile) * Vec3::UnitZ());
  if (solid.is_a(Class::IfcExtrudedAreaSolid))
    return {read_extrusion(reader, solid, std::move(profile)), position};
  if (solid.is_a(Class::IfcRevolvedAreaSolid))
    return {read_revolution(reader, solid, std::move(profile)), position};
  return {read_sweep(reader, solid, std::move(profile)), position};
}

Shape read_swept_disk(Reader& reader, const Instance& solid) {
  if (solid[Attr::Radius].number() == 0) return of_no_size(solid);
  return {SweptDisk{read_directrix(reader, solid), reader.positive_length(solid[Attr::Radius]),
                    reader.optional_length(solid[Attr::InnerRadius]),
                    reader.optional_length(solid[Attr::FilletRadius])}};
}

Shape read_primitive(Reader& reader, const Instance& solid) {
  reader.spend(TriangleBudget::kShape);
  const Transform position = reader.frame(solid[Attr::Position]);
  constexpr std::array kSizes{Attr::XLength, Attr::YLength, Attr::ZLength,
                              Attr::Height,  Attr::Radius,  Attr::BottomRadius};
  if (std::ranges::any_of(kSizes, [&](Attr name) { return solid[name].number_or(1) == 0; }))
    return of_no_size(solid);
  const auto size = [&](Attr name) { return reader.positive_length(solid[name]); };
  const auto prism = [&](Curve outline, Attr height) {
    return Shape{Extrusion{{{std::move(outline)}}, size(height) * Vec3::UnitZ()}, position};
  };
  switch (solid.type()) {
    case Class::IfcBlock:
      return prism({corner_rectangle(size(Attr::XLength), size(Attr::YLength))}, Attr::ZLength);
    case Class::IfcRightCircularCylinder:
      return prism(ellipse(size(Attr::Radius), size(Attr::Radius)), Attr::Height);
    case Class::IfcRectangularPyramid:
      return {pyramid(size(Attr::XLength), size(Attr::YLength), size(Attr::Height)), position};
    case Class::IfcRightCircularCone:
      return revolve_upright(
          {Polyline{{{0, 0, 0}, {size(Attr::BottomRadius), 0, 0}, {0, size(Attr::Height), 0}, {0, 0, 0}}}},
          position);
    case Class::IfcSphere: {
      const Vec3 pole = size(Attr::Radius) * Vec3::UnitY();
      return revolve_upright(
          {Arc{Vec3::Zero(), -pole, pole.y() * Vec3::UnitX(), 0, kFullTurn / 2}, Polyline{{pole, -pole}}},
          position);
    }
    default:
      unsupported(solid);
  }
}

// The Enclosure of an IfcBoxedHalfSpace only helps a program that cannot handle endless solids.
Shape read_half_space(Reader& reader, const Instance& solid) {
  const Instance surface = solid[Attr::BaseSurface].instance(Class::IfcSurface);
  if (!surface.is_a(Class::IfcPlane)) unsupported(surface);
  const Transform plane = reader.frame(surface[Attr::Position]);
  HalfSpace half{plane.translation(),
                 plane.linear().col(2) * (solid[Attr::AgreementFlag].boolean() ? 1.0 : -1.0)};
  if (solid.is_a(Class::IfcPolygonalBoundedHalfSpace)) {
    const Reader::Dimensions dimensions(reader, 2);
    half.boundary = read_curve(reader, solid[Attr::PolygonalBoundary].instance(Class::IfcCurve));
    half.boundary_position = reader.frame(solid[Attr::Position]);
  }
  return {std::move(half)};
}

}  // namespace netbody::ifc
