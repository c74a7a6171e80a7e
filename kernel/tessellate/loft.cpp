#include "kernel/tessellate/loft.h"

#include "kernel/mesh/weld.h"

#include <algorithm>

namespace netbody::tessellation {

int parts_for_twist(const Vec3& a, const Vec3& b, const Faceting& faceting) {
  const double turn = faceting.step / 2;
  // Most faces are flat, and need no arctangent.
  if (a.dot(b) >= 0 && a.cross(b).norm() <= turn * a.dot(b)) return 1;
  return std::max(1, static_cast<int>(std::ceil(std::atan2(a.cross(b).norm(), a.dot(b)) / turn)));
}

Loft::Loft(const Outline& outline, std::size_t rings, const Faceting& faceting)
    : outline_(outline), faceting_(faceting) {
  const std::size_t triangles = 2 * (rings - 1) * outline.edges.size() + 2 * outline.triangles.size();
  faceting.budget.require_room(triangles);
  mesh_.vertices.reserve(rings * outline.points.size());
  mesh_.triangles.reserve(triangles + 2 * outline.edges.size());
  mesh_.surfaces.reserve(triangles + 2 * outline.edges.size());
}

[[gnu::flatten]] int Loft::strips_for(const polygon::DirectedEdge& edge, std::size_t gaps) const {
  int strips = 1;
  for (std::size_t ring = 0; ring < gaps; ++ring) {
    const Vec3* here = &mesh_.vertices[ring * outline_.points.size()];
    const Vec3* next = &mesh_.vertices[(ring + 1) % pieces_.size() * outline_.points.size()];
    const Vec3 across = (here[edge[1]] - here[edge[0]]) + (next[edge[1]] - next[edge[0]]);
    const Vec3 left = across.cross(next[edge[0]] - here[edge[0]]);
    const Vec3 right = across.cross(next[edge[1]] - here[edge[1]]);
    // Opposite normals are those of a flat face that folds over, which no strip would mend.
    strips = std::max(strips, parts_for_twist(left, left.dot(right) < 0 ? Vec3(-right) : right, faceting_));
    if (!(left.dot(right) > 0)) continue;
    const Vec3 skew = (next[edge[1]] - next[edge[0]]) - (here[edge[1]] - here[edge[0]]);
    const double warp = std::abs((left + right).normalized().dot(skew));
    strips = std::max(strips, static_cast<int>(std::ceil(cells_for_warp(warp, faceting_))));
  }
  return strips;
}

void Loft::add_sides(bool endless, const std::function<TrueSurface(std::size_t, std::size_t)>& surface_of) {
  const std::size_t rings = pieces_.size();
  const std::size_t gaps = endless ? rings : rings - 1;
  const std::uint32_t width = outline_.points.size();
  const std::uint32_t surfaces = *std::ranges::max_element(outline_.surfaces) + 1;
  // A line of vertices, one for each ring.
  struct Column {
    std::uint32_t first;
    std::uint32_t stride;
    std::uint32_t operator[](std::size_t ring) const { return first + ring * stride; }
  };
  for (std::size_t i = 0; i < outline_.edges.size(); ++i) {
    for (std::size_t ring = 0; ring < gaps && (i == 0 || outline_.surfaces[i] != outline_.surfaces[i - 1]);
         ++ring) {
      if (ring == 0 || pieces_[ring] != pieces_[ring - 1])
        mesh_.set_surface(pieces_[ring] * surfaces + outline_.surfaces[i], surface_of(ring, i));
    }
    const Column start{outline_.edges[i][0], width};
    const Column end{outline_.edges[i][1], width};
    const int strips = strips_for(outline_.edges[i], gaps);
    faceting_.budget.require_room(mesh_.triangles.size() + 2 * gaps * strips);
    faceting_.budget.pay(4 * gaps * strips);
    needs_assembly_ = needs_assembly_ || strips > 1;
    Column left = start;
    for (int strip = 1; strip <= strips; ++strip) {
      const Column right =
          strip == strips ? end : Column{static_cast<std::uint32_t>(mesh_.vertices.size()), 1};
      for (std::size_t ring = 0; strip < strips && ring < rings; ++ring) {
        const Vec3 from = mesh_.vertices[start[ring]];
        const Vec3 along = mesh_.vertices[end[ring]] - from;
        mesh_.vertices.emplace_back(from + along * strip / strips);
      }
      for (std::size_t ring = 0; ring < gaps; ++ring) {
        const std::size_t next = ring + 1 < rings ? ring + 1 : 0;
        add_quad({left[ring], right[ring], right[next], left[next]},
                 pieces_[ring] * surfaces + outline_.surfaces[i]);
      }
      left = right;
    }
  }
  faceting_.budget.require_room(mesh_.triangles.size());
  next_surface_ = (pieces_.back() + 1) * surfaces;
}

void Loft::add_quad(const std::array<std::uint32_t, 4>& corners, std::uint32_t surface) {
  const auto [a, b, c, d] = corners;
  const std::vector<Vec3>& at = mesh_.vertices;
  const Vec3 normal = (at[c] - at[a]).cross(at[d] - at[b]);
  const double warp = normal.dot(at[b] - at[a]);
  if (warp * warp <= faceting_.negligible() * faceting_.negligible() * normal.squaredNorm()) {
    mesh_.triangles.push_back({a, b, c});
    mesh_.triangles.push_back({a, c, d});
  } else {
    // Either diagonal would add or take a tetrahedron; four triangles keep the twisted face's volume.
    const std::uint32_t centre = at.size();
    const Vec3 position = (at[a] + at[b] + at[c] + at[d]) / 4;
    mesh_.vertices.push_back(position);
    for (int i = 0; i < 4; ++i) mesh_.triangles.push_back({corners[i], corners[(i + 1) % 4], centre});
  }
  mesh_.surfaces.resize(mesh_.triangles.size(), surface);
}

void Loft::add_cap(bool last) {
  add_triangles(outline_, last ? (pieces_.size() - 1) * outline_.points.size() : 0, last);
}

void Loft::add_triangles(const Outline& cap, std::uint32_t first_vertex, bool last) {
  for (const auto& [a, b, c] : cap.triangles) {
    mesh_.triangles.push_back(
        {first_vertex + a, first_vertex + (last ? b : c), first_vertex + (last ? c : b)});
  }
  mesh_.surfaces.resize(mesh_.triangles.size(), next_surface_++);
}

Tessellation Loft::finish(ShapeNotes notes) && {
  if (!needs_assembly_) return {mesh::linked(std::move(mesh_)), true, std::move(notes)};
  // What assembly repairs here is the loft's own doing, and no fault of the input.
  mesh::weld(mesh_, 0);
  auto curved = std::move(mesh_.curved);
  Tessellation solid = repair::assemble(std::move(mesh_), {}, faceting_);
  solid.mesh.curved = std::move(curved);
  if (!solid.closed) throw GeometryError("the swept shape encloses no solid");
  solid.notes = std::move(notes);
  return solid;
}

}  // namespace netbody::tessellation
