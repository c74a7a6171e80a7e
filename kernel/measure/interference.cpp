#include "kernel/measure/interference.h"

#include <algorithm>
#include <numeric>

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
/// With more, trying the planes of a mesh takes longer than the search that it may spare.
constexpr std::size_t kFewTriangles = 48;

/// What matters of a mesh within a box. Where two meshes meet, most triangles lie wholly to one side of it.
struct MeshWithin {
  [[gnu::flatten]] MeshWithin(const Mesh& whole, const Box& box) : mesh(whole), near(whole.triangles.size()) {
    constexpr unsigned kAheadInX = 2;
    const std::vector<std::uint8_t> sides = mesh::sides_of(mesh.vertices, box);
    std::size_t count = 0;
    for (std::uint32_t i = 0; i < near.size(); ++i) {
      const Triangle& t = mesh.triangles[i];
      const unsigned beyond = sides[t[0]] & sides[t[1]] & sides[t[2]];
      if ((beyond & ~kAheadInX) != 0) continue;
      if (in_line.empty()) in_line.reserve(near.size() - i);
      in_line.push_back(t);
      near[count] = i;
      count += beyond == 0 ? 1 : 0;
    }
    near.resize(count);
  }

  /// For a point of the box.
  bool contains(const Vec3& point) const { return mesh::winding_number(mesh, in_line, point) > 0; }

  const Mesh& mesh;
  std::vector<std::uint32_t> near;  ///< The triangles that reach into the box.
  std::vector<Triangle> in_line;    ///< Those that a ray from there along x can meet.
};

[[gnu::flatten]] bool sample_inside(const MeshWithin& own, const MeshWithin& other, const Box& common,
                                    double tolerance) {
  const std::size_t step = own.near.size() / kSamples + 1;
  for (std::size_t i = 0; i < own.near.size(); ++i) {
    const Triangle& t = own.mesh.triangles[own.near[i]];
    const Vec3 behind = mesh::point_behind(own.mesh, t, probe_depth(tolerance));
    if (!common.contains(behind) || mesh::area_normal(own.mesh, t).isZero(0)) continue;
    if (other.contains(behind) && own.contains(behind)) return true;
    i += step - 1;
  }
  return false;
}

/// Whether no part of the solid is within the box. That is so for a frame and the box of its pane.
[[gnu::flatten]] bool keeps_out_of(const Mesh& solid, const Box& box) {
  const std::vector<std::uint8_t> sides = mesh::sides_of(solid.vertices, box);
  const auto is_beyond = [&](const Triangle& t) { return (sides[t[0]] & sides[t[1]] & sides[t[2]]) != 0; };
  return std::ranges::all_of(solid.triangles, is_beyond) && !mesh::contains(solid, box.center());
}

/// The same for a small solid, such as a pane that stands askew or a post under a rail. Those of its planes
/// that have all of it behind them enclose a convex region. If no triangle enters that, one point decides.
[[gnu::flatten]] bool keeps_out_of(const MeshWithin& solid, const Mesh& small, const Box& common,
                                   double tolerance) {
  std::vector<std::uint32_t> entering = solid.near;
  Vec3 tried = Vec3::Zero();
  for (auto face = small.triangles.begin(); face != small.triangles.end() && !entering.empty(); ++face) {
    const Vec3 normal = mesh::area_normal(small, *face).normalized(), corner = small.vertices[(*face)[0]];
    if (normal.isZero(0) || normal.dot(tried) > 1 - kRounding) continue;
    tried = normal;
    const auto height = [&](const Vec3& point) { return normal.dot(point - corner); };
    if (std::ranges::any_of(small.vertices, [&](const Vec3& own) { return height(own) > tolerance / 2; }))
      continue;
    std::erase_if(entering, [&](std::uint32_t t) {
      const auto at = [&](int k) { return height(solid.mesh.vertices[solid.mesh.triangles[t][k]]); };
      return std::min({at(0), at(1), at(2)}) >= -tolerance / 2;
    });
  }
  if (!entering.empty()) return false;
  const Vec3 middle = std::accumulate(small.vertices.begin(), small.vertices.end(), Vec3(Vec3::Zero())) /
                      static_cast<double>(small.vertices.size());
  return !common.contains(middle) || !solid.contains(middle);
}

