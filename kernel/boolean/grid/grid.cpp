// From meshes to lines and cells. grid_boundary.cpp goes the other way.
#include "kernel/boolean/grid/grid.h"

#include <algorithm>

#include "kernel/core/sort.h"
#include "kernel/core/tolerance.h"

namespace netbody::boolean {

/// What lies beyond the region is pressed flat onto its sides, and so is square too.
[[gnu::flatten]] bool Grid::is_square(const Mesh& mesh) const {
  return std::ranges::all_of(mesh.triangles, [&](const Triangle& triangle) {
    const Box box = mesh::box_of(mesh, triangle);
    return (clamped(box.max()) - clamped(box.min())).minCoeff() <= rounding_;
  });
}

/// The first line that is not clearly below the coordinate.
std::uint32_t Grid::line_from(int axis, double coordinate) const {
  return count_leading(lines_[axis], [least = coordinate - rounding_](double line) { return line < least; });
}

/// False if a coordinate lies near a line without being on it.
bool Grid::add_lines(const Vec3& point, double least_gap) {
  for (int axis = 0; axis < 3; ++axis) {
    std::vector<double>& lines = lines_[axis];
    const std::uint32_t next = line_from(axis, point[axis]);
    const double above = next < lines.size() ? lines[next] - point[axis] : HUGE_VAL;
    if (above <= rounding_) continue;
    if (above <= least_gap || (next > 0 && point[axis] - lines[next - 1] <= least_gap)) return false;
    lines.insert(lines.begin() + next, point[axis]);
  }
  return true;
}

std::optional<Grid> Grid::of(std::span<const HalfEdgeMesh* const> meshes, const Box& region, double tolerance,
                             std::size_t most_nodes) {
  Grid grid(region, rounding_within(tolerance));
  const auto is_square = [&](const HalfEdgeMesh* mesh) {
    return mesh->curved.empty() && grid.is_square(*mesh);
  };
  const double least_gap = least_cell_width(tolerance);
  if (!(region.sizes().minCoeff() > least_gap) || !std::ranges::all_of(meshes, is_square))
    return std::nullopt;

  for (int axis = 0; axis < 3; ++axis) grid.lines_[axis] = {region.min()[axis], region.max()[axis]};
  for (const HalfEdgeMesh* mesh : meshes) {
    for (const Vec3& vertex : mesh->vertices) {
      if (!grid.add_lines(grid.clamped(vertex), least_gap) || grid.nodes() > most_nodes) return std::nullopt;
    }
  }
  return grid;
}

std::vector<GridPlace> Grid::places_of(const Mesh& mesh) const {
  std::vector<GridPlace> places(mesh.vertices.size());
  std::ranges::transform(mesh.vertices, places.begin(), [&](const Vec3& vertex) {
    const Vec3 point = clamped(vertex);
    return GridPlace{line_from(0, point.x()), line_from(1, point.y()), line_from(2, point.z())};
  });
  return places;
}

// The winding number changes along z by the faces normal to z. Such a face begins and ends along x at its
// edges along y, and those begin and end at their nodes. So the nodes get weights, and three running sums
// give the winding numbers. The diagonals of a face cancel, and can be left out. Each sum is back at 0 at the
// end of its row, so it can run through the whole array. That holds only the nodes within the mesh's box.
std::optional<Grid::Cells> Grid::cells_of(const Mesh& mesh) const {
  Cells cells((nodes() + 7) / 8 * 8);
  const std::vector<GridPlace> places = places_of(mesh);
  if (places.empty()) return cells;
  GridPlace low = places[0], high = low;
  for (const GridPlace& place : places) {
    for (int axis = 0; axis < 3; ++axis)
      low[axis] = std::min(low[axis], place[axis]), high[axis] = std::max(high[axis], place[axis]);
  }

  const std::size_t row = high[0] - low[0] + 1, layer = row * (high[1] - low[1] + 1);
  const auto node_at = [&](const GridPlace& at) {
    return at[0] - low[0] + row * (at[1] - low[1]) + layer * (at[2] - low[2]);
  };
  std::vector<int> windings(node_at(high) + 1);
  const auto add_edge = [&](const GridPlace& from, const GridPlace& to) {
    if (from[0] != to[0]) return;
    ++windings[node_at(from)];
    --windings[node_at(to)];
  };
  for (const Triangle& triangle : mesh.triangles) {
    const GridPlace &a = places[triangle[0]], &b = places[triangle[1]], &c = places[triangle[2]];
    if (a[2] == b[2] && b[2] == c[2]) add_edge(a, b), add_edge(b, c), add_edge(c, a);
  }
  for (const std::size_t step : {std::size_t{1}, row, layer}) {
    for (std::size_t node = step; node < windings.size(); ++node) windings[node] += windings[node - step];
  }

  int bits = 0;
  for (const int winding : windings) bits |= winding;
  if ((bits & ~1) != 0) return std::nullopt;
  for (std::uint32_t z = low[2]; z < high[2]; ++z) {
    for (std::uint32_t y = low[1]; y < high[1]; ++y)
      std::copy_n(&windings[node_at({low[0], y, z})], row, &cells[low[0] + stride(1) * y + stride(2) * z]);
  }
  return cells;
}

}  // namespace netbody::boolean
