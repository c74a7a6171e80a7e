// Extrusions, plain and tapered.
#include "kernel/curve/sampling.h"
#include "kernel/tessellate/solids.h"
#include "kernel/tessellate/taper.h"

#include <algorithm>

namespace netbody::tessellation {
namespace {

/// Whether each triangle follows the last round the first point, as those of a convex section do.
bool is_fan(std::span<const Triangle> triangles) {
  for (std::uint32_t t = 0; t < triangles.size(); ++t) {
    const auto [a, b, c] = triangles[t];
    if (a != 0 || b != t + 1 || c != t + 2) return false;
  }
  return true;
}

/// The twins of prism(), for a section whose loops keep apart, so that edge i starts at point i. Only the
/// diagonals of one cap have to be matched.
std::vector<std::uint32_t> prism_twins(const Outline& section) {
  const std::uint32_t cap = section.triangles.size(), top = 3 * cap, sides = 2 * top;
  std::vector<std::uint32_t> twins(sides + 6 * section.edges.size());
  const auto link = [&](std::uint32_t a, std::uint32_t b) { twins[a] = b, twins[b] = a; };
  // Each takes the side of a triangle by the corner at which it starts. The bottom cap is turned over.
  const auto link_rim = [&](std::uint32_t t, std::uint32_t corner) {
    const std::uint32_t side = sides + 6 * section.triangles[t][corner];
    link(top + 3 * t + corner, side + 4);
    link(3 * t + 2 - corner, side);
  };
  const auto link_diagonal = [&](std::uint32_t t, std::uint32_t corner, std::uint32_t other,
                                 std::uint32_t its_corner) {
    link(top + 3 * t + corner, top + 3 * other + its_corner);
    link(3 * t + 2 - corner, 3 * other + 2 - its_corner);
  };
  if (is_fan(section.triangles)) {
    link_rim(0, 0), link_rim(0, 1), link_rim(cap - 1, 2);
    for (std::uint32_t t = 1; t < cap; ++t) link_diagonal(t, 0, t - 1, 2), link_rim(t, 1);
  } else {
    const std::vector<std::uint32_t> matched = mesh::match_edges(section.triangles, section.points.size());
    for (std::uint32_t h = 0; h < top; ++h) {
      const std::uint32_t twin = matched[h];
      twin == h ? link_rim(h / 3, h % 3) : link_diagonal(h / 3, h % 3, twin / 3, twin % 3);
    }
  }
  for (const auto& [a, b] : section.edges) {
    link(sides + 6 * a + 2, sides + 6 * a + 3);
    link(sides + 6 * a + 1, sides + 6 * b + 5);
  }
  return twins;
}

/// Most of a model is made of these, so they do without the loft's checks for twist.
HalfEdgeMesh prism(const Outline& section, const Vec3& offset, const Faceting& faceting) {
  const std::uint32_t count = section.points.size();
  const std::uint32_t low = offset.z() > 0 ? 0 : count;
  const std::uint32_t high = count - low;
  const std::size_t cap = section.triangles.size();
  HalfEdgeMesh mesh;
  mesh.vertices = std::vector<Vec3>(2 * count);
  mesh.surfaces = std::vector<std::uint32_t>(2 * (cap + section.edges.size()));
  mesh.triangles = std::vector<Triangle>(mesh.surfaces.size());
  for (std::uint32_t i = 0; i < count; ++i) {
    mesh.vertices[i] = in_space(section.points[i]);
    mesh.vertices[count + i] = in_space(section.points[i]) + offset;
  }
  for (std::size_t t = 0; t < cap; ++t) {
    const auto [a, b, c] = section.triangles[t];
    mesh.triangles[t] = {low + a, low + c, low + b};
    mesh.triangles[cap + t] = {high + a, high + b, high + c};
    mesh.surfaces[cap + t] = 1;
  }
  for (std::size_t i = 0, t = 2 * cap; i < section.edges.size(); ++i, t += 2) {
    const auto [a, b] = section.edges[i];
    mesh.triangles[t] = {low + a, low + b, high + b};
    mesh.triangles[t + 1] = {low + a, high + b, high + a};
    mesh.surfaces[t] = mesh.surfaces[t + 1] = 2 + section.surfaces[i];
  }
  for (const auto& [label, segment] : section.curved) {
    SurfaceSource source{ExtrudedSurface{{*segment}, offset}};
    if (const auto* arc = std::get_if<Arc>(segment)) add_arc(source, *arc, *arc, faceting);
    mesh.set_surface(2 + label, true_surface(std::move(source), faceting));
  }
  if (section.repaired) return mesh::linked(std::move(mesh));
  mesh.twins = prism_twins(section);
  mesh.shells = 1;
  // One for each hole: a polygon takes 2 triangles fewer than it has points, and 2 more for each hole.
  mesh.genus = static_cast<int>((cap + 2 - count) / 2);
  return mesh;
}

/// That of prism(), from a quarter as many terms as it has triangles.
mesh::Extent extent_of_prism(const Outline& section, const Vec3& offset) {
  const Vec2 origin = section.points[0], slant = offset.head<2>();
  double caps = 0, sides = 0;
  for (const auto& [a, b] : section.edges) {
    const Vec2 edge = section.points[b] - section.points[a];
    const double aside = cross(edge, slant);
    caps += cross(section.points[a] - origin, edge);
    sides += std::sqrt(edge.squaredNorm() * offset.z() * offset.z() + aside * aside);
  }
  return {caps / 2 * std::abs(offset.z()), caps + sides};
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
    return {.mesh = prism(section, extrusion.offset, faceting),
            .notes = std::move(notes),
            .extent =
                section.repaired ? std::nullopt : std::optional(extent_of_prism(section, extrusion.offset))};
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
