#include "kernel/surface/true_surface.h"

#include "kernel/curve/facet_table.h"
#include "kernel/curve/segment.h"

namespace netbody {
namespace {

using enum TrueSurface::Kind;

Vec3 square_to(const Vec3& axis, const Vec3& vector) { return vector - axis * axis.dot(vector); }

TrueSurface extruded(const Segment& segment, const Vec3& axis, double tolerance) {
  if (const auto* arc = std::get_if<Arc>(&segment)) {
    const Arc section{arc->centre, square_to(axis, arc->x), square_to(axis, arc->y)};
    if (is_circular(section, tolerance)) return {Cylinder, arc->centre, axis, section.x.norm()};
  } else if (const auto* line = std::get_if<Polyline>(&segment); line && line->points.size() == 2) {
    return {Plane, line->points[0], axis.cross(line->points[1] - line->points[0]).normalized()};
  }
  return {};
}

TrueSurface revolved(const Segment& segment, const Vec3& origin, const Vec3& axis, double tolerance) {
  if (const auto* arc = std::get_if<Arc>(&segment); arc && is_circular(*arc, tolerance)) {
    const Vec3 radial = square_to(axis, arc->centre - origin);
    const Vec3 normal = arc->x.cross(arc->y).normalized();
    const double radius = arc->x.norm();
    if (radial.norm() <= tolerance) return {Sphere, arc->centre - radial, axis, radius};
    if (std::abs(normal.dot(radial)) > tolerance || std::abs(normal.dot(axis)) * radius > tolerance)
      return {};
    const double side = radial.dot(evaluate(segment, 0.5).point - origin);
    return {Torus, arc->centre - radial, axis, std::copysign(radial.norm(), side), 0, radius};
  }
  const auto* line = std::get_if<Polyline>(&segment);
  if (!line || line->points.size() != 2) return {};
  const Vec3 from = square_to(axis, line->points[0] - origin), to = square_to(axis, line->points[1] - origin);
  const double rise = axis.dot(line->points[1] - line->points[0]);
  const double growth = to.norm() - from.norm();
  if (std::abs(rise) <= tolerance) return {Plane, line->points[0] - from, axis};
  // A line that is skew to the axis traces a hyperboloid, which has a waist.
  if ((to - from).norm() - std::abs(growth) > tolerance) return {};
  if (std::abs(growth) <= tolerance) return {Cylinder, line->points[0] - from, axis, from.norm()};
  return {Cone, line->points[0] - from, axis, from.norm(), growth / rise};
}

TrueSurface mapped_form(const TrueSurface& surface, const Transform& map) {
  const Vec3 across = surface.axis.unitOrthogonal();
  const Vec3 x = map.linear() * across, y = map.linear() * surface.axis.cross(across),
             z = map.linear() * surface.axis;
  if (surface.kind == Plane) return {Plane, map * surface.origin, x.cross(y).normalized()};
  const double scale = x.norm();
  const bool round = is_circular({Vec3::Zero(), x, y}, kRounding * scale) &&
                     std::hypot(x.dot(z), y.dot(z)) <= kRounding * scale * z.norm();
  const bool ruled = surface.kind == Cylinder || surface.kind == Cone;
  if (!round || (!ruled && std::abs(z.norm() - scale) > kRounding * scale)) return {};
  return {surface.kind,
          map * surface.origin,
          z.normalized(),
          surface.radius * scale,
          surface.slope * scale / z.norm(),
          surface.tube_radius * scale};
}

}  // namespace

TrueSurface classify(const Surface& surface, double tolerance) {
  if (const auto* plane = std::get_if<PlaneSurface>(&surface))
    return {Plane, plane->position.translation(),
            plane->position.linear().col(0).cross(plane->position.linear().col(1)).normalized()};
  if (const auto* swept = std::get_if<ExtrudedSurface>(&surface); swept && swept->curve.size() == 1)
    return extruded(swept->curve[0], swept->direction.normalized(), tolerance);
  if (const auto* swept = std::get_if<RevolvedSurface>(&surface); swept && swept->curve.size() == 1)
    return revolved(swept->curve[0], swept->origin, swept->axis.normalized(), tolerance);
  return {};
}

TrueSurface true_surface(SurfaceSource source, const Faceting& faceting) {
  TrueSurface surface = classify(source.surface, faceting.table ? faceting.negligible() : faceting.tolerance);
  if (faceting.table && surface.kind != Plane)
    surface.source = std::make_shared<SurfaceSource>(std::move(source));
  return surface;
}

TrueSurface lofted_surface(TrueRings rings, const Curve& first, const Curve& second,
                           const Faceting& faceting) {
  if (!faceting.table) return {};
  const LoftedSurface lofted{std::move(rings), {first[0], second[0]}, faceting.deviation};
  return {.source = std::make_shared<SurfaceSource>(
              SurfaceSource{.lofted = std::make_shared<const LoftedSurface>(lofted)})};
}

void add_arc(SurfaceSource& source, const Arc& sampled, const Arc& placed, const Faceting& faceting) {
  if (faceting.table) source.arcs.push_back({faceting.table->entry_of(sampled), placed});
}

TrueSurface transformed(const TrueSurface& surface, const Transform& map) {
  TrueSurface result = surface.kind == Other ? TrueSurface{} : mapped_form(surface, map);
  result.shape = surface.shape;
  result.deviation = surface.deviation;
  if (surface.deviation.area != 0) {
    // Under an uneven scale the area's growth is that of a typical direction.
    const double growth = std::abs(map.linear().determinant());
    result.deviation.volume *= growth;
    result.deviation.area *= std::cbrt(growth * growth);
  }
  if (surface.source) {
    auto source = std::make_shared<SurfaceSource>(*surface.source);
    source->position = map * source->position;
    result.source = std::move(source);
  }
  return result;
}

}  // namespace netbody
