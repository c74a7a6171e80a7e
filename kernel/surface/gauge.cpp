#include "kernel/surface/gauge.h"

namespace netbody {

/// Each simple surface is a line or a circle in the half-plane of radius and height, turned about the axis.
[[gnu::flatten]] Offset Gauge::turned_offset(const Vec3& point) const {
  using enum TrueSurface::Kind;
  const TrueSurface& surface = *surface_;
  const Vec3 relative = point - surface.origin;
  const double height = surface.axis.dot(relative);
  if (surface.kind == Plane) return {-height, surface.axis};
  const Vec3 across = relative - height * surface.axis;
  const double radius = across.norm();
  const Vec3 radial = radius > 0 ? Vec3((1 / radius) * across) : surface.axis.unitOrthogonal();
  if (surface.kind == Cylinder) return {surface.radius - radius, radial, 1 / surface.radius};

  Offset offset;
  if (surface.kind == Cone) {
    const double cosine = 1 / std::sqrt(1 + surface.slope * surface.slope);
    offset = {(surface.radius + surface.slope * height - radius) * cosine,
              (radial - surface.slope * surface.axis) * cosine};
  } else {
    const Vec3 from_centre_line = relative - surface.radius * radial;
    const double length = from_centre_line.norm();
    offset = {surface.tube_radius - length, (length > 0 ? 1 / length : 0) * from_centre_line,
              1 / surface.tube_radius};
  }
  // At the axis the circles of latitude have no bounded curvature, and bound no area.
  if (radius > std::abs(offset.distance)) offset.curvature += offset.normal.dot(radial) / radius;
  return offset;
}

Gauge::Gauge(const TrueSurface& surface, double tolerance) : surface_(&surface) {
  if (surface.kind != TrueSurface::Kind::Other) return;
  NETBODY_ASSERT(surface.source != nullptr);
  const Transform& position = surface.source->position;
  if (surface.source->lofted) {
    loft_ = std::make_unique<LoftChart>(*surface.source->lofted, position);
    return;
  }
  const double scale = position.linear().colwise().norm().maxCoeff();
  freeform_ =
      std::make_unique<Freeform>(Freeform{{surface.source->surface, tolerance / scale}, position.inverse()});
}

// Under an uneven scale the nearest point in the surface's own frame is not the nearest in the mesh's, but
// the distance from its tangent plane is right to first order. The curvature is the divergence of the normal.
Offset Gauge::freeform_offset(const Vec3& point) {
  constexpr double kProbe = 1e-5;  // Share of a parameter's range.
  auto& [chart, from_mesh, last, last_point] = *freeform_;
  const Transform& position = surface_->source->position;
  const Vec3 own = from_mesh * point;
  const Vec2 uv = last ? chart.project_from(own, last_point, *last) : chart.project(own);
  last = uv;
  const auto placed = [&](const Vec2& parameters) -> SurfacePoint {
    const auto [at, du, dv] = chart.at(parameters);
    return {position * at, position.linear() * du, position.linear() * dv};
  };
  const SurfacePoint here = placed(uv);
  last_point = from_mesh * here.point;
  const Vec3 area = here.du.cross(here.dv);
  if (!std::isnormal(area.squaredNorm())) return {};
  Offset offset{area.normalized().dot(here.point - point), area.normalized()};
  const bool ruled = std::holds_alternative<ExtrudedSurface>(chart.surface());
  for (int axis = 0; axis < (ruled ? 1 : 2); ++axis) {
    const double low = chart.breaks(axis).front(), high = chart.breaks(axis).back();
    const double step = std::copysign(kProbe * (high - low), (low + high) / 2 - uv[axis]);
    const SurfacePoint next = placed(uv + step * Vec2::Unit(axis));
    const Vec3 dual = axis == 0 ? here.dv.cross(offset.normal) : offset.normal.cross(here.du);
    offset.curvature +=
        (next.du.cross(next.dv).normalized() - offset.normal).dot(dual) / (step * area.norm());
  }
  return offset;
}

}  // namespace netbody
