#include "kernel/boolean/nef/nef_input.h"

#include <algorithm>
#include <map>

#include "kernel/boolean/clip/convex_cells.h"
#include "kernel/boolean/exact/normal_form.h"
#include "kernel/mesh/components.h"
#include "kernel/number/dyadic.h"

namespace netbody::boolean {
namespace {

using Polygon = std::vector<std::uint32_t>;

ExactSurface exact_surface(ExactStore& store, const Boundary& boundary, std::vector<Polygon> polygons) {
  // Only the points that these polygons use, since an operand may have many shells.
  mesh::Compaction& numbers = store.point_numbers();
  for (Polygon& polygon : polygons) {
    for (std::uint32_t& corner : polygon) corner = numbers.number(boundary.points[corner]);
  }
  ExactSurface surface{.polygons = std::move(polygons)};
  for (const PointId id : numbers.used()) {
    const auto& [x, y, z, w] = store.homogeneous(id);
    const auto divisor = static_cast<number::Rational>(w);
    surface.points.push_back({static_cast<number::Rational>(x) / divisor,
                              static_cast<number::Rational>(y) / divisor,
                              static_cast<number::Rational>(z) / divisor});
  }
  return surface;
}

/// The outline of coplanar triangles, if it is one simple loop.
std::optional<Polygon> outline(const Boundary& boundary, std::span<const std::uint32_t> triangles) {
  std::map<std::uint32_t, std::uint32_t> next;
  for (const std::uint32_t t : triangles) {
    for (std::uint32_t h = 3 * t; h < 3 * t + 3; ++h) {
      if (boundary.planes[boundary.mesh.twins[h] / 3] == boundary.planes[t]) continue;
      if (!next.emplace(mesh::source_of(boundary.mesh, h), mesh::target_of(boundary.mesh, h)).second)
        return {};
    }
  }
  if (next.size() != triangles.size() + 2) return {};
  Polygon loop{next.begin()->first};
  while (next[loop.back()] != loop.front()) loop.push_back(next[loop.back()]);
  return loop.size() == next.size() ? std::optional(loop) : std::nullopt;
}

std::vector<Polygon> polygons_of(const Boundary& boundary, std::span<const std::uint32_t> shell,
                                 bool is_cavity) {
  const Mesh& mesh = boundary.mesh;
  std::map<PlaneId, std::vector<std::uint32_t>> faces;
  for (const std::uint32_t t : shell) faces[boundary.planes[t]].push_back(t);
  std::vector<Polygon> polygons;
  for (const auto& [plane, triangles] : faces) {
    if (auto loop = outline(boundary, triangles)) {
      polygons.push_back(std::move(*loop));
      continue;
    }
    for (const std::uint32_t t : triangles)
      polygons.emplace_back(mesh.triangles[t].begin(), mesh.triangles[t].end());
  }
  if (is_cavity) std::ranges::for_each(polygons, std::ranges::reverse);
  return polygons;
}

Polyhedron box_around(ExactStore& store, const Box& box) {
  std::array<std::array<PlaneId, 2>, 3> planes{};
  for (int axis = 0; axis < 3; ++axis)
    planes[axis] = {store.add_coordinate(axis, box.min()[axis]), store.add_coordinate(axis, box.max()[axis])};
  Polyhedron edges;
  for (int axis = 0; axis < 3; ++axis) {
    for (int i = 0; i < 4; ++i) {
      const PlaneId first = planes[(axis + 1) % 3][i % 2], second = planes[(axis + 2) % 3][i / 2];
      const PointId low = store.meet(first, second, planes[axis][0]),
                    high = store.meet(first, second, planes[axis][1]);
      edges.push_back(i % 2 == i / 2 ? Edge{low, high, first, second} : Edge{high, low, first, second});
    }
  }
  return edges;
}

}  // namespace

std::optional<std::vector<ExactSurface>> shells_of(ExactStore& store, Polyhedron operand) {
  Clipper clipper(store);
  normalize(store, clipper, operand);
  std::optional<Boundary> boundary = boundary_of(store, clipper, operand);
  // The surface touches itself at an edge of more than two triangles, and at a vertex with several fans.
  if (!boundary) return std::nullopt;
  boundary->mesh.twins = mesh::match_edges(boundary->mesh);
  if (!boundary->link() || mesh::count_fans(boundary->mesh.twins) != boundary->points.size())
    return std::nullopt;
  const HalfEdgeMesh& mesh = boundary->mesh;
  // It may still touch itself where it has no vertex. That search is slow, and a convex solid needs none.
  if (const auto cells = convex_cells(store, clipper, operand); !cells || cells->size() != 1) {
    std::vector<Polygon> all;
    all.reserve(mesh.triangles.size());
    for (const Triangle& triangle : mesh.triangles) all.emplace_back(triangle.begin(), triangle.end());
    if (touches_itself(exact_surface(store, *boundary, std::move(all)))) return std::nullopt;
  }

  const mesh::Components shells(mesh, mesh.twins);
  const std::vector<mesh::Extent> sizes = mesh::extents(mesh, shells);
  std::vector<std::vector<std::uint32_t>> triangles(sizes.size());
  for (std::uint32_t t = 0; t < mesh.triangles.size(); ++t) triangles[shells.of_triangle[t]].push_back(t);
  std::vector<ExactSurface> surfaces;
  surfaces.reserve(sizes.size());
  for (std::size_t i = 0; i < sizes.size(); ++i)
    surfaces.push_back(
        exact_surface(store, *boundary, polygons_of(*boundary, triangles[i], sizes[i].volume < 0)));
  return surfaces;
}

std::vector<ExactSurface> convex_pieces(ExactStore& store, const Polyhedron& operand) {
  Clipper clipper(store);
  const auto cells = convex_cells(store, clipper, operand);
  if (!cells)
    throw GeometryError("an operand touches itself and is too intricate to take apart", kLimitExceeded);
  // Cut from a box and not from the operand, in which a part may count twice.
  const Box bounds = inflated(bounds_of(store, operand), 1);
  const Polyhedron box = box_around(store, bounds);
  std::vector<ExactSurface> pieces;
  for (const Cell& cell : *cells) {
    auto piece = shells_of(store, part_within(store, clipper, box, bounds, cell));
    NETBODY_ASSERT(piece.has_value());
    std::ranges::move(*piece, std::back_inserter(pieces));
  }
  return pieces;
}

}  // namespace netbody::boolean
