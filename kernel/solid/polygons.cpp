#include <netbody/solid.h>

#include "kernel/polygon/triangulate.h"

namespace netbody {
namespace {

/// Any triangles with the polygon's outline wind as it does. But a fan over a hollow corner folds over
/// itself, and where the polygon is not quite flat the fold would stay as a skin.
void add_polygon(std::span<const std::uint32_t> loop, Mesh& mesh) {
  const auto normal_at = [&](std::size_t i) {
    return mesh::area_normal(mesh, {loop[0], loop[i - 1], loop[i]});
  };
  Vec3 normal = Vec3::Zero();
  for (std::size_t i = 2; i < loop.size(); ++i) normal += normal_at(i);
  bool fan_will_do = true;
  for (std::size_t i = 2; i < loop.size(); ++i) fan_will_do = fan_will_do && normal_at(i).dot(normal) > 0;
  if (fan_will_do || !normal.allFinite()) return polygon::add_fan(loop, mesh.triangles);

  // A polygon may name a vertex twice, as on the way to a hole and back.
  int axis = 0;
  normal.cwiseAbs().maxCoeff(&axis);
  std::vector<std::uint32_t> used(loop.begin(), loop.end());
  std::ranges::sort(used);
  const auto place_of = [&](std::uint32_t vertex) {
    return static_cast<std::uint32_t>(std::ranges::lower_bound(used, vertex) - used.begin());
  };
  std::vector<Vec2> points;
  std::vector<polygon::DirectedEdge> edges;
  for (std::size_t i = 0; i < loop.size(); ++i) {
    points.emplace_back(mesh.vertices[used[i]][(axis + 1) % 3], mesh.vertices[used[i]][(axis + 2) % 3]);
    edges.push_back({place_of(loop[i]), place_of(loop[(i + 1) % loop.size()])});
  }
  std::vector<Triangle> filling;
  if (!polygon::triangulate(points, edges, filling, polygon::LoopSense::EitherWay))
    return polygon::add_fan(loop, mesh.triangles);
  for (const auto& [a, b, c] : filling) mesh.triangles.push_back({used[a], used[b], used[c]});
}

}  // namespace

Result<Mesh> triangulated(Polygons polygons) {
  const std::span<const std::uint32_t> corners = polygons.corners;
  if (!std::ranges::is_sorted(polygons.ends) ||
      (!polygons.ends.empty() && polygons.ends.back() > corners.size()))
    return Failure{"the ends of the polygons do not ascend within their corners"};
  if (!corners.empty() && std::ranges::max(corners) >= polygons.vertices.size())
    return Failure{"a polygon names a vertex that does not exist"};
  Mesh mesh{std::move(polygons.vertices)};
  std::uint32_t first = 0;
  for (std::uint32_t i = 0; i < polygons.ends.size(); first = polygons.ends[i++]) {
    add_polygon(corners.subspan(first, polygons.ends[i] - first), mesh);
    mesh.surfaces.resize(mesh.triangles.size(), i);
  }
  return mesh;
}

}  // namespace netbody
