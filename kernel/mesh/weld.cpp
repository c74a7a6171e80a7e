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
      table_(std::bit_ceil(4 * points.size() + 2), kNone) {
  vertices_.reserve(points.size());
}

/// Adding 0 turns -0 into +0. Round numbers differ only in their high bits, so those are folded down.
[[gnu::always_inline]] inline std::size_t Welder::slot_of(const Vec3& cell) const {
  const auto bits = [&](int axis) { return std::bit_cast<std::uint64_t>(cell[axis] + 0.0); };
  const std::uint64_t key = bits(0) + std::rotl(bits(1), 43) + std::rotl(bits(2), 22);
  return (key ^ key >> 32U) * kGoldenRatio >> std::countl_zero(std::uint64_t{table_.size() - 1});
}

/// The earliest vertex within the distance, or kNone and the free slot that a new one is to take.
std::pair<std::uint32_t, std::size_t> Welder::find_near(const Vec3& position) const {
  std::uint32_t found = kNone;
  // Looks through the vertices of one cell, and gives the free slot after them.
  const auto probe = [&](const Vec3& cell) {
    std::size_t slot = slot_of(cell);
    for (; table_[slot] != kNone; slot = (slot + 1) & (table_.size() - 1)) {
      if ((vertices_[table_[slot]] - position).squaredNorm() <= distance_ * distance_)
        found = std::min(found, table_[slot]);
    }
    return slot;
  };
  // Cells are so wide that most points have all their neighbours in their own. Otherwise
  // there are up to eight.
  constexpr double kCellWidth = 32;
  const double cells_per_unit = 1 / (kCellWidth * distance_);
  const auto cell_at = [&](double shift) -> Vec3 {
    return ((position.array() + shift) * cells_per_unit).rint();
  };
  const Box cells(cell_at(-distance_), cell_at(distance_));
  const bool alone = cells.min() == cells.max();
  const std::size_t slot = probe(alone ? cells.min() : cell_at(0));
  for (int i = 0; i < 8 && !alone; ++i) probe(cells.corner(static_cast<Box::CornerType>(i)));
  return {found, slot};
}

/// The same for a distance of 0.
[[gnu::always_inline]] inline std::pair<std::uint32_t, std::size_t> Welder::find_equal(
    const Vec3& position) const {
  std::size_t slot = slot_of(position);
  while (table_[slot] != kNone && (vertices_[table_[slot]] - position).lpNorm<1>() != 0)
    slot = (slot + 1) & (table_.size() - 1);
  return {table_[slot], slot};
}

std::uint32_t Welder::add(std::uint32_t point) {
  if (point >= points_.size()) throw GeometryError("a face refers to a point that does not exist");
  const Vec3& position = points_[point];
  require_within(position, farthest_);
  auto [found, slot] = distance_ > 0 ? find_near(position) : find_equal(position);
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
  first_points.reserve(points.size());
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
