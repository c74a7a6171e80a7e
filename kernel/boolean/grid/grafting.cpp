// Sets cells into a host that is square only near its openings, such as a wall with mitred ends.
//
// A face of the host that keeps out of the region is kept with its triangles. Any other lies in a plane of
// the grid, and gets a new outline: its own edges beyond the region, and the edges of the cells within. Where
// a crease of the host enters the region, the cells have a corner on the region's side. That corner is
// replaced by the host's vertex at which the crease starts. The edges that lie in the region's sides are left
// out.
#include <map>

#include "kernel/boolean/grid/grid.h"
#include "kernel/mesh/weld.h"

namespace netbody::boolean {
namespace {

/// A bit for each side of the region on which a place lies. `last` is the highest place.
unsigned region_sides(const GridPlace& place, const GridPlace& last) {
  unsigned sides = 0;
  for (unsigned axis = 0; axis < 3; ++axis)
    sides |= (place[axis] == 0 ? 1U : place[axis] == last[axis] ? 2U : 0U) << 2 * axis;
  return sides;
}

/// GridEdge::side, or kNone if the triangle lies in no inner plane of the grid.
std::uint32_t side_of(const Mesh& mesh, const Triangle& triangle, std::span<const GridPlace> places,
                      const GridPlace& last) {
  const Vec3 normal = mesh::area_normal(mesh, triangle);
  int axis = 0;
  const bool has_area = normal.cwiseAbs().maxCoeff(&axis) > 0;
  const std::uint32_t line = places[triangle[0]][axis];
  const bool in_plane = places[triangle[1]][axis] == line && places[triangle[2]][axis] == line;
  if (!has_area || !in_plane || line == 0 || line == last[axis]) return kNone;
  return 6 * line + 2 * axis + (normal[axis] > 0 ? 1 : 0);
}

/// By label, the side of each face that reaches into the region, and kNone for the others. Nothing if such a
/// face does not lie in one plane.
std::optional<std::vector<std::uint32_t>> sides_of_faces(const Mesh& mesh, std::span<const GridPlace> places,
                                                         const GridPlace& last) {
  std::vector<std::uint32_t> sides(mesh::next_label(mesh), kNone);
  std::vector<bool> reaches(sides.size());
  for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
    unsigned common = ~0U;
    for (const std::uint32_t vertex : mesh.triangles[t]) common &= region_sides(places[vertex], last);
    if (common == 0) reaches[mesh.surfaces[t]] = true;
  }
  for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
    if (!reaches[mesh.surfaces[t]]) continue;
    const std::uint32_t side = side_of(mesh, mesh.triangles[t], places, last);
    const std::uint32_t earlier = std::exchange(sides[mesh.surfaces[t]], side);
    if (side == kNone || (earlier != kNone && earlier != side)) return std::nullopt;
  }
  return sides;
}

}  // namespace

std::optional<HalfEdgeMesh> Grid::grafted(const HalfEdgeMesh& host, const Cells& cells) const {
  GridPlace last{};
  for (int axis = 0; axis < 3; ++axis) last[axis] = lines_[axis].size() - 1;
  const std::vector<GridPlace> places = places_of(host);
  const std::optional<std::vector<std::uint32_t>> sides = sides_of_faces(host, places, last);
  if (!sides) return std::nullopt;
  const auto is_beyond = [&](const GridPlace& a, const GridPlace& b) {
    return (region_sides(a, last) & region_sides(b, last)) != 0;
  };

  // The host gives its edges beyond the region, and the vertices from which its creases enter.
  std::vector<GridEdge> edges;
  std::map<GridPlace, std::uint32_t> entries;
  for (std::uint32_t h = 0; h < host.twins.size(); ++h) {
    const std::uint32_t side = (*sides)[host.surfaces[h / 3]];
    if (side == kNone || side == (*sides)[host.surfaces[host.twins[h] / 3]]) continue;
    const polygon::DirectedEdge ends{mesh::source_of(host, h), mesh::target_of(host, h)};
    if (is_beyond(places[ends[0]], places[ends[1]])) {
      edges.push_back({side, ends});
      continue;
    }
    for (const std::uint32_t end : ends) {
      if (region_sides(places[end], last) != 0 && entries.try_emplace(places[end], end).first->second != end)
        return std::nullopt;
    }
  }

  // The cells give the edges within.
  HalfEdgeMesh mesh{{host.vertices, host.triangles, host.surfaces}};
  const GridCreases creases = creases_of(cells);
  for (const GridPlace& corner : creases.corners) mesh.vertices.push_back(point_at(corner));
  for (GridEdge edge : creases.edges) {
    if (is_beyond(creases.corners[edge.ends[0]], creases.corners[edge.ends[1]])) continue;
    for (std::uint32_t& end : edge.ends) {
      if (region_sides(creases.corners[end], last) == 0) {
        end += host.vertices.size();
      } else if (const auto entry = entries.find(creases.corners[end]); entry != entries.end()) {
        end = entry->second;
      } else {
        return std::nullopt;
      }
    }
    edges.push_back(edge);
  }

  mesh::erase_triangles(mesh, [&](std::size_t t) { return (*sides)[host.surfaces[t]] != kNone; });
  if (!fill_sides(edges, sides->size(), mesh)) return std::nullopt;
  mesh::drop_unused_vertices(mesh);
  mesh = mesh::linked(std::move(mesh));
  return mesh::is_closed(mesh) ? std::optional(std::move(mesh)) : std::nullopt;
}

}  // namespace netbody::boolean
