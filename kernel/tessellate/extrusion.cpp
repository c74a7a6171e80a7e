// Extrusions, plain and tapered.
#include "kernel/curve/sampling.h"
#include "kernel/tessellate/solids.h"
#include "kernel/tessellate/taper.h"

#include <algorithm>

namespace netbody::tessellation {
namespace {

/// Most of a model is made of these, so they do without the loft's checks for twist.
HalfEdgeMesh prism(const Outline& section, const Vec3& offset, const Faceting& faceting) {
  const std::uint32_t count = section.points.size();
  const std::uint32_t low = offset.z() > 0 ? 0 : count;
  const std::uint32_t high = count - low;
  const std::size_t triangles = 2 * (section.edges.size() + section.triangles.size());
  HalfEdgeMesh mesh;
  mesh.vertices.reserve(2 * count);
  mesh.triangles.reserve(triangles);
  mesh.surfaces.reserve(triangles);
  for (const Vec2& point : section.points) mesh.vertices.push_back(in_space(point));
  for (const Vec2& point : section.points) mesh.vertices.emplace_back(in_space(point) + offset);

  for (const auto& [a, b, c] : section.triangles) mesh.triangles.push_back({low + a, low + c, low + b});
  mesh.surfaces.resize(mesh.triangles.size(), 0);
  for (const auto& [a, b, c] : section.triangles) mesh.triangles.push_back({high + a, high + b, high + c});
  mesh.surfaces.resize(mesh.triangles.size(), 1);
  for (std::size_t i = 0; i < section.edges.size(); ++i) {
    const auto [a, b] = section.edges[i];
    mesh.triangles.push_back({low + a, low + b, high + b});
    mesh.triangles.push_back({low + a, high + b, high + a});
    mesh.surfaces.push_back(2 + section.surfaces[i]);
    mesh.surfaces.push_back(2 + section.surfaces[i]);
  }
  for (const auto& [label, segment] : section.curved) {
    SurfaceSource source{ExtrudedSurface{{*segment}, offset}};
    if (const auto* arc = std::get_if<Arc>(segment)) add_arc(source, *arc, *arc, faceting);
    mesh.set_surface(2 + label, true_surface(std::move(source), faceting));
  }
  if (section.repaired) return mesh::linked(std::move(mesh));
  mesh.twins = mesh::match_edges(mesh);
  mesh.shells = 1;
  return mesh;
}

/// The side of a straight taper at one edge: a plane between parallel edges, and a cone between circles that
/// lie one above the other and start at the same angle. Any other is twisted or askew.
TrueSurface tapered_surface(const Taper& taper, std::size_t edge, const Vec3& offset,
                            const Faceting& faceting) {
  const double tolerance = faceting.tolerance;
  const Curve low = taper.sections[0].curve_of(edge), high = taper.sections[1].curve_of(edge);
  if (std::holds_alternative<Polyline>(low[0]) && std::holds_alternative<Polyline>(high[0])) {
    const Vec3 a = end_of(low) - start_of(low), b = end_of(high) - start_of(high);
    if (a.cross(b).norm() <= tolerance * std::max(a.norm(), b.norm())) return {TrueSurface::Kind::Plane};
  }
  const Arc *from = std::get_if<Arc>(low.data()), *to = std::get_if<Arc>(high.data());
  if (!from || !to || !is_circular(*from, tolerance) || !is_circular(*to, tolerance) ||
      (to->centre + offset - from->centre).head<2>().norm() > tolerance ||
      std::abs(from->sweep - to->sweep) > kFullTurnSlack) {
    std::vector<TrueRing> rings;
    for (const double share : {0.0, 0.5, 1.0}) {
      rings.push_back({Eigen::Matrix3d::Identity(), share});
      rings.back().map.col(2) = share * offset;
    }
    return surface_between(taper, 0, edge, std::make_shared<const std::vector<TrueRing>>(rings), faceting);
  }
  SurfaceSource source{RevolvedSurface{{Polyline{{start_of(low), start_of(high) + offset}}}, from->centre}};
  add_arc(source, *from, *from, faceting);
  return true_surface(std::move(source), faceting);
}

}  // namespace

Tessellation extrude(const Extrusion& extrusion, std::size_t region, const Faceting& faceting) {
  require_in_range(extrusion.offset);
  if (extrusion.offset.norm() <= faceting.negligible())
    throw GeometryError("the extrusion has no depth", kNoSize);
  // Unlike a depth of 0, this is a solid whose direction is given in the wrong frame.
  if (std::abs(extrusion.offset.z()) <= faceting.negligible())
    throw GeometryError("the extrusion has no depth: its direction lies in the plane of its profile");
  ShapeNotes notes;
  if (extrusion.end_profile.empty()) {
    const Outline section = section_of(extrusion.profile[region], faceting, notes);
    faceting.budget.require_room(2 * (section.edges.size() + section.triangles.size()));
    return {prism(section, extrusion.offset, faceting), true, std::move(notes)};
  }
  const Taper taper = taper_between(extrusion.profile, extrusion.end_profile, region, faceting, notes);
  const int steps = steps_for_twist(taper.sections[0], taper.sections[1], faceting);
  return loft_taper(
      taper, steps, faceting, std::move(notes),
      [&](const Vec2& point, int step) -> Vec3 {
        return in_space(point) + extrusion.offset * (static_cast<double>(step) / steps);
      },
      [&](std::size_t, std::size_t edge) {
        return tapered_surface(taper, edge, extrusion.offset, faceting);
      });
}

}  // namespace netbody::tessellation
