// From the edges of a ClearSpace to a mesh.
//
// Three edges meet at each corner, and edges on one line do not overlap. So material could touch itself only
// where a corner or an edge lies in the plane of a face to which it does not belong. That is looked for
// first, and then the faces meet edge to edge.
#include "kernel/boolean/clear/clear_space.h"
#include "kernel/polygon/triangulate.h"

namespace netbody::boolean {
namespace {

struct ClearFace {
  Box box;
  std::uint32_t corners = 0;
  std::uint32_t end = 0;  ///< Of its edges so far, in a list of those of all faces.
};

struct ClearCorner {
  std::array<std::uint32_t, 3> faces{};
  std::array<std::uint32_t, 3> neighbours{};
  std::size_t edges = 0;

  void add(std::uint32_t face, std::uint32_t neighbour) {
    faces.at(edges) = face;
    neighbours.at(edges++) = neighbour;
  }
};

}  // namespace

std::optional<HalfEdgeMesh> ClearSpace::boundary_of(const Polyhedron& solid) {
  if (gave_up_) return std::nullopt;
  // Corners and faces get numbers of their own.
  mesh::Compaction points(points_.size()), planes(planes_.size());
  Polyhedron edges = solid;
  for (Edge& edge : edges)
    edge = {points.number(edge.from), points.number(edge.to), planes.number(edge.left),
            planes.number(edge.right)};
  HalfEdgeMesh mesh{{points.take(points_)}};
  const std::vector<Plane> used = planes.take(planes_);
  std::vector<ClearCorner> corners(mesh.vertices.size());
  std::vector<ClearFace> faces(used.size());
  const auto add_arrow = [&](std::uint32_t from, std::uint32_t to, std::uint32_t face) {
    corners[from].add(face, to);
    ++faces[face].corners;
    faces[face].box.extend(mesh.vertices[from]);
  };
  for (const Edge& edge : edges)
    add_arrow(edge.from, edge.to, edge.left), add_arrow(edge.to, edge.from, edge.right);

  // A corner near a foreign plane must keep out of that face's box, with those of its edges that stay near.
  work_.spend(corners.size() * faces.size() + WorkBudget::kEdge * edges.size());
  for (std::uint32_t f = 0; f < faces.size(); ++f) {
    const auto is_near = [&, plane = used[f]](std::uint32_t vertex) {
      return std::abs(plane.height_of(mesh.vertices[vertex])) <= gap_;
    };
    std::uint32_t near = 0;
    for (std::uint32_t v = 0; v < corners.size(); ++v) near += is_near(v) ? 1 : 0;
    for (std::uint32_t v = 0; v < corners.size() && near != faces[f].corners; ++v) {
      if (!is_near(v) || std::ranges::count(corners[v].faces, f) == 1) continue;
      Box reach(mesh.vertices[v]);
      for (const std::uint32_t neighbour : corners[v].neighbours) {
        if (is_near(neighbour)) reach.extend(mesh.vertices[neighbour]);
      }
      if (inflated(reach, gap_).intersects(faces[f].box)) return std::nullopt;
    }
  }

  for (std::size_t f = 1; f < faces.size(); ++f) faces[f].end = faces[f - 1].end + faces[f - 1].corners;
  std::vector<polygon::DirectedEdge> outlines(2 * edges.size());
  for (const Edge& edge : edges) {
    outlines[faces[edge.left].end++] = {edge.from, edge.to};
    outlines[faces[edge.right].end++] = {edge.to, edge.from};
  }
  mesh.triangles.reserve(outlines.size());
  mesh.surfaces.reserve(outlines.size());
  std::vector<Vec2> seen(mesh.vertices.size());
  std::map<const TrueSurface*, std::uint32_t> labels;  // The facets of a curved face take that of its first.
  for (std::uint32_t f = 0; f < faces.size(); ++f) {
    // A face is seen and swept as in exact/boundary.cpp, so that it gets the same triangles.
    const std::span outline = std::span(outlines).first(faces[f].end).last(faces[f].corners);
    int axis = 0;
    used[f].normal.cwiseAbs().maxCoeff(&axis);
    for (const auto& [from, to] : outline)
      seen[from] = {mesh.vertices[from][(axis + 1) % 3], mesh.vertices[from][(axis + 2) % 3]};
    if (!polygon::triangulate(seen, outline, mesh.triangles, polygon::LoopSense::EitherWay,
                              ExactStore::kSlant))
      return std::nullopt;
    const TrueSurface* const curved = used[f].curved;
    const std::uint32_t label = curved != nullptr ? labels.try_emplace(curved, f).first->second : f;
    if (curved != nullptr && label == f) mesh.curved.emplace(label, *curved);
    while (mesh.surfaces.size() < mesh.triangles.size()) mesh.surfaces.push_back(label);
  }
  mesh.twins = mesh::match_edges(mesh);
  return mesh::is_oriented_manifold(mesh) ? std::optional(std::move(mesh)) : std::nullopt;
}

}  // namespace netbody::boolean
