// Triangles with their corners on a sphere, 32 to a circle, miss 1.6% of its volume. Moving the corners
// outward cancels that and costs no triangle.
#include "kernel/tessellate/brep/fit.h"

#include <algorithm>
#include <cmath>
#include <span>

namespace netbody::tessellation {
namespace {

/// A point of a quadrature rule on the triangle (0, 0), (1, 0), (0, 1). The weights sum to 1.
struct Abscissa {
  double a;
  double b;
  double weight;
};

constexpr std::array<Abscissa, 3> kQuadratic{
    {{1.0 / 6, 1.0 / 6, 1.0 / 3}, {2.0 / 3, 1.0 / 6, 1.0 / 3}, {1.0 / 6, 2.0 / 3, 1.0 / 3}}};

/// For triangles that span a whole face, as on a cone, so that the curvature varies over them.
constexpr std::array<Abscissa, 6> kQuartic{{{0.445948490915965, 0.445948490915965, 0.223381589678011},
                                            {0.108103018168070, 0.445948490915965, 0.223381589678011},
                                            {0.445948490915965, 0.108103018168070, 0.223381589678011},
                                            {0.091576213509771, 0.091576213509771, 0.109951743655322},
                                            {0.816847572980459, 0.091576213509771, 0.109951743655322},
                                            {0.091576213509771, 0.816847572980459, 0.109951743655322}}};

/// The surface over the triangles of a patch, evaluated once and compared with the points as they stand.
class Quadrature {
 public:
  Quadrature(const Chart& chart, const Patch& patch, std::span<const Abscissa> rule,
             const std::vector<Vec3>& points)
      : patch_(patch), rule_(rule), points_(points) {
    ChartSampler sampler(chart);
    samples_.reserve(patch.triangles.size() * rule.size());
    for (const Triangle& triangle : patch.triangles) {
      const Vec2 origin = patch.nodes[triangle[0]].uv;
      const Vec2 a = patch.nodes[triangle[1]].uv - origin;
      const Vec2 b = patch.nodes[triangle[2]].uv - origin;
      for (const Abscissa& abscissa : rule) {
        const SurfacePoint at = sampler.at(origin + abscissa.a * a + abscissa.b * b);
        samples_.push_back({at.point, a[0] * at.du + a[1] * at.dv, b[0] * at.du + b[1] * at.dv});
      }
    }
  }

  const Vec3& corner(std::size_t triangle, int i) const {
    return points_[patch_.nodes[patch_.triangles[triangle][i]].vertex];
  }

  /// As long as the triangle's area.
  Vec3 normal(std::size_t triangle) const {
    return (corner(triangle, 1) - corner(triangle, 0)).cross(corner(triangle, 2) - corner(triangle, 0)) / 2;
  }

  /// The volume that a triangle sweeps when each of its points moves straight to its place on the surface.
  [[gnu::flatten]] double volume(std::size_t triangle) const {
    const Vec3& origin = corner(triangle, 0);
    const Vec3 a = corner(triangle, 1) - origin;
    const Vec3 b = corner(triangle, 2) - origin;
    double sum = 0;
    for (std::size_t i = 0; i < rule_.size(); ++i) {
      const SurfacePoint& at = samples_[triangle * rule_.size() + i];
      const Vec3 gap = at.point - (origin + rule_[i].a * a + rule_[i].b * b);
      sum += rule_[i].weight * gap.dot(at.du.cross(2 * at.dv + b) + a.cross(2 * b + at.dv));
    }
    return sum / 12;
  }

  double volume() const {
    double sum = 0;
    for (std::size_t t = 0; t < patch_.triangles.size(); ++t) sum += volume(t);
    return sum;
  }

  /// The area of a triangle less that of its shadow on the surface.
  [[gnu::flatten]] double tilt(std::size_t triangle) const {
    const Vec3 own = normal(triangle);
    double shadow = 0;
    double weights = 0;
    for (std::size_t i = 0; i < rule_.size(); ++i) {
      const SurfacePoint& at = samples_[triangle * rule_.size() + i];
      const Vec3 surface = at.du.cross(at.dv);
      shadow += rule_[i].weight * own.dot(surface);
      weights += rule_[i].weight * surface.norm();
    }
    return weights > 0 ? own.norm() - shadow / weights : 0;
  }

 private:
  const Patch& patch_;
  std::span<const Abscissa> rule_;
  const std::vector<Vec3>& points_;
  std::vector<SurfacePoint> samples_;  // Their derivatives are along the triangle's first two sides.
};

/// Each triangle hands the volume that it misses to its inner corners, in equal shares. Returns the volume
/// that is still missing.
double move_inner_vertices(const Quadrature& quadrature, const Patch& patch, std::uint32_t first_inner,
                           std::vector<Vec3>& points) {
  const std::span<Vec3> inner_points = std::span(points).subspan(first_inner);
  std::vector<double> missing(inner_points.size());
  std::vector<Vec3> normals(inner_points.size(), Vec3::Zero());
  for (std::size_t t = 0; t < patch.triangles.size(); ++t) {
    const auto is_inner = [&](std::uint32_t node) { return patch.nodes[node].vertex >= first_inner; };
    const auto inner = static_cast<double>(std::ranges::count_if(patch.triangles[t], is_inner));
    if (inner == 0) continue;
    const double share = quadrature.volume(t) / inner;
    const Vec3 gradient = quadrature.normal(t) / 3;
    for (const std::uint32_t node : patch.triangles[t]) {
      if (!is_inner(node)) continue;
      missing[patch.nodes[node].vertex - first_inner] += share;
      normals[patch.nodes[node].vertex - first_inner] += gradient;
    }
  }
  double inner_area = 0;
  for (std::size_t i = 0; i < normals.size(); ++i) {
    const double area = normals[i].norm();
    if (!(area > 0)) continue;
    normals[i] /= area;
    inner_points[i] += normals[i] * (missing[i] / area);
    inner_area += area;
  }
  // The volume is not quite linear in the moves, and some triangles have no inner corner.
  const double left = quadrature.volume();
  if (!(inner_area > 0)) return left;
  for (std::size_t i = 0; i < normals.size(); ++i) inner_points[i] += normals[i] * (left / inner_area);
  return quadrature.volume();
}

}  // namespace

Deviation fit_to_surface(const Chart& chart, const Patch& patch, std::uint32_t first_inner,
                         std::vector<Vec3>& points) {
  const bool has_inner = points.size() > first_inner;
  const bool even = has_inner || std::holds_alternative<ExtrudedSurface>(chart.surface());
  const Quadrature quadrature(chart, patch, even ? std::span<const Abscissa>(kQuadratic) : kQuartic, points);
  const double missing =
      has_inner ? move_inner_vertices(quadrature, patch, first_inner, points) : quadrature.volume();
  Deviation deviation{.volume = std::abs(missing), .gridded = true};
  for (std::size_t t = 0; t < patch.triangles.size(); ++t) deviation.area += quadrature.tilt(t);
  return deviation;
}

}  // namespace netbody::tessellation
