#include "kernel/repair/points_on_edges.h"
#include "kernel/repair/rules.h"

namespace netbody::repair {
namespace {

/// Appends the triangle, cut up at the given vertices on its sides. Each list runs the way its side does.
void add_split(Mesh& mesh, const Triangle& triangle, std::array<std::span<const std::uint32_t>, 3> on_sides) {
  int side = 0;
  while (side < 3 && on_sides[side].empty()) ++side;
  if (side == 3) {
    if (mesh::has_three_corners(triangle)) mesh.triangles.push_back(triangle);
    return;
  }
  const std::span<const std::uint32_t> stops = on_sides[side];
  for (std::size_t i = 0; i <= stops.size(); ++i) {
    const bool first = i == 0;
    const bool last = i == stops.size();
    const Triangle piece = {first ? triangle[side] : stops[i - 1], last ? triangle[(side + 1) % 3] : stops[i],
                            triangle[(side + 2) % 3]};
    add_split(mesh, piece,
              {stops.first(0), last ? on_sides[(side + 1) % 3] : stops.first(0),
               first ? on_sides[(side + 2) % 3] : stops.first(0)});
  }
}

enum class Edges { Open, All };

// Even an edge that joins two faces may have a T-junction: where solids touch along it, and the other two
// faces there are split already. Only the diagonals within a face cannot.
void split_edges(Edges which, HalfEdgeMesh& mesh, double distance, const Faceting& faceting,
                 ShapeNotes& notes) {
  // Edges that lie along each other by the thousand are no crack, and would multiply.
  constexpr std::size_t kMostStopsPerTriangle = 32;
  const Border border(mesh);
  PointsOnEdges points(border.positions, distance);
  // The stops on half-edge h, in its direction, are stops[ranges[h][0], ranges[h][1]).
  std::vector<std::uint32_t> stops;
  std::vector<mesh::IndexPair> ranges;
  const auto links_border = [&](std::uint32_t h) {
    return std::max(border.places[mesh::source_of(mesh, h)], border.places[mesh::target_of(mesh, h)]) !=
           kNone;
  };
  mesh::for_each_edge(mesh.twins, links_border, [&](std::span<const std::uint32_t> ring) {
    const auto [low, high] = std::minmax({mesh::source_of(mesh, ring[0]), mesh::target_of(mesh, ring[0])});
    const bool diagonal = ring.size() == 2 && mesh.surfaces[ring[0] / 3] == mesh.surfaces[ring[1] / 3];
    if (diagonal || (which == Edges::Open && ring.size() % 2 == 0)) return;
    const auto found = points.between(border.places[low], border.places[high], faceting.budget);
    if (found.empty()) return;
    if (stops.size() + found.size() * ring.size() > kMostStopsPerTriangle * mesh.triangles.size())
      throw mesh::TooTangled();
    ranges.resize(mesh.twins.size());
    for (const std::uint32_t h : ring) {
      ranges[h][0] = stops.size();
      for (const std::uint32_t i : found) stops.push_back(border.vertices[i]);
      ranges[h][1] = stops.size();
      if (!mesh::ascends(mesh, h)) std::ranges::reverse(std::span(stops).last(found.size()));
    }
  });
  if (stops.empty()) return;

  faceting.budget.require_room(mesh.triangles.size() + stops.size());
  const auto stops_on = [&](std::uint32_t h) {
    return std::span<const std::uint32_t>(stops).first(ranges[h][1]).subspan(ranges[h][0]);
  };
  Mesh split;
  split.triangles.reserve(mesh.triangles.size() + stops.size());
  split.surfaces.reserve(mesh.triangles.size() + stops.size());
  for (std::uint32_t t = 0; t < mesh.triangles.size(); ++t) {
    add_split(split, mesh.triangles[t], {stops_on(3 * t), stops_on(3 * t + 1), stops_on(3 * t + 2)});
    while (split.surfaces.size() < split.triangles.size()) split.surfaces.push_back(mesh.surfaces[t]);
  }
  mesh.triangles = std::move(split.triangles);
  mesh.surfaces = std::move(split.surfaces);
  mesh.twins = mesh::match_edges(mesh);
  note(notes, kSplitEdges);
}

}  // namespace

void split_t_junctions(HalfEdgeMesh& mesh, double distance, const Faceting& faceting, ShapeNotes& notes) {
  split_edges(Edges::All, mesh, distance, faceting, notes);
}

void split_open_edges(HalfEdgeMesh& mesh, double distance, const Faceting& faceting, ShapeNotes& notes) {
  split_edges(Edges::Open, mesh, distance, faceting, notes);
}

}  // namespace netbody::repair
