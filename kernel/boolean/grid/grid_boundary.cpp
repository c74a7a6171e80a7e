// From cells to a mesh.
//
// The eight cells round a node are its *pattern*, with bit x + 2 y + 4 z for the cell on side (x, y, z),
// where 1 is the high side. If the pattern is the same on both sides along some axis, the node lies within a
// face or a straight edge. Any other node is a corner. Each crease runs from one corner to the next, and
// bounds two or four faces. So the faces meet edge to edge, whatever else touches them.
#include <algorithm>
#include <bit>
#include <cstring>

#include "kernel/boolean/grid/grid.h"

namespace netbody::boolean {
namespace {

/// For each axis, the bits of a pattern on its low side.
constexpr std::array<unsigned, 3> kLowSide{0x55, 0x33, 0x0F};

/// Up to eight patterns, a byte each.
using Patterns = std::uint64_t;
constexpr Patterns kEachPattern = 0x0101010101010101;

/// The cells on the low side that differ from their neighbours along the axis. A face lies between each two.
constexpr Patterns faces_across(Patterns patterns, int axis) {
  return (patterns ^ patterns >> (1U << axis)) & kEachPattern * kLowSide[axis];
}

/// Sets the highest bit of each byte in which faces_across() finds any.
constexpr Patterns with_faces_across(Patterns patterns, int axis) {
  return (faces_across(patterns, axis) + kEachPattern * 0x7F) & kEachPattern * 0x80;
}

struct GridCorner {
  GridPlace place;
  std::uint32_t node;
  unsigned pattern;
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

}  // namespace

GridCreases Grid::creases_of(const Cells& cells) const {
  NETBODY_ASSERT(cells.size() >= nodes() && cells.size() % sizeof(Patterns) == 0);
  // An empty layer, row and cell in front give each node its cells below.
  const auto row = static_cast<std::uint32_t>(stride(1)), layer = static_cast<std::uint32_t>(stride(2));
  Cells padded(layer + row + 1 + cells.size());
  std::ranges::copy(cells, padded.begin() + layer + row + 1);

  // Eight nodes are taken at once, each with its pattern in a byte of a word.
  static_assert(std::endian::native == std::endian::little);
  std::vector<GridCorner> corners;
  corners.reserve(nodes() / 4);
  std::vector<std::uint32_t> vertex_at(nodes(), kNone);
  for (std::uint32_t first = 0; first < vertex_at.size(); first += sizeof(Patterns)) {
    Patterns patterns = 0;
    unsigned bit = 0;
    for (const std::uint32_t step : {0U, 1U, row, row + 1, layer, layer + 1, layer + row, layer + row + 1}) {
      Patterns word = 0;
      std::memcpy(&word, &padded[first + step], sizeof word);
      patterns |= word << bit++;
    }
    Patterns found =
        with_faces_across(patterns, 0) & with_faces_across(patterns, 1) & with_faces_across(patterns, 2);
    for (; found != 0; found &= found - 1) {
      const unsigned byte = std::countr_zero(found) / 8;
      const std::uint32_t node = first + byte;
      vertex_at.at(node) = corners.size();
      corners.push_back({{node % row, node % layer / row, node / layer},
                         node,
                         static_cast<std::uint8_t>(patterns >> 8 * byte)});
    }
  }

  GridCreases creases;
  creases.corners.reserve(corners.size());
  creases.edges.reserve(3 * corners.size());
  for (const GridCorner& corner : corners) {
    creases.corners.push_back(corner.place);
    for (int axis = 0; axis < 3; ++axis) {
      const auto has_face_ahead = [&](int turn) {
        return (faces_across(corner.pattern, (axis + turn) % 3) & ~kLowSide[axis]) != 0;
      };
      if (!has_face_ahead(1) || !has_face_ahead(2)) continue;
      std::size_t end = corner.node + stride(axis);
      while (vertex_at.at(end) == kNone) end += stride(axis);
      add_crease(corner, axis, {vertex_at[corner.node], vertex_at[end]}, creases.edges);
    }
  }
  return creases;
}

HalfEdgeMesh Grid::boundary_of(const Cells& cells) const {
  const GridCreases creases = creases_of(cells);
  HalfEdgeMesh mesh;
  mesh.vertices.reserve(creases.corners.size());
  for (const GridPlace& corner : creases.corners) mesh.vertices.push_back(point_at(corner));
  const bool filled = fill_sides(creases.edges, 0, mesh);
  NETBODY_ASSERT(filled);
  return mesh::linked(std::move(mesh));
}

}  // namespace netbody::boolean
