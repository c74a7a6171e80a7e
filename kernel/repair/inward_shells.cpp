#include <numeric>

#include "kernel/core/sort.h"
#include "kernel/mesh/box_tree.h"
#include "kernel/mesh/containment.h"
#include "kernel/repair/rules.h"

namespace netbody::repair {
namespace {

/// False if no shell lies in the box of one that faces the other way. Only a few shells are tried in pairs.
bool may_have_cavity(std::span<const mesh::Extent> sizes, const auto& may_hold) {
  constexpr std::size_t kFewShells = 64;
  if (sizes.size() > kFewShells) return true;
  for (std::uint32_t outer = 0; outer < sizes.size(); ++outer) {
    for (std::uint32_t inner = 0; inner < sizes.size(); ++inner) {
      if (sizes[outer].volume * sizes[inner].volume < 0 && may_hold(outer, inner)) return true;
    }
  }
  return false;
}

/// For each shell, whether it faces against the smallest shell that holds it, and that one is solid.
std::vector<bool> find_cavities(const Mesh& mesh, const mesh::Components& shells,
                                std::span<const mesh::Extent> sizes, const Faceting& faceting) {
  const double tolerance = faceting.tolerance;
  std::vector<Box> boxes(mesh.triangles.size()), bounds(sizes.size());
  for (std::uint32_t t = 0; t < mesh.triangles.size(); ++t)
    bounds[shells.of_triangle[t]].extend(boxes[t] = mesh::box_of(mesh, mesh.triangles[t]));
  const auto size = [&](std::uint32_t shell) { return std::abs(sizes[shell].volume); };
  const auto may_hold = [&](std::uint32_t outer, std::uint32_t inner) {
    return size(outer) > size(inner) && inflated(bounds[outer], tolerance).contains(bounds[inner]);
  };
  std::vector<bool> cavity(sizes.size());
  if (!may_have_cavity(sizes, may_hold)) return cavity;

  std::vector<std::uint32_t> widest = shells.first;
  const auto area = [&](std::uint32_t t) { return mesh::area_normal(mesh, mesh.triangles[t]).norm(); };
  for (std::uint32_t t = 0; t < mesh.triangles.size(); ++t) {
    if (std::uint32_t& own = widest[shells.of_triangle[t]]; area(t) > area(own)) own = t;
  }
  mesh::BoxTree tree(boxes);
  const Vec3 ray = bounds_of(mesh.vertices).sizes().x() * Vec3::UnitX();

  std::vector<std::uint32_t> largest_first(sizes.size());
  std::iota(largest_first.begin(), largest_first.end(), 0);
  compact_sort(largest_first, {}, [&](std::uint32_t shell) { return std::pair(-size(shell), shell); });
  for (const std::uint32_t shell : largest_first) {
    if (size(shell) == 0) break;
    const double depth = probe_depth(thin_body_tolerance(tolerance, sizes[shell].thickness()));
    const Vec3 inside =
        mesh::point_behind(mesh, mesh.triangles[widest[shell]], std::copysign(depth, sizes[shell].volume));
    std::map<std::pair<double, std::uint32_t>, int> windings;  // Of the larger shells, the smallest first.
    for (const std::uint32_t t : tree.near(inside, inside + ray, tolerance, faceting.budget)) {
      const std::uint32_t other = shells.of_triangle[t];
      if (may_hold(other, shell))
        windings[{size(other), other}] += mesh::ray_crossing(mesh, mesh.triangles[t], inside);
    }
    const auto holder = std::ranges::find_if(windings, [](const auto& entry) { return entry.second != 0; });
    if (holder == windings.end()) continue;
    const std::uint32_t parent = holder->first.second;
    cavity[shell] = !cavity[parent] && sizes[parent].volume * sizes[shell].volume < 0;
  }
  return cavity;
}

}  // namespace

void turn_inward_shells(HalfEdgeMesh& mesh, const mesh::Components& shells,
                        std::span<const mesh::Extent> sizes, const Faceting& faceting, ShapeNotes& notes) {
  const auto [least, most] = std::ranges::minmax(sizes, {}, &mesh::Extent::volume);
  if (least.volume >= 0) return;
  const std::vector<bool> cavity =
      most.volume > 0 ? find_cavities(mesh, shells, sizes, faceting) : std::vector<bool>(sizes.size());
  std::vector<std::uint8_t> turns(mesh.triangles.size());
  std::ranges::transform(shells.of_triangle, turns.begin(),
                         [&](std::uint32_t shell) { return cavity[shell] != (sizes[shell].volume < 0); });
  if (std::ranges::count(turns, 1) != 0) note(notes, kTurnedShell);
  mesh::turn_triangles(mesh, turns);
}

}  // namespace netbody::repair
