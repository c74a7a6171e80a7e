// From the edges of a ClearSpace to a mesh.
//
// Three edges meet at each corner, and edges on one line do not overlap. So material could touch itself only
// where a corner or an edge lies in the plane of a face to which it does not belong. That is looked for
// first, and then the faces meet edge to edge.
#include "kernel/boolean/clear/clear_space.h"
#include "kernel/boolean/grid/grid_edges.h"

namespace netbody::boolean {
namespace {

struct ClearFace {
  Box box;
  std::ptrdiff_t corners = 0;
  int axis = 0;           ///< Along which it is seen least askew.
  double twice_area = 0;  ///< As seen from there.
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
  for (std::size_t f = 0; f < faces.size(); ++f) used[f].normal.cwiseAbs().maxCoeff(&faces[f].axis);
  const auto add_arrow = [&](std::uint32_t from, std::uint32_t to, std::uint32_t face) {
    corners[from].add(face, to);
    ++faces[face].corners;
    faces[face].box.extend(mesh.vertices[from]);
    faces[face].twice_area += mesh.vertices[from].cross(mesh.vertices[to])[faces[face].axis];
  };
  for (const Edge& edge : edges)
    add_arrow(edge.from, edge.to, edge.left), add_arrow(edge.to, edge.from, edge.right);

  // A corner near a foreign plane must keep out of that face's box, with those of its edges that stay near.
  work_.spend(corners.size() * faces.size() + WorkBudget::kEdge * edges.size());
  for (std::uint32_t f = 0; f < faces.size(); ++f) {
    const auto is_near = [&, plane = used[f]](std::uint32_t vertex) {
      return std::abs(plane.height_of(mesh.vertices[vertex])) <= gap_;
    };
    std::ptrdiff_t near = 0;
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

  std::vector<GridEdge> outlines;
  outlines.reserve(2 * edges.size());
  const auto side_of = [&](std::uint32_t f) {
    return 6 * f + 2 * faces[f].axis + (faces[f].twice_area > 0 ? 1 : 0);
  };
  for (const Edge& edge : edges) {
    outlines.push_back({side_of(edge.left), {edge.from, edge.to}});
    outlines.push_back({side_of(edge.right), {edge.to, edge.from}});
  }
  if (!fill_sides(outlines, 0, mesh)) return std::nullopt;

  // The facets of a curved face take the label of its first.
  std::map<const TrueSurface*, std::uint32_t> labels;
  for (std::uint32_t& label : mesh.surfaces) {
    const TrueSurface* const curved = used[label].curved;
    if (curved == nullptr) continue;
    const auto [known, is_new] = labels.try_emplace(curved, label);
    if (is_new) mesh.curved.emplace(label, *curved);
    label = known->second;
  }
  mesh.twins = mesh::match_edges(mesh);
  return mesh::is_oriented_manifold(mesh) ? std::optional(std::move(mesh)) : std::nullopt;
}

}  // namespace netbody::boolean
