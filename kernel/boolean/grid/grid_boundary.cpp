// From cells to a mesh.
//
// The eight cells round a node are its *pattern*, with bit x + 2 y + 4 z for the cell on side (x, y, z),
// where 1 is the high side. If the pattern is the same on both sides along some axis, the node lies within a
// face or a straight edge. Any other node is a corner. Each crease runs from one corner to the next, and
// bounds two or four faces. So the faces meet edge to edge, whatever else touches them.
#include <algorithm>

#include "kernel/boolean/grid/grid.h"
#include "kernel/core/sort.h"
#include "kernel/polygon/triangulate.h"

namespace netbody::boolean {
namespace {

/// For each axis, the bits of a pattern on its low side.
constexpr std::array<unsigned, 3> kLowSide{0x55, 0x33, 0x0F};

/// The cells on the low side that differ from their neighbours along the axis. A face lies between each two.
constexpr unsigned faces_across(unsigned pattern, int axis) {
  return (pattern ^ pattern >> (1U << axis)) & kLowSide[axis];
}

struct GridCorner {
  std::array<std::uint32_t, 3> place;
  std::uint32_t node;
  unsigned pattern;
};

/// An edge with its face to the left, seen from outside.
struct GridEdge {
  /// Of a plane: 6 times its line, plus twice its axis, plus 1 if the face looks up that axis.
  std::uint32_t side;
  polygon::DirectedEdge ends;

  int axis() const { return static_cast<int>(side % 6 / 2); }
  int sense() const { return side % 2 == 1 ? 1 : -1; }
};

/// Appends the edges of the faces at the crease that leaves `corner` up `axis`, and has those `ends`.
void add_crease(const GridCorner& corner, int axis, const polygon::DirectedEdge& ends,
                std::vector<GridEdge>& edges) {
  for (const int turn : {1, 2}) {
    const int normal = (axis + turn) % 3, across = 3 - axis - normal;
    for (const unsigned high : {0U, 1U}) {
      const unsigned behind = 1U << axis | high << across;
      if ((faces_across(corner.pattern, normal) >> behind & 1U) == 0) continue;
      const unsigned looks_up = corner.pattern >> behind & 1U;
      // To the left of the crease lies the normal crossed with the axis.
      const bool forward = (looks_up == high) == (turn == 2);
      edges.push_back({6 * corner.place[normal] + 2 * normal + looks_up,
                       forward ? ends : polygon::DirectedEdge{ends[1], ends[0]}});
    }
  }
}

/// Fills the faces on one side of a plane if all are rectangles, as most are. `following` is scratch space,
/// with room for each point.
bool fill_rectangles(std::span<const Vec2> points, std::span<const polygon::DirectedEdge> edges, int sense,
                     std::span<std::uint32_t> following, std::vector<Triangle>& triangles) {
  for (const auto& [from, to] : edges) following[from] = to;
  const auto starts_rectangle = [&](const polygon::DirectedEdge& edge) {
    const auto [a, b] = edge;
    const std::uint32_t c = following[b];
    return following[a] == b && following[following[c]] == a &&
           sense * cross(points[b] - points[a], points[c] - points[b]) > 0;
  };
  if (!std::ranges::all_of(edges, starts_rectangle)) return false;
  for (const auto& [a, b] : edges) {
    const std::uint32_t c = following[b], d = following[c];
    if (a < b && a < c && a < d) triangles.insert(triangles.end(), {Triangle{a, b, c}, Triangle{a, c, d}});
  }
  return true;
}

void fill_sides(std::vector<GridEdge> edges, Mesh& mesh) {
  std::array<std::vector<Vec2>, 3> seen_along;
  for (int axis = 0; axis < 3; ++axis) {
    seen_along[axis].resize(mesh.vertices.size());
    std::ranges::transform(mesh.vertices, seen_along[axis].begin(), [&](const Vec3& vertex) {
      return Vec2(vertex[(axis + 1) % 3], vertex[(axis + 2) % 3]);
    });
  }
  mesh.triangles.reserve(edges.size());
  mesh.surfaces.reserve(edges.size());
  sort_by_number(edges, &GridEdge::side);

  std::vector<polygon::DirectedEdge> outline(edges.size());
  std::ranges::transform(edges, outline.begin(), &GridEdge::ends);
  std::vector<std::uint32_t> following(mesh.vertices.size());
  std::uint32_t label = 0;
  for (std::size_t first = 0, last = 0; first < edges.size(); first = last) {
    while (last < edges.size() && edges[last].side == edges[first].side) ++last;
    const std::span<const Vec2> points = seen_along[edges[first].axis()];
    const auto loops = std::span(outline).subspan(first, last - first);
    const bool filled = fill_rectangles(points, loops, edges[first].sense(), following, mesh.triangles) ||
                        polygon::triangulate(points, loops, mesh.triangles, polygon::LoopSense::EitherWay);
    NETBODY_ASSERT(filled);
    mesh.surfaces.resize(mesh.triangles.size(), label++);
  }
}

}  // namespace

HalfEdgeMesh Grid::boundary_of(const Cells& cells) const {
  NETBODY_ASSERT(cells.size() == nodes());
  // An empty layer and row in front give each node its cells below.
  const std::size_t row = stride(1), layer = stride(2);
  Cells padded(layer + row + cells.size());
  std::ranges::copy(cells, padded.begin() + static_cast<std::ptrdiff_t>(layer + row));

  HalfEdgeMesh mesh;
  std::vector<GridCorner> corners;
  std::vector<std::uint32_t> vertex_at(nodes(), kNone);
  unsigned pattern = 0;
  for (std::uint32_t node = 0; node < vertex_at.size(); ++node) {
    // Its low side along x is the high side of the node before.
    const std::uint8_t* const lowest = &padded[node];
    pattern = (pattern >> 1U & kLowSide[0]) | lowest[0] << 1U | lowest[row] << 3U | lowest[layer] << 5U |
              lowest[layer + row] << 7U;
    if (faces_across(pattern, 0) == 0 || faces_across(pattern, 1) == 0 || faces_across(pattern, 2) == 0)
      continue;
    const auto x = static_cast<std::uint32_t>(node % row), y = static_cast<std::uint32_t>(node % layer / row),
               z = static_cast<std::uint32_t>(node / layer);
    vertex_at[node] = corners.size();
    corners.push_back({{x, y, z}, node, pattern});
  }

  mesh.vertices.reserve(corners.size());
  std::vector<GridEdge> edges;
  edges.reserve(3 * corners.size());
  for (const GridCorner& corner : corners) {
    mesh.vertices.emplace_back(lines_[0][corner.place[0]], lines_[1][corner.place[1]],
                               lines_[2][corner.place[2]]);
    for (int axis = 0; axis < 3; ++axis) {
      const auto has_face_ahead = [&](int turn) {
        return (faces_across(corner.pattern, (axis + turn) % 3) & ~kLowSide[axis]) != 0;
      };
      if (!has_face_ahead(1) || !has_face_ahead(2)) continue;
      std::size_t end = corner.node + stride(axis);
      while (vertex_at.at(end) == kNone) end += stride(axis);
      add_crease(corner, axis, {vertex_at[corner.node], vertex_at[end]}, edges);
    }
  }
  fill_sides(std::move(edges), mesh);
  return mesh::linked(std::move(mesh));
}

}  // namespace netbody::boolean
