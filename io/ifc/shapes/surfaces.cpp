#include "io/ifc/shapes/surfaces.h"

#include "io/ifc/shapes/curves.h"
#include "io/ifc/shapes/profiles.h"

namespace netbody::ifc {
namespace {

Surface read_cylinder(Reader& reader, const Instance& surface) {
  const Transform frame = reader.frame(surface[Attr::Position]);
  const Eigen::Matrix3d axes = frame.linear() * reader.positive_length(surface[Attr::Radius]);
  return ExtrudedSurface{{Arc{frame.translation(), axes.col(0), axes.col(1), 0, kFullTurn}},
                         frame.linear().col(2)};
}

/// An arc about `major` along the frame's x, turned about its z.
Surface revolved_arc(const Transform& frame, double major, double minor, double start, double sweep) {
  const Vec3 x = frame.linear().col(0);
  const Vec3 z = frame.linear().col(2);
  return RevolvedSurface{
      {Arc{frame.translation() + major * x, minor * x, minor * z, start, sweep}}, frame.translation(), z};
}

Surface read_torus(Reader& reader, const Instance& surface) {
  const double major = reader.positive_length(surface[Attr::MajorRadius]);
  const double minor = reader.positive_length(surface[Attr::MinorRadius]);
  // A torus that reaches its axis is taken for its outer part, which ends there.
  const double half = minor < major ? kFullTurn / 2 : std::acos(-major / minor);
  return revolved_arc(reader.frame(surface[Attr::Position]), major, minor, -half, 2 * half);
}

Surface read_swept(Reader& reader, const Instance& surface) {
  const Transform frame = reader.frame(surface[Attr::Position]);
  Curve curve = read_profile_curve(reader, surface[Attr::SweptCurve].instance(Class::IfcProfileDef));
  transform(curve, frame);
  if (surface.type() == Class::IfcSurfaceOfLinearExtrusion) {
    const double sign = surface[Attr::Depth].number() < 0 ? -1 : 1;
    return ExtrudedSurface{std::move(curve),
                           frame.linear() * Reader::direction(surface[Attr::ExtrudedDirection]) * sign};
  }
  const Transform axis = frame * reader.frame(surface[Attr::AxisPosition]);
  return RevolvedSurface{std::move(curve), axis.translation(), axis.linear().col(2)};
}

Surface read_spline_surface(Reader& reader, const Instance& surface) {
  SplineSurface spline;
  std::size_t rows = 0;
  std::size_t columns = 0;
  for (const Value row : surface[Attr::ControlPointsList].list()) {
    const std::vector<Vec3> points = reader.points(row);
    if (rows++ == 0) columns = points.size();
    if (points.size() != columns) row.fail("has rows of different lengths");
    spline.points.insert(spline.points.end(), points.begin(), points.end());
  }
  const auto degree = [&](Attr attribute, std::size_t count) {
    const std::int64_t value = surface[attribute].integer();
    if (value < 1 || static_cast<std::size_t>(value) >= count) surface[attribute].fail("is out of range");
    return static_cast<int>(value);
  };
  spline.u_degree = degree(Attr::UDegree, rows);
  spline.v_degree = degree(Attr::VDegree, columns);
  spline.u_knots = read_knots(surface[Attr::UKnots], surface[Attr::UMultiplicities], spline.u_degree, rows);
  spline.v_knots =
      read_knots(surface[Attr::VKnots], surface[Attr::VMultiplicities], spline.v_degree, columns);
  if (surface.type() == Class::IfcRationalBSplineSurfaceWithKnots) {
    for (const Value row : surface[Attr::WeightsData].list()) row.numbers(spline.weights);
  }
  return spline;
}

}  // namespace

OrientedSurface read_oriented_surface(Reader& reader, const Instance& surface) {
  switch (surface.type()) {
    case Class::IfcPlane:
      return {PlaneSurface{reader.frame(surface[Attr::Position])}};
    case Class::IfcCylindricalSurface:
      return {read_cylinder(reader, surface)};
    case Class::IfcSphericalSurface:
      return {revolved_arc(reader.frame(surface[Attr::Position]), 0,
                           reader.positive_length(surface[Attr::Radius]), -kFullTurn / 4, kFullTurn / 2)};
    case Class::IfcToroidalSurface:
      return {read_torus(reader, surface)};
    case Class::IfcSurfaceOfLinearExtrusion:
    case Class::IfcSurfaceOfRevolution:
      return {read_swept(reader, surface)};
    case Class::IfcBSplineSurfaceWithKnots:
    case Class::IfcRationalBSplineSurfaceWithKnots:
      return {read_spline_surface(reader, surface)};
    case Class::IfcRectangularTrimmedSurface:
    case Class::IfcCurveBoundedPlane:
    case Class::IfcCurveBoundedSurface: {
      const Reader::Nested nested(reader, surface);
      OrientedSurface basis =
          read_oriented_surface(reader, surface[Attr::BasisSurface].instance(Class::IfcSurface));
      if (surface[Attr::Usense].boolean_or(true) != surface[Attr::Vsense].boolean_or(true)) {
        basis.reversed = !basis.reversed;
      }
      return basis;
    }
    default:
      unsupported(surface);
  }
}

Shape read_sheet(Reader& reader, const Instance& surface) {
  Shape shape;
  if (surface.is_a(Class::IfcCurveBoundedPlane)) {
    const Reader::Dimensions dimensions(reader, 2);
    shape = {planar_sheet(read_region(reader, surface[Attr::OuterBoundary], surface[Attr::InnerBoundaries]),
                          reader.options()),
             reader.frame(surface[Attr::BasisSurface].instance(Class::IfcPlane)[Attr::Position])};
  } else {
    if (!surface.is_a(Class::IfcSweptSurface)) unsupported(surface);
    const Surface swept = read_swept(reader, surface);
    const auto* extruded = std::get_if<ExtrudedSurface>(&swept);
    shape.geometry = extruded
                         ? extruded_sheet(extruded->curve,
                                          extruded->direction * std::abs(reader.length(surface[Attr::Depth])),
                                          reader.options())
                         : revolved_sheet(std::get<RevolvedSurface>(swept), reader.options());
  }
  reader.spend(std::get<Faceted>(shape.geometry).points.size());
  return shape;
}

}  // namespace netbody::ifc
