#include "kernel/measure/interference.h"

#include <algorithm>

#include "kernel/core/tolerance.h"
#include "kernel/measure/crossing_search.h"
#include "kernel/measure/sheets.h"
#include "kernel/mesh/containment.h"

namespace netbody::measure {
namespace {

/// Points of one mesh that are tried inside the other.
constexpr std::size_t kSamples = 6;
/// With fewer, the sheets of a mesh are too small to be worth finding.
constexpr std::size_t kManyTriangles = 1000;

[[gnu::flatten]] bool sample_inside(const Mesh& own, const Mesh& other, const Box& common, double tolerance) {
  std::vector<const Triangle*> near;
  const std::vector<std::uint8_t> sides = mesh::sides_of(own.vertices, common);
  for (const Triangle& t : own.triangles) {
    if ((sides[t[0]] & sides[t[1]] & sides[t[2]]) == 0) near.push_back(&t);
  }
  const std::size_t step = near.size() / kSamples + 1;
  for (std::size_t i = 0; i < near.size(); ++i) {
    const Vec3 behind = mesh::point_behind(own, *near[i], probe_depth(tolerance));
    if (mesh::area_normal(own, *near[i]).isZero(0) || !common.contains(behind)) continue;
    if (mesh::contains(other, behind) && mesh::contains(own, behind)) return true;
    i += step - 1;
  }
  return false;
}

/// Whether every triangle faces away from the middle of the mesh, and they go round it only once. Each ray
/// from there then meets one triangle. That is so for most small meshes, and far cheaper to show.
bool is_star_shaped(const Mesh& mesh) {
  const Box box = bounds_of(mesh.vertices);
  const Vec3 middle = box.center();
  const auto faces_away = [&](const Triangle& t) {
    return mesh::area_normal(mesh, t).dot(mesh.vertices[t[0]] - middle) > 0;
  };
  if (!std::ranges::all_of(mesh.triangles, faces_away)) return false;
  int winding = 0;
  for (const Triangle& t : mesh.triangles) winding += mesh::ray_crossing(mesh, t, middle);
  return winding == 1;
}

/// A face on a plane, a cylinder, a cone, a sphere or a ring cannot pass through itself.
bool may_fold(const TrueSurface& surface) {
  return surface.kind == TrueSurface::Kind::Other ||
         (surface.kind == TrueSurface::Kind::Torus && surface.radius <= surface.tube_radius);
}

}  // namespace

Verdict crosses_itself(const HalfEdgeMesh& mesh, double tolerance, WorkBudget& work) {
  if (is_star_shaped(mesh)) return Verdict::No;
  // Where nearly each triangle is a face of its own, sheets rule out far more pairs than faces do.
  const bool by_sheets = mesh.triangles.size() > kManyTriangles &&
                         4 * std::size_t{mesh::next_label(mesh)} > 3 * mesh.triangles.size();
  const auto folds = [&](std::uint32_t label) {
    const auto curved = mesh.curved.find(label);
    return curved != mesh.curved.end() && may_fold(curved->second);
  };
  CrossingSearch search(mesh, bounds_of(mesh.vertices), tolerance, folds,
                        by_sheets ? sheets_of(mesh, facings_of(mesh), work) : std::vector<std::uint32_t>());
  return search.against(search, work);
}

Verdict overlap(const Mesh& first, const Mesh& second, double tolerance, WorkBudget& work) {
  const Box common = bounds_of(first.vertices).intersection(bounds_of(second.vertices));
  if (common.sizes().minCoeff() <= tolerance) return Verdict::No;
  work.spend(2 * (first.triangles.size() + second.triangles.size()));
  if (sample_inside(first, second, common, tolerance) || sample_inside(second, first, common, tolerance))
    return Verdict::Yes;
  // The same label means nothing between two meshes.
  const auto any = [](std::uint32_t) { return true; };
  CrossingSearch a(first, common, tolerance, any), b(second, common, tolerance, any);
  return a.against(b, work);
}

}  // namespace netbody::measure
