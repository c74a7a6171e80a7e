// Measures how far a true surface lies from a point near it.
#pragma once

#include "kernel/surface/chart.h"
#include "kernel/surface/true_surface.h"

namespace netbody {

/// Not to be shared between threads: each search starts where the last one ended.
class Gauge {
 public:
  /// `surface` must outlive the gauge. If it is of no simple kind, it must have its source.
  Gauge(const TrueSurface& surface, double tolerance);

  /// Of the surface's two normals it takes the one on the side of `outward`.
  Offset offset(const Vec3& point, const Vec3& outward) {
    const Offset found = surface_->kind == TrueSurface::Kind::Sphere ? sphere_offset(point)
                         : freeform_                                 ? freeform_offset(point)
                         : loft_                                     ? loft_->offset(point)
                                                                     : turned_offset(point);
    const double sign = found.normal.dot(outward) >= 0 ? 1 : -1;
    return {sign * found.distance, sign * found.normal, sign * found.curvature};
  }

 private:
  /// A surface of no simple form, in its own frame.
  struct Freeform {
    Chart chart;
    Transform from_mesh;
    std::optional<Vec2> last;
    Vec3 last_point = Vec3::Zero();  ///< On the surface.
  };

  Offset sphere_offset(const Vec3& point) const {
    const Vec3 relative = point - surface_->origin;
    const double length = relative.norm();
    return {surface_->radius - length, (length > 0 ? 1 / length : 0) * relative, 2 / surface_->radius};
  }
  Offset turned_offset(const Vec3& point) const;
  /// Never inlined, or each flattened caller would get a copy of the whole search of a chart.
  [[gnu::noinline]] Offset freeform_offset(const Vec3& point);

  const TrueSurface* surface_;
  std::unique_ptr<Freeform> freeform_;
  std::unique_ptr<LoftChart> loft_;
};

}  // namespace netbody
