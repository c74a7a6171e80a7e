#include "kernel/boolean/finish.h"

#include "kernel/core/tolerance.h"
#include "kernel/mesh/components.h"
#include "kernel/mesh/weld.h"

namespace netbody::boolean {
namespace {

void cancel_opposite_triangles(Mesh& mesh) {
  std::multimap<Triangle, std::size_t> unmatched;
  std::vector<bool> cancelled(mesh.triangles.size());
  for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
    Triangle triangle = mesh.triangles[t];
    std::ranges::rotate(triangle, std::ranges::min_element(triangle));
    if (const auto opposite = unmatched.extract({triangle[0], triangle[2], triangle[1]})) {
      cancelled[t] = cancelled[opposite.mapped()] = true;
    } else {
      unmatched.emplace(triangle, t);
    }
  }
  mesh::erase_triangles(mesh, [&](std::size_t t) { return cancelled[t]; });
  mesh::drop_unused_vertices(mesh);
}

}  // namespace

bool finish(HalfEdgeMesh& mesh, double tolerance) {
  // Points that differ only by rounding become one, and the triangles that this folds together go.
  const std::size_t vertices = mesh.vertices.size();
  mesh::weld(mesh, rounding_within(tolerance));
  if (mesh.vertices.size() < vertices) cancel_opposite_triangles(mesh);
  // The twins stay good unless triangles have gone, or edges have come together.
  if (mesh.vertices.size() < vertices || mesh.twins.size() != 3 * mesh.triangles.size())
    mesh = mesh::linked(std::move(mesh));
  return mesh::is_manifold(mesh.twins) && drop_thin_shells(mesh, tolerance);
}

bool drop_thin_shells(HalfEdgeMesh& mesh, double tolerance) {
  mesh.shells = 0;
  mesh.genus.reset();
  mesh::Components shells(mesh);
  const std::vector<mesh::Extent> sizes = mesh::extents(mesh, shells);
  const auto is_thin = [&](const mesh::Extent& size) { return size.thickness() < thinnest_shell(tolerance); };
  if (std::ranges::any_of(sizes, is_thin)) {
    for (std::uint32_t& part : shells.of_triangle) part = is_thin(sizes[part]) ? kNone : 0;
    mesh = std::move(mesh::split(mesh, shells.of_triangle, 1)[0]);
  }
  // What is left must face outward.
  double volume = 0;
  for (const mesh::Extent& size : sizes) volume += is_thin(size) ? 0 : size.volume;
  mesh.shells = sizes.size() - std::ranges::count_if(sizes, is_thin);
  return volume >= 0;
}

}  // namespace netbody::boolean
