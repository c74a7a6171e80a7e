#include "kernel/boolean/rounding/skins.h"
#include "kernel/core/sort.h"
#include "kernel/mesh/box_tree.h"
#include "kernel/mesh/disjoint_sets.h"

namespace netbody::boolean {
namespace {

/// Whether, in a plane with the given normal, no edge of `own` has all of `other` outside it or nearly so.
bool reaches_past_all_edges(const Mesh& mesh, const Triangle& own, const Triangle& other, const Vec3& normal,
                            double margin) {
  for (int k = 0; k < 3; ++k) {
    const Vec3& from = mesh.vertices[own[k]];
    const Vec3 inward = normal.cross(mesh.vertices[own[(k + 1) % 3]] - from);
    const double least = margin * inward.norm();
    if (std::ranges::none_of(other,
                             [&](std::uint32_t v) { return inward.dot(mesh.vertices[v] - from) > least; }))
      return false;
  }
  return true;
}

/// Whether all of a triangle lies in the plane of another, which has the given normal.
bool lies_level_with(const Mesh& mesh, const Triangle& own, const Triangle& other, const Vec3& normal,
                     double margin) {
  return std::ranges::all_of(own, [&](std::uint32_t v) {
    return std::abs(normal.dot(mesh.vertices[v] - mesh.vertices[other[0]])) <= margin;
  });
}

}  // namespace

std::vector<PlaneId> runs_of_like_planes(std::span<const PlaneId> plane_of,
                                         std::span<const ExactStore::Plane> planes) {
  std::vector<PlaneId> runs(planes.size(), kNone);
  std::vector<std::pair<double, PlaneId>> keys;
  std::vector<bool> listed(planes.size());
  for (const PlaneId plane : plane_of) {
    if (plane == kNone || listed[plane]) continue;
    listed[plane] = true;
    keys.emplace_back(PlaneIndex::key_of(planes[plane].normal, planes[plane].offset), plane);
  }
  sort_by_number(keys, &std::pair<double, PlaneId>::first);
  for (std::size_t i = 1; i < keys.size(); ++i) {
    const auto [key, plane] = keys[i];
    const auto [last_key, last] = keys[i - 1];
    if (key - last_key > PlaneIndex::margin_of(planes[plane].offset)) continue;
    if (runs[last] == kNone) runs[last] = last;
    runs[plane] = runs[last];
  }
  return runs;
}

std::vector<Skin> find_skins(const Mesh& mesh, std::span<const PlaneId> plane_of,
                             std::span<const ExactStore::Plane> planes, std::span<const PlaneId> runs) {
  struct Candidate {
    PlaneId run;
    bool faces_along;  ///< The normal of the run's first plane.
    std::uint32_t triangle;
    Vec3 normal;  ///< Outward. That of its exact plane, which is good for a sliver too.
  };
  std::vector<Candidate> candidates;
  for (std::uint32_t t = 0; t < plane_of.size(); ++t) {
    if (plane_of[t] == kNone || runs[plane_of[t]] == kNone) continue;
    Vec3 normal = planes[plane_of[t]].normal;
    if (normal.dot(mesh::area_normal(mesh, mesh.triangles[t])) < 0) normal = -normal;
    const PlaneId run = runs[plane_of[t]];
    candidates.push_back({run, normal.dot(planes[run].normal) > 0, t, normal});
  }
  compact_sort(candidates, {},
               [](const Candidate& one) { return std::tuple(one.run, one.faces_along, one.triangle); });

  mesh::DisjointSets joined(candidates.size());
  std::vector<bool> overlaps(candidates.size());
  const auto join_if_overlapping = [&](std::size_t i, std::size_t j) {
    const Triangle &a = mesh.triangles[candidates[i].triangle], &b = mesh.triangles[candidates[j].triangle];
    const Vec3 &of_a = candidates[i].normal, &of_b = candidates[j].normal;
    const double margin = std::max(resolution_at(mesh.vertices, a), resolution_at(mesh.vertices, b));
    if (!reaches_past_all_edges(mesh, a, b, of_a, margin) ||
        !reaches_past_all_edges(mesh, b, a, of_b, margin))
      return;
    if (!lies_level_with(mesh, a, b, of_b, margin) && !lies_level_with(mesh, b, a, of_a, margin)) return;
    joined.union_set(i, j);
    overlaps[i] = overlaps[j] = true;
  };
  std::array<std::vector<Box>, 2> sides;
  for (std::size_t first = 0, last = 0; first < candidates.size(); first = last) {
    while (last < candidates.size() && candidates[last].run == candidates[first].run) ++last;
    if (candidates[first].faces_along == candidates[last - 1].faces_along) continue;
    sides[0].clear(), sides[1].clear();
    for (const Candidate& one : std::span(candidates).subspan(first, last - first)) {
      const Triangle& triangle = mesh.triangles[one.triangle];
      sides[one.faces_along].push_back(
          inflated(mesh::box_of(mesh, triangle), resolution_at(mesh.vertices, triangle)));
    }
    mesh::any_box_pair(sides[0], sides[1], [&](std::uint32_t i, std::uint32_t j) {
      return join_if_overlapping(first + i, first + sides[0].size() + j), false;
    });
  }

  std::vector<Skin> skins;
  mesh::Compaction numbers;
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    if (!overlaps[i]) continue;
    const std::uint32_t skin = numbers.number(joined.find_set(i));
    if (skin == skins.size()) skins.push_back({planes[plane_of[candidates[i].triangle]].nearest_axis()});
    skins[skin].triangles.push_back(candidates[i].triangle);
  }
  return skins;
}

}  // namespace netbody::boolean
