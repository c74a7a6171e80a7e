#include "kernel/mesh/weld.h"

#include <bit>

#include "kernel/mesh/half_edge_mesh.h"

namespace netbody::mesh {

bool uses_all_vertices(const Mesh& mesh) {
  std::vector<std::uint16_t> used(
      mesh.vertices.size());  // Not bytes, whose writes might alias the triangles.
  for (const auto& [a, b, c] : mesh.triangles) used[a] = used[b] = used[c] = 1;
  return std::ranges::find(used, 0) == used.end();
}

void drop_unused_vertices(Mesh& mesh) {
  if (uses_all_vertices(mesh)) return;
  Compaction compaction(mesh.vertices.size());
  compaction.renumber(mesh.triangles);
  mesh.vertices = compaction.take(mesh.vertices);
}

Welder::Welder(std::span<const Vec3> points, double distance, std::vector<Vec3>& vertices, double farthest)
    : points_(points),
      distance_(distance),
      farthest_(farthest),
      vertices_(vertices),
      known_(points.size(), kNone),
      table_(std::bit_ceil(2 * points.size() + 1), kNone) {
  vertices_.reserve(points.size());
}

std::uint32_t Welder::add(std::uint32_t point) {
  if (point >= points_.size()) throw GeometryError("a face refers to a point that does not exist");
  const Vec3& position = points_[point];
  require_within(position, farthest_);
  std::uint32_t found = kNone;
  // Looks through the vertices of one cell, and gives the free slot after them. Adding 0 turns -0 into +0.
  const auto probe = [&](const Vec3& cell) {
    const auto bits = [&](int axis) { return std::bit_cast<std::uint64_t>(cell[axis] + 0.0); };
    const std::size_t mask = table_.size() - 1;
    const auto spread = [&](int axis) { return (bits(axis) ^ bits(axis) >> 32U) * kGoldenRatio; };
    std::size_t slot = scrambled(spread(0) + std::rotl(spread(1), 21) + std::rotl(spread(2), 42)) & mask;
    for (; table_[slot] != kNone; slot = (slot + 1) & mask) {
      if ((vertices_[table_[slot]] - position).squaredNorm() <= distance_ * distance_)
        found = std::min(found, table_[slot]);
    }
    return slot;
  };
  // Cells are so wide that most points have all their neighbours in their own. Otherwise
  // there are up to eight.
  constexpr double kCellWidth = 32;
  std::size_t slot = 0;
  if (distance_ > 0) {
    const double cells_per_unit = 1 / (kCellWidth * distance_);
    const auto cell_at = [&](double shift) -> Vec3 {
      return ((position.array() + shift) * cells_per_unit).rint();
    };
    const Box cells(cell_at(-distance_), cell_at(distance_));
    const bool alone = cells.min() == cells.max();
    slot = probe(alone ? cells.min() : cell_at(0));
    for (int i = 0; i < 8 && !alone; ++i) probe(cells.corner(static_cast<Box::CornerType>(i)));
  } else {
    slot = probe(position);
  }
  if (found == kNone) {
    found = table_[slot] = vertices_.size();
    vertices_.push_back(position);
  }
  return known_[point] = found;
}

std::vector<std::uint32_t> representatives(std::span<const Vec3> points, double distance) {
  std::vector<Vec3> vertices;
  Welder welder(points, distance, vertices);
  std::vector<std::uint32_t> first_points, result(points.size());
  for (std::uint32_t i = 0; i < points.size(); ++i) {
    const std::uint32_t vertex = welder.vertex_of(i);
    if (vertex == first_points.size()) first_points.push_back(i);
    result[i] = first_points[vertex];
  }
  return result;
}

void weld(Mesh& mesh, double distance, double farthest) {
  std::vector<Vec3> vertices;
  Welder welder(mesh.vertices, distance, vertices, farthest);
  for (Triangle& triangle : mesh.triangles) {
    for (std::uint32_t& corner : triangle) corner = welder.vertex_of(corner);
  }
  mesh.vertices = std::move(vertices);
  erase_triangles(mesh, [&](std::size_t t) { return !has_three_corners(mesh.triangles[t]); });
}

}  // namespace netbody::mesh
