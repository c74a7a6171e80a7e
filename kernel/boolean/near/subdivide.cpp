#include "kernel/boolean/near/subdivide.h"

#include "kernel/boolean/near/stratum.h"
#include "kernel/polygon/triangulate.h"

namespace netbody::boolean {
namespace {

/// Appends the parts of a triangle. `middles` has the vertex on each of its edges, or kNone.
void add_parts(Triangle corners, Triangle middles, std::vector<Triangle>& parts) {
  const auto whole_edges = std::ranges::count(middles, kNone);
  if (whole_edges == 3) return parts.push_back(corners);
  // Turns it until the first edge is split, and the last is whole if any is.
  while (middles[0] == kNone || (whole_edges > 0 && middles[2] != kNone)) {
    std::ranges::rotate(corners, corners.begin() + 1);
    std::ranges::rotate(middles, middles.begin() + 1);
  }
  const auto [a, b, c] = corners;
  const auto [ab, bc, ca] = middles;
  if (whole_edges == 2) parts.insert(parts.end(), {{a, ab, c}, {ab, b, c}});
  if (whole_edges == 1) parts.insert(parts.end(), {{a, ab, c}, {ab, bc, c}, {ab, b, bc}});
  if (whole_edges == 0) parts.insert(parts.end(), {{a, ab, ca}, {ab, b, bc}, {bc, c, ca}, {ab, bc, ca}});
}

/// Triangulates a flat face afresh, within the same outline. False if that crosses itself.
bool refill(Mesh& mesh, std::uint32_t label, const Vec3& normal) {
  std::vector<polygon::DirectedEdge> edges;
  for (std::uint32_t h = 0; h < 3 * mesh.triangles.size(); ++h) {
    if (mesh.surfaces[h / 3] == label) edges.push_back({mesh::source_of(mesh, h), mesh::target_of(mesh, h)});
  }
  const Vec3 x = normal.unitOrthogonal(), y = normal.cross(x), origin = mesh.vertices[edges[0][0]];
  std::vector<Vec2> points;
  points.reserve(mesh.vertices.size());
  for (const Vec3& vertex : mesh.vertices)
    points.emplace_back(x.dot(vertex - origin), y.dot(vertex - origin));
  mesh::erase_triangles(mesh, [&](std::size_t t) { return mesh.surfaces[t] == label; });
  const bool filled = polygon::triangulate(points, edges, mesh.triangles);
  mesh.surfaces.resize(mesh.triangles.size(), label);
  return filled;
}

}  // namespace

std::optional<HalfEdgeMesh> subdivided(mesh::TrueFaces& faces, std::span<const std::uint32_t> triangles) {
  const HalfEdgeMesh& coarse = faces.mesh();
  HalfEdgeMesh fine{{.vertices = coarse.vertices}, {}, 0, coarse.genus, coarse.curved};

  // The mesher has pushed the corners outward, to keep the volume. Here it is the distance that counts.
  std::vector<bool> lifted(coarse.vertices.size());
  std::vector<std::uint32_t> middles(coarse.twins.size(), kNone);
  for (const std::uint32_t t : triangles) {
    for (std::uint32_t h = 3 * t; h < 3 * t + 3; ++h) {
      const std::uint32_t from = mesh::source_of(coarse, h), to = mesh::target_of(coarse, h);
      if (!lifted[from])
        fine.vertices[from] = Stratum{faces, faces_round(coarse, h)}.lift(coarse.vertices[from]).point;
      lifted[from] = true;
      if (middles[h] != kNone) continue;
      middles[h] = middles[coarse.twins[h]] = fine.vertices.size();
      const std::array sides{t, coarse.twins[h] / 3};
      fine.vertices.push_back(
          Stratum{faces, sides}.lift((coarse.vertices[from] + coarse.vertices[to]) / 2).point);
    }
  }

  // Where the rim of a flat face has moved, a sliver of that face may have turned over.
  std::map<std::uint32_t, Vec3> folded;
  for (std::uint32_t t = 0; t < coarse.triangles.size(); ++t) {
    const Triangle& corners = coarse.triangles[t];
    const std::size_t first = fine.triangles.size();
    add_parts(corners, {middles[3 * t], middles[3 * t + 1], middles[3 * t + 2]}, fine.triangles);
    fine.surfaces.resize(fine.triangles.size(), coarse.surfaces[t]);
    const auto is_folded = [&](const Triangle& part) {
      return mesh::area_normal(fine, part).dot(faces.normal(t)) < 0;
    };
    if (std::ranges::none_of(corners, [&](std::uint32_t corner) { return lifted[corner]; }) ||
        std::ranges::none_of(std::span(fine.triangles).subspan(first), is_folded))
      continue;
    if (faces.curved(t) != nullptr) return std::nullopt;
    folded.emplace(coarse.surfaces[t], faces.normal(t));
  }
  for (const auto& [label, normal] : folded) {
    if (!refill(fine, label, normal)) return std::nullopt;
  }
  fine = mesh::linked(std::move(fine));
  return mesh::is_closed(fine) ? std::optional(std::move(fine)) : std::nullopt;
}

}  // namespace netbody::boolean
