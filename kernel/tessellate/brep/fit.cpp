// Triangles with their corners on a sphere, 32 to a circle, miss 1.6% of its volume. Moving the corners
// outward cancels that and costs no triangle.
#include "kernel/tessellate/brep/fit.h"

#include "kernel/curve/angles.h"

#include <algorithm>
#include <cmath>
#include <optional>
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

/// A triangle of a patch, as its points now stand.
struct Facet {
  Facet(const Patch& patch, const Triangle& nodes, std::span<const Vec3> points)
      : origin(points[patch.nodes[nodes[0]].vertex]),
        a(points[patch.nodes[nodes[1]].vertex] - origin),
        b(points[patch.nodes[nodes[2]].vertex] - origin),
        normal(a.cross(b)) {}

  /// That of the tetrahedron between it and `apex`.
  double volume_over(const Vec3& apex) const { return normal.dot(origin - apex) / 6; }

  Vec3 origin;
  Vec3 a;  ///< From the origin to the other two corners.
  Vec3 b;
  Vec3 normal;  ///< Twice as long as its area.
};

/// The part of the surface that a triangle stands for.
struct Vault {
  /// What the triangle sweeps when each of its points moves straight to its place on the surface.
  double volume = 0;
  Vec3 normal = Vec3::Zero();  ///< The integral of the unit normal,
  double area = 0;             ///< and that of 1, but for a common factor.

  /// The area of the triangle less that of its shadow on the surface.
  double tilt_of(const Facet& facet) const {
    return area > 0 ? (facet.normal.norm() - facet.normal.dot(normal) / area) / 2 : 0;
  }
};

Vault vault_over(const Facet& facet, const Patch& patch, const Triangle& nodes,
                 std::span<const Abscissa> rule, ChartSampler& sampler) {
  const Vec2 origin = patch.nodes[nodes[0]].uv;
  const Vec2 a = patch.nodes[nodes[1]].uv - origin;
  const Vec2 b = patch.nodes[nodes[2]].uv - origin;
  Vault vault;
  for (const Abscissa& abscissa : rule) {
    const SurfacePoint at = sampler.at(origin + abscissa.a * a + abscissa.b * b);
    const Vec3 along_a = a[0] * at.du + a[1] * at.dv, along_b = b[0] * at.du + b[1] * at.dv;
    const Vec3 normal = along_a.cross(along_b);
    const Vec3 gap = at.point - (facet.origin + abscissa.a * facet.a + abscissa.b * facet.b);
    // On the way the normal is quadratic, so Simpson's rule gives its mean. This is six times that.
    const Vec3 mean_normal = facet.normal + (facet.a + along_a).cross(facet.b + along_b) + normal;
    vault.volume += abscissa.weight * gap.dot(mean_normal);
    vault.normal += abscissa.weight * normal;
    vault.area += abscissa.weight * normal.norm();
  }
  vault.volume /= 12;
  return vault;
}

/// The angle by which a revolution turns one triangle into another, if it does. Only inner vertices are known
/// to lie on the surface. The grid's lines come from the file's edges, and are no more even than those.
std::optional<double> turn_onto(const Patch& patch, const Triangle& model, const Triangle& copy,
                                std::uint32_t first_inner) {
  const double angle = patch.nodes[copy[0]].uv[0] - patch.nodes[model[0]].uv[0];
  double width = 0, mismatch = 0;
  for (int i = 0; i < 3; ++i) {
    const Node &from = patch.nodes[model[i]], &to = patch.nodes[copy[i]];
    if (std::min(from.vertex, to.vertex) < first_inner || from.uv[1] != to.uv[1]) return std::nullopt;
    width = std::max(width, std::abs(to.uv[0] - patch.nodes[copy[0]].uv[0]));
    mismatch = std::max(mismatch, std::abs(to.uv[0] - from.uv[0] - angle));
  }
  return mismatch <= kLeastSine * width ? std::optional(angle) : std::nullopt;
}

Vault turned_about(const Vec3& axis, double angle, const Vault& vault) {
  const Vec2 turn = turn_by(angle);
  const Vec3 along = axis.dot(vault.normal) * axis;
  return {vault.volume, along + turn[0] * (vault.normal - along) + turn[1] * axis.cross(vault.normal),
          vault.area};
}

