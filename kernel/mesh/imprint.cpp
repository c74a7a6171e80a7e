// One border at a time. An edge whose ends lie on opposite sides of the border's line is split on that line,
// with both of its triangles. The new edges start on the line, so each split leaves one such edge fewer.
#include "kernel/mesh/imprint.h"

#include "kernel/mesh/box_tree.h"

namespace netbody::mesh {
namespace {

struct Crossing {
  std::uint32_t half_edge;
  Vec3 point;
};

/// Where the border's line crosses an edge of the triangle, if the border runs through that triangle.
std::optional<Crossing> crossing_of(const Mesh& mesh, std::uint32_t triangle, const Border& border,
                                    double distance) {
  const Vec3 along = (border.to - border.from).normalized(), across = border.normal.cross(along);
  std::optional<Crossing> crossing;
  double first = HUGE_VAL, last = -HUGE_VAL;  // Of the triangle's chord on the line.
  for (std::uint32_t h = 3 * triangle; h < 3 * triangle + 3; ++h) {
    const Vec3 a = mesh.vertices[source_of(mesh, h)] - border.from;
    const Vec3 b = mesh.vertices[target_of(mesh, h)] - border.from;
    if (std::abs(a.dot(border.normal)) > distance) return std::nullopt;
    const double side_a = a.dot(across), side_b = b.dot(across);
    Vec3 on_line = a;
    if (std::min(side_a, side_b) < -distance && std::max(side_a, side_b) > distance) {
      on_line += (b - a) * (side_a / (side_a - side_b));
      crossing = {h, border.from + on_line};
    } else if (std::abs(side_a) > distance) {
      continue;
    }
    first = std::min(first, on_line.dot(along));
    last = std::max(last, on_line.dot(along));
  }
  const bool reaches = last > distance && first < (border.to - border.from).norm() - distance;
  return reaches ? crossing : std::nullopt;
}

/// A copy of a mesh, which knows the pieces of each triangle that it began with.
class SplitMesh {
 public:
  explicit SplitMesh(const HalfEdgeMesh& whole) : mesh(whole), next_piece(whole.triangles.size(), kNone) {}

  void split(const Crossing& crossing) {
    const std::uint32_t h = crossing.half_edge, twin = mesh.twins[h];
    NETBODY_ASSERT(joins_two(mesh.twins, h));
    mesh.vertices.push_back(crossing.point);
    const std::uint32_t rest = shorten(h), twin_rest = shorten(twin);
    pair(h, twin_rest);
    pair(twin, rest);
  }

  HalfEdgeMesh mesh;
  std::vector<std::uint32_t> next_piece;  ///< A list through the pieces, from the triangle's own index.

 private:
  void pair(std::uint32_t a, std::uint32_t b) {
    mesh.twins[a] = b;
    mesh.twins[b] = a;
  }

  /// Ends the half-edge at the last vertex, and gives the rest of it in a new triangle.
  std::uint32_t shorten(std::uint32_t h) {
    const auto vertex = static_cast<std::uint32_t>(mesh.vertices.size() - 1);
    const auto rest = static_cast<std::uint32_t>(mesh.twins.size());
    const std::uint32_t next = next_half_edge(h);
    mesh.triangles.push_back({vertex, target_of(mesh, h), apex_of(mesh, h)});
    mesh.triangles[h / 3][next % 3] = vertex;
    mesh.surfaces.push_back(mesh.surfaces[h / 3]);
    next_piece.push_back(std::exchange(next_piece[h / 3], rest / 3));
    mesh.twins.resize(rest + 3);
    pair(rest + 1, mesh.twins[next]);
    pair(rest + 2, next);
    return rest;
  }
};

}  // namespace

std::optional<HalfEdgeMesh> imprint(const HalfEdgeMesh& mesh, std::span<const Border> borders,
                                    double distance, WorkBudget& work) {
  std::vector<Box> boxes;
  boxes.reserve(mesh.triangles.size());
  for (const Triangle& triangle : mesh.triangles) boxes.push_back(box_of(mesh, triangle));
  BoxTree tree(boxes);
  SplitMesh result(mesh);
  for (const Border& border : borders) {
    for (const std::uint32_t whole : tree.touching(inflated(Box(border.from).extend(border.to), distance))) {
      work.spend(1);
      if (area_normal(mesh, mesh.triangles[whole]).dot(border.normal) <= 0) continue;
      for (std::uint32_t piece = whole; piece != kNone; piece = result.next_piece[piece]) {
        work.spend(1);
        while (const auto crossing = crossing_of(result.mesh, piece, border, distance))
          result.split(*crossing);
      }
    }
  }
  if (result.mesh.triangles.size() == mesh.triangles.size()) return std::nullopt;
  NETBODY_AUDIT(is_closed(result.mesh));
  return std::move(result.mesh);
}

}  // namespace netbody::mesh