/// Whether every triangle faces away from the middle of the mesh, and they go round it only once. Each ray
/// from there then meets one triangle. That is so for most small meshes, and far cheaper to show.
bool is_star_shaped(const Mesh& mesh, const Vec3& middle) {
  const auto faces_away = [&](const Triangle& t) {
    return mesh::area_normal(mesh, t).dot(mesh.vertices[t[0]] - middle) > 0;
  };
  return std::ranges::all_of(mesh.triangles, faces_away) &&
         mesh::winding_number(mesh, mesh.triangles, middle) == 1;
}

/// A face on a plane, a cylinder, a cone, a sphere or a ring cannot pass through itself.
bool may_fold(const TrueSurface& surface) {
  return surface.kind == TrueSurface::Kind::Other ||
         (surface.kind == TrueSurface::Kind::Torus && surface.radius <= surface.tube_radius);
}

}  // namespace

Verdict crosses_itself(const HalfEdgeMesh& mesh, double tolerance, WorkBudget& work) {
  const Vec3 middle = bounds_of(mesh.vertices).center();
  if (is_star_shaped(mesh, middle)) return Verdict::No;
  // Where nearly each triangle is a face of its own, sheets rule out far more pairs than faces do.
  const bool by_sheets = mesh.triangles.size() > kManyTriangles &&
                         4 * std::size_t{mesh::next_label(mesh)} > 3 * mesh.triangles.size();
  const auto folds = [&](std::uint32_t label) {
    const auto curved = mesh.curved.find(label);
    return curved != mesh.curved.end() && may_fold(curved->second);
  };
  std::vector<std::uint32_t> all(mesh.triangles.size());
  std::iota(all.begin(), all.end(), 0);
  CrossingSearch search(mesh, all, middle, tolerance, folds,
                        by_sheets ? sheets_of(mesh, facings_of(mesh), work) : std::vector<std::uint32_t>());
  return search.against(search, work);
}

Verdict overlap(const BoxedMesh& first, const BoxedMesh& second, double tolerance, WorkBudget& work) {
  const Box common = first.box.intersection(second.box);
  if (common.sizes().minCoeff() <= tolerance) return Verdict::No;
  work.spend(2 * (first.mesh.triangles.size() + second.mesh.triangles.size()));
  // Most items only touch. The cheaper ways to show that come first.
  const Mesh& larger = first.box.volume() > second.box.volume() ? first.mesh : second.mesh;
  if (keeps_out_of(larger, inflated(common, -tolerance / 2))) return Verdict::No;
  const bool first_is_plainer = first.mesh.triangles.size() < second.mesh.triangles.size();
  const Mesh& plainer = first_is_plainer ? first.mesh : second.mesh;
  const MeshWithin own(first_is_plainer ? second.mesh : first.mesh, common);
  if (plainer.triangles.size() <= kFewTriangles && keeps_out_of(own, plainer, common, tolerance))
    return Verdict::No;

  const MeshWithin other(plainer, common);
  if (sample_inside(own, other, common, tolerance) || sample_inside(other, own, common, tolerance))
    return Verdict::Yes;
  if (own.near.empty() || other.near.empty()) return Verdict::No;
  // The same label means nothing between two meshes.
  const auto any = [](std::uint32_t) { return true; };
  CrossingSearch a(own.mesh, own.near, common.center(), tolerance, any),
      b(other.mesh, other.near, common.center(), tolerance, any);
  return a.against(b, work);
}

}  // namespace netbody::measure
