#include "kernel/repair/surfaces.h"

#include "kernel/mesh/box_tree.h"
#include "kernel/mesh/components.h"
#include "kernel/mesh/weld.h"

namespace netbody::repair {
namespace {

/// All in one mesh, with labels that keep apart. Its edges are not matched.
HalfEdgeMesh gathered(std::span<const HalfEdgeMesh* const> surfaces) {
  HalfEdgeMesh all;
  std::uint32_t label = 0;
  for (const HalfEdgeMesh* one : surfaces) {
    const std::uint32_t base = all.vertices.size();
    all.vertices.insert(all.vertices.end(), one->vertices.begin(), one->vertices.end());
    for (const auto& [a, b, c] : one->triangles) all.triangles.push_back({base + a, base + b, base + c});
    for (const std::uint32_t own : one->surfaces) all.surfaces.push_back(label + own);
    const std::uint32_t count = mesh::next_label(*one);
    for (const auto& [own, surface] : one->curved) {
      if (own < count) all.curved.emplace(label + own, surface);
    }
    label += count;
  }
  return all;
}

Tessellation assembled(HalfEdgeMesh soup, const Faceting& faceting) {
  auto curved = std::move(soup.curved);
  curved.erase(curved.lower_bound(mesh::next_label(soup)), curved.end());
  mesh::weld(soup, 0);
  Tessellation result = assemble(std::move(soup), {}, faceting);
  result.mesh.curved = std::move(curved);
  return result;
}

struct Fragment {
  Box box;
  Vec3 normal = Vec3::Zero();  ///< That of its largest triangle.
  bool open = false;           ///< Whether it has an edge that no other triangle has.
  bool flat = true;

  bool is_sheet() const { return open && flat; }
};

std::vector<Fragment> patches_of(const HalfEdgeMesh& mesh, const mesh::Components& parts, double tolerance) {
  std::vector<Fragment> patches(parts.first.size());
  for (std::uint32_t t = 0; t < mesh.triangles.size(); ++t) {
    Fragment& patch = patches[parts.of_triangle[t]];
    patch.box.extend(mesh::box_of(mesh, mesh.triangles[t]));
    const Vec3 normal = mesh::area_normal(mesh, mesh.triangles[t]);
    if (normal.squaredNorm() > patch.normal.squaredNorm()) patch.normal = normal;
    for (std::uint32_t h = 3 * t; h < 3 * t + 3; ++h) patch.open |= mesh.twins[h] == h;
  }
  for (Fragment& patch : patches) patch.normal.normalize();
  for (std::uint32_t t = 0; t < mesh.triangles.size(); ++t) {
    Fragment& patch = patches[parts.of_triangle[t]];
    const Vec3& origin = mesh.vertices[mesh.triangles[parts.first[parts.of_triangle[t]]][0]];
    for (const std::uint32_t vertex : mesh.triangles[t])
      patch.flat &= std::abs(patch.normal.dot(mesh.vertices[vertex] - origin)) <= tolerance;
  }
  return patches;
}

/// Whether two sheets come near each other at an angle, as the sides of a solid with wide cracks do.
bool may_be_sides(std::span<const Fragment> patches, double tolerance) {
  constexpr double kNear = 0.01;  // Of a sheet's size.
  std::vector<Box> boxes;
  for (const Fragment& patch : patches)
    boxes.push_back(patch.is_sheet() ? inflated(patch.box, kNear * patch.box.diagonal().norm()) : Box());
  std::size_t tries = 64 * patches.size();  // Sheets that all crowd together are not told apart either.
  return mesh::any_box_pair(boxes, boxes, [&](std::uint32_t i, std::uint32_t j) {
    const double size = std::min(boxes[i].diagonal().norm(), boxes[j].diagonal().norm());
    return --tries == 0 || patches[i].normal.cross(patches[j].normal).norm() * size > probe_depth(tolerance);
  });
}

}  // namespace

std::optional<SortedSurfaces> sort_surfaces(std::span<const HalfEdgeMesh* const> surfaces,
                                            const Faceting& faceting) {
  Tessellation joined =
      surfaces.size() == 1 ? Tessellation{*surfaces[0], false} : assembled(gathered(surfaces), faceting);
  if (joined.closed) return SortedSurfaces{std::move(joined)};

  HalfEdgeMesh& rest = joined.mesh;
  rest.twins = mesh::match_edges(rest);
  const mesh::Components parts(rest, rest.twins);
  const std::vector<Fragment> patches = patches_of(rest, parts, faceting.tolerance);
  if (std::ranges::none_of(patches, &Fragment::is_sheet) || may_be_sides(patches, faceting.tolerance))
    return std::nullopt;
  const auto in_sheet = [&](std::size_t t) { return patches[parts.of_triangle[t]].is_sheet(); };
  SortedSurfaces sorted{.sheets = rest};
  mesh::erase_triangles(sorted.sheets, std::not_fn(in_sheet));
  mesh::drop_unused_vertices(sorted.sheets);
  mesh::erase_triangles(rest, in_sheet);
  if (rest.triangles.empty()) return sorted;

  sorted.solid = assembled(std::move(rest), faceting);
  if (!sorted.solid->closed) return std::nullopt;
  for (const NoteKind& kind : joined.notes) note(sorted.solid->notes, kind);
  return sorted;
}

}  // namespace netbody::repair
