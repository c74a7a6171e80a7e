#include "kernel/boolean/rounding/rounding.h"

#include "kernel/boolean/rounding/skins.h"
#include "kernel/core/tolerance.h"
#include "kernel/mesh/weld.h"

namespace netbody::boolean {
namespace {

/// Whether the triangle is no higher over its longest side than doubles can resolve.
bool is_sliver(std::span<const Vec3> vertices, const Triangle& triangle) {
  const Vec3 &a = vertices[triangle[0]], &b = vertices[triangle[1]], &c = vertices[triangle[2]];
  const double resolution = resolution_at(vertices, triangle);
  const double longest = std::max({(b - a).squaredNorm(), (c - b).squaredNorm(), (a - c).squaredNorm()});
  return (b - a).cross(c - a).squaredNorm() <= resolution * resolution * longest;
}

void remove_sliver(TriangleSum& sum, const Triangle corners) {
  const auto length = [&](int k) {
    return (sum.vertices()[corners[(k + 1) % 3]] - sum.vertices()[corners[k]]).norm();
  };
  const int shortest = std::ranges::min({0, 1, 2}, {}, length),
            longest = std::ranges::max({0, 1, 2}, {}, length);
  // A split that came too near the end of its side would only leave another sliver.
  if (length(shortest) <= kMergeReach * resolution_at(sum.vertices(), corners))
    return sum.merge(corners[shortest], corners[(shortest + 1) % 3]);
  sum.split(corners[longest], corners[(longest + 1) % 3], corners[(longest + 2) % 3]);
}

/// Whether the triangles at a vertex keep to their planes, and keep an area, if it moves onto another.
bool can_move(const TriangleSum& sum, const TriangleSum::Terms& around, std::uint32_t from,
              std::uint32_t to) {
  const std::span<const Vec3> at = sum.vertices();
  double area_before = 0, area_after = 0;
  for (const std::uint32_t term : around) {
    Triangle corners = sum.terms()[term].corners;
    std::ranges::rotate(corners, std::ranges::find(corners, from));
    const auto normal_from = [&](std::uint32_t v) -> Vec3 {
      return (at[corners[1]] - at[v]).cross(at[corners[2]] - at[v]);
    };
    const Vec3 before = normal_from(from), after = normal_from(to);
    area_before += before.norm();
    if (corners[1] == to || corners[2] == to) continue;
    area_after += after.norm();
    // Of the two planes, that of the larger triangle is the better known.
    const double volume = before.dot(at[to] - at[from]), resolution = resolution_at(at, corners);
    if (volume * volume > resolution * resolution * std::max(before.squaredNorm(), after.squaredNorm()) ||
        before.dot(after) <= 0 || is_sliver(at, {to, corners[1], corners[2]}))
      return false;
  }
  // Rounding may have turned a narrow triangle over. Then its own normal does not show that it would fold.
  return area_after <= (1 + kRounding) * area_before;
}

void remove_if_bend(TriangleSum& sum, std::uint32_t vertex) {
  // Trying each neighbour takes the square of their number. A vertex with more than this is a true corner.
  constexpr std::size_t kMostNeighbours = 24;
  const TriangleSum::Terms around = sum.terms_at(vertex);
  if (around.size() > kMostNeighbours) return;
  for (const std::uint32_t term : around) {
    const Triangle& corners = sum.terms()[term].corners;
    const std::uint32_t next = corners[corners[0] == vertex ? 1 : corners[1] == vertex ? 2 : 0];
    if (can_move(sum, around, vertex, next)) return sum.move(vertex, next);
  }
}

}  // namespace

std::optional<HalfEdgeMesh> without_rounding_details(const Mesh& mesh, std::span<const PlaneId> plane_of,
                                                     std::span<const ExactStore::Plane> planes, Bends bends) {
  const std::vector<PlaneId> runs = runs_of_like_planes(plane_of, planes);
  std::vector<std::uint32_t> slivers;
  mesh::Compaction may_bend;
  for (std::uint32_t t = 0; t < plane_of.size(); ++t) {
    if (plane_of[t] == kNone) continue;
    if (is_sliver(mesh.vertices, mesh.triangles[t])) slivers.push_back(t);
    if (bends == Bends::Keep || runs[plane_of[t]] == kNone) continue;
    for (const std::uint32_t corner : mesh.triangles[t]) may_bend.number(corner);
  }
  const std::vector<Skin> skins = find_skins(mesh, plane_of, planes, runs);
  if (slivers.empty() && skins.empty() && may_bend.used().empty()) return std::nullopt;

  TriangleSum sum(mesh);
  std::size_t next = sum.terms().size();
  const auto inspect = [&](std::size_t t) {
    if (sum.terms()[t].parent != kNone && is_sliver(sum.vertices(), sum.terms()[t].corners))
      remove_sliver(sum, sum.terms()[t].corners);
  };
  const auto inspect_new_terms = [&] {
    while (next < sum.terms().size()) inspect(next++);
  };
  std::ranges::for_each(slivers, inspect);
  inspect_new_terms();
  remove_skins(sum, mesh.triangles.size(), skins);
  inspect_new_terms();
  for (const std::uint32_t vertex : may_bend.used()) remove_if_bend(sum, vertex);
  return sum.changed() ? std::optional(sum.mesh(mesh)) : std::nullopt;
}

}  // namespace netbody::boolean
