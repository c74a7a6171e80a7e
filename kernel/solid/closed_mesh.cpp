#include "kernel/solid/closed_mesh.h"

#include <numeric>

#include "kernel/mesh/weld.h"

namespace netbody::solid {
namespace {

// The exact numbers of a point are products of nine coordinates, and must fit the range of doubles.
constexpr double kLargestCoordinate = 1e25;
constexpr double kFinestStep = 0x1p-100;

double on_finest_grid(double coordinate) {
  constexpr double kAlwaysOnGrid = kFinestStep / std::numeric_limits<double>::epsilon();
  return std::abs(coordinate) >= kAlwaysOnGrid ? coordinate
                                               : std::rint(coordinate / kFinestStep) * kFinestStep + 0.0;
}

void check_numbers(const Mesh& given) {
  if (given.triangles.size() >= kNone / 8 || given.vertices.size() >= kNone / 8)
    throw GeometryError("the mesh has more than " + std::to_string(kNone / 8) + " triangles or vertices");
  for (std::size_t v = 0; v < given.vertices.size(); ++v) {
    if ((given.vertices[v].array().abs() <= kLargestCoordinate).all()) continue;
    throw GeometryError("vertex " + std::to_string(v) + " has a coordinate that is " +
                        (given.vertices[v].allFinite() ? "larger than 1e25" : "not finite"));
  }
  for (std::size_t t = 0; t < given.triangles.size(); ++t) {
    const auto& [a, b, c] = given.triangles[t];
    if (const std::uint32_t highest = std::max({a, b, c}); highest >= given.vertices.size()) {
      throw GeometryError("triangle " + std::to_string(t) + " names vertex " + std::to_string(highest) +
                          ", but the mesh has " + std::to_string(given.vertices.size()));
    }
  }
}

/// Matches the edges, and gives a half-edge of one that is run more often one way than the other.
std::optional<std::uint32_t> match_or_find_gap(HalfEdgeMesh& mesh) {
  mesh::erase_triangles(mesh, [&](std::size_t t) { return !mesh::has_three_corners(mesh.triangles[t]); });
  mesh.twins = mesh::match_edges(mesh);
  for (std::uint32_t last = 0; last < mesh.twins.size(); ++last) {
    if (mesh.twins[last] > last) continue;
    const std::uint32_t source = mesh::source_of(mesh, last);
    int surplus = 1;
    for (std::uint32_t h = mesh.twins[last]; h != last; h = mesh.twins[h])
      surplus += mesh::source_of(mesh, h) == source ? 1 : -1;
    if (surplus != 0) return last;
  }
  return std::nullopt;
}

}  // namespace

HalfEdgeMesh closed_mesh_of(const Mesh& given) {
  check_numbers(given);
  HalfEdgeMesh mesh{{given.vertices, given.triangles, std::vector<std::uint32_t>(given.triangles.size())}};
  std::iota(mesh.surfaces.begin(), mesh.surfaces.end(), 0);
  for (Vec3& vertex : mesh.vertices) vertex = vertex.unaryExpr(&on_finest_grid);

  if (match_or_find_gap(mesh)) {
    // Some formats repeat a vertex for each triangle or each face that has it.
    mesh::weld(mesh, 0, std::numeric_limits<double>::max());
    if (const auto gap = match_or_find_gap(mesh)) {
      const std::uint32_t t = mesh.surfaces[*gap / 3];
      throw GeometryError("the mesh is not closed: no triangle runs back along the edge from vertex " +
                          std::to_string(given.triangles[t][*gap % 3]) + " to vertex " +
                          std::to_string(given.triangles[t][(*gap + 1) % 3]) + " of triangle " +
                          std::to_string(t));
    }
  }
  mesh::drop_unused_vertices(mesh);
  return mesh;
}

}  // namespace netbody::solid
