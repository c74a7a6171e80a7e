#include "kernel/mesh/components.h"

#include "kernel/mesh/weld.h"

namespace netbody::mesh {
namespace {

/// Adds the tetrahedron between a triangle and an apex. An apex on the mesh keeps the terms small at map
/// coordinates. The sums are six times the volume and twice the area.
[[gnu::always_inline]] inline void add(Extent& sums, const Mesh& mesh, const Triangle& triangle,
                                       const Triangle& at_apex) {
  const Vec3 normal = area_normal(mesh, triangle);
  sums.volume += (mesh.vertices[triangle[0]] - mesh.vertices[at_apex[0]]).dot(normal);
  sums.area += normal.norm();
}

Extent from_sums(const Extent& sums) { return {sums.volume / 6, sums.area / 2}; }

}  // namespace

Components::Components(const Mesh& mesh, std::span<const std::uint32_t> twins)
    : of_triangle(mesh.triangles.size(), kNone), reversed(mesh.triangles.size(), 0) {
  NETBODY_ASSERT(twins.size() == 3 * mesh.triangles.size());
  // Through spans, since a write of a byte would make the compiler load each vector's address again.
  const std::span component(of_triangle);
  const std::span turned(reversed);
  std::vector<std::uint32_t> queue(mesh.triangles.size() + 1);
  std::size_t next = 0, end = 0;
  bool agree = true;
  for (std::uint32_t seed = 0; end < component.size(); ++seed) {
    if (component[seed] != kNone) continue;
    const std::uint32_t number = component[seed] = first.size();
    first.push_back(seed);
    for (queue[end++] = seed; next < end; ++next) {
      const std::uint32_t t = queue[next];
      const bool own = turned[t] != 0;
      for (std::uint32_t h = 3 * t; h < 3 * t + 3; ++h) {
        if (!joins_two(twins, h)) continue;
        const std::uint32_t other = twins[h] / 3;
        const bool turn = own != (source_of(mesh, h) == source_of(mesh, twins[h]));
        // Each neighbour is written to the queue, and kept only if it is new, which takes no branch.
        const bool is_new = std::exchange(component[other], number) == kNone;
        turned[other] |= static_cast<std::uint8_t>(is_new & turn);
        agree &= (turned[other] != 0) == turn;
        queue[end] = other;
        end += is_new ? 1 : 0;
      }
    }
  }
  orientable = agree;
}

Components::Components(const HalfEdgeMesh& closed)
    : of_triangle(closed.triangles.size(), closed.shells == 1 ? 0 : kNone) {
  NETBODY_ASSERT(closed.twins.size() == 3 * closed.triangles.size());
  if (closed.shells == 1) {
    first = {0};
    return;
  }
  std::vector<std::uint32_t> queue(closed.triangles.size() + 1);
  std::size_t next = 0, end = 0;
  for (std::uint32_t seed = 0; end < of_triangle.size(); ++seed) {
    if (of_triangle[seed] != kNone) continue;
    const std::uint32_t shell = of_triangle[seed] = first.size();
    first.push_back(seed);
    for (queue[end++] = seed; next < end; ++next) {
      for (const std::uint32_t twin : std::span(closed.twins).subspan(3 * std::size_t{queue[next]}, 3)) {
        queue[end] = twin / 3;
        end += std::exchange(of_triangle[twin / 3], shell) == kNone ? 1 : 0;
      }
    }
  }
}

Extent extent(const Mesh& mesh) {
  Extent sums;
  for (const Triangle& triangle : mesh.triangles) add(sums, mesh, triangle, mesh.triangles[0]);
  return from_sums(sums);
}

std::vector<Extent> extents(const Mesh& mesh, const Components& components) {
  std::vector<Extent> sums(components.first.size());
  for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
    const std::uint32_t component = components.of_triangle[t];
    add(sums[component], mesh, mesh.triangles[t], mesh.triangles[components.first[component]]);
  }
  std::ranges::transform(sums, sums.begin(), from_sums);
  return sums;
}

std::vector<HalfEdgeMesh> split(const HalfEdgeMesh& mesh, std::span<const std::uint32_t> part_of,
                                std::size_t count) {
  std::vector<HalfEdgeMesh> parts(count);
  std::vector<std::uint32_t> place(part_of.size());
  for (std::uint32_t t = 0; t < part_of.size(); ++t) {
    if (part_of[t] == kNone) continue;
    HalfEdgeMesh& part = parts[part_of[t]];
    place[t] = part.triangles.size();
    part.triangles.push_back(mesh.triangles[t]);
    part.surfaces.push_back(mesh.surfaces[t]);
    if (mesh.curved.contains(mesh.surfaces[t])) part.set_surface(mesh.surfaces[t], mesh.true_surface(t));
  }
  for (std::uint32_t h = 0; h < mesh.twins.size(); ++h) {
    const std::uint32_t twin = mesh.twins[h];
    NETBODY_ASSERT(part_of[twin / 3] == part_of[h / 3]);
    if (part_of[h / 3] != kNone) parts[part_of[h / 3]].twins.push_back(3 * place[twin / 3] + twin % 3);
  }
  Compaction compaction(mesh.vertices.size());
  for (HalfEdgeMesh& part : parts) {
    compaction.renumber(part.triangles);
    part.vertices = compaction.take(mesh.vertices);
  }
  return parts;
}

}  // namespace netbody::mesh