/// What an inner vertex gathers from the triangles round it.
struct Pull {
  double missing = 0;          ///< Volume.
  Vec3 normal = Vec3::Zero();  ///< Six times the volume that it gains by a move.
};

/// Each triangle hands the volume that it misses to its inner corners, in equal shares.
void hand_to_corners(double missing, const Facet& facet, const Patch& patch, const Triangle& nodes,
                     std::uint32_t first_inner, std::span<Pull> pulls) {
  int inner = 0;
  for (const std::uint32_t node : nodes) inner += patch.nodes[node].vertex >= first_inner ? 1 : 0;
  for (const std::uint32_t node : nodes) {
    if (patch.nodes[node].vertex < first_inner) continue;
    Pull& pull = pulls[patch.nodes[node].vertex - first_inner];
    pull.missing += missing / inner;
    pull.normal += facet.normal;
  }
}

/// Moves the last of `points`, one for each pull, until the volume between the patch and `apex` is `goal`.
void move_inner_vertices(std::span<Pull> pulls, const Patch& patch, const Vec3& apex, double goal,
                         std::span<Vec3> points) {
  const std::span<Vec3> inner = points.last(pulls.size());
  double inner_area = 0;
  for (std::size_t i = 0; i < pulls.size(); ++i) {
    const double length = pulls[i].normal.norm(), area = length / 6;
    if (!(area > 0)) continue;
    pulls[i].normal /= length;
    inner[i] += pulls[i].normal * (pulls[i].missing / area);
    inner_area += area;
  }
  if (!(inner_area > 0)) return;
  // The volume is not quite linear in the moves, and some triangles have no inner corner.
  double left = goal;
  for (const Triangle& nodes : patch.triangles) left -= Facet(patch, nodes, points).volume_over(apex);
  for (std::size_t i = 0; i < pulls.size(); ++i) inner[i] += pulls[i].normal * (left / inner_area);
}

}  // namespace

// The surface is sampled once. The rim stays where it is, so what a move gains is just the change in the
// volume between the triangles and any fixed point.
Deviation fit_to_surface(const Chart& chart, const Patch& patch, std::uint32_t first_inner,
                         std::vector<Vec3>& points) {
  std::vector<Pull> pulls(points.size() - first_inner);
  const bool even = !pulls.empty() || std::holds_alternative<ExtrudedSurface>(chart.surface());
  const auto rule = even ? std::span<const Abscissa>(kQuadratic) : kQuartic;
  const Vec3 apex =
      patch.triangles.empty() ? Vec3::Zero() : points[patch.nodes[patch.triangles[0][0]].vertex];
  ChartSampler sampler(chart);
  std::vector<Vault> vaults;
  vaults.reserve(patch.triangles.size());
  double missing = 0;  // The volume under the surface, until that under the triangles is taken off.
  const auto* revolved = std::get_if<RevolvedSurface>(&chart.surface());
  // A revolution's columns are mostly alike. This has the triangle last sampled at each place in one.
  std::vector<std::uint32_t> models(revolved ? patch.column : 0, kNone);
  for (std::uint32_t t = 0; t < patch.triangles.size(); ++t) {
    const Triangle& nodes = patch.triangles[t];
    const Facet facet(patch, nodes, points);
    std::uint32_t* const model = models.empty() ? nullptr : &models[t % patch.column];
    const auto angle = model && *model != kNone
                           ? turn_onto(patch, patch.triangles[*model], nodes, first_inner)
                           : std::nullopt;
    vaults.push_back(angle ? turned_about(revolved->axis, *angle, vaults[*model])
                           : vault_over(facet, patch, nodes, rule, sampler));
    if (model && !angle) *model = t;
    missing += facet.volume_over(apex) + vaults.back().volume;
    if (!pulls.empty()) hand_to_corners(vaults.back().volume, facet, patch, nodes, first_inner, pulls);
  }
  move_inner_vertices(pulls, patch, apex, missing, points);
  double tilt = 0;
  for (std::size_t t = 0; t < vaults.size(); ++t) {
    const Facet facet(patch, patch.triangles[t], points);
    missing -= facet.volume_over(apex);
    tilt += vaults[t].tilt_of(facet);
  }
  return {.volume = std::abs(missing), .area = tilt, .gridded = true};
}

}  // namespace netbody::tessellation
