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

[[gnu::flatten]] Extent extent(const Mesh& mesh) {
  // The same as add(), for two triangles at a time.
  using Pair = Eigen::Array2d;
  Pair volumes = Pair::Zero(), areas = Pair::Zero();
  const std::span<const Triangle> triangles = mesh.triangles;
  if (triangles.empty()) return {};
  const Vec3 apex = mesh.vertices[triangles[0][0]];
  for (std::size_t t = 1; t < triangles.size(); t += 2) {
    const auto corners = [&](int k, int axis) {
      return Pair(mesh.vertices[triangles[t - 1][k]][axis], mesh.vertices[triangles[t][k]][axis]);
    };
    const Pair x = corners(0, 0), y = corners(0, 1), z = corners(0, 2);
    const Pair ux = corners(1, 0) - x, uy = corners(1, 1) - y, uz = corners(1, 2) - z;
    const Pair vx = corners(2, 0) - x, vy = corners(2, 1) - y, vz = corners(2, 2) - z;
    const Pair nx = uy * vz - uz * vy, ny = uz * vx - ux * vz, nz = ux * vy - uy * vx;
    volumes += (x - apex.x()) * nx + (y - apex.y()) * ny + (z - apex.z()) * nz;
    areas += (nx * nx + ny * ny + nz * nz).sqrt();
  }
  Extent sums{volumes[0] + volumes[1], areas[0] + areas[1]};
  if (triangles.size() % 2 == 1) add(sums, mesh, triangles.back(), triangles[0]);
  return from_sums(sums);
}

std::vector<Extent> extents(const Mesh& mesh, const Components& components) {
  if (components.first.size() == 1) return {extent(mesh)};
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
  std::vector<std::uint32_t> place(part_of.size()), sizes(count);
  for (std::uint32_t t = 0; t < part_of.size(); ++t) {
    if (part_of[t] != kNone) place[t] = sizes[part_of[t]]++;
  }
  for (std::size_t i = 0; i < count; ++i) {
    parts[i].triangles.resize(sizes[i]);
    parts[i].surfaces.resize(sizes[i]);
    parts[i].twins.resize(mesh.twins.empty() ? 0 : 3 * std::size_t{sizes[i]});
  }
  for (std::uint32_t t = 0; t < part_of.size(); ++t) {
    if (part_of[t] == kNone) continue;
    HalfEdgeMesh& part = parts[part_of[t]];
    part.triangles[place[t]] = mesh.triangles[t];
    part.surfaces[place[t]] = mesh.surfaces[t];
    if (mesh.curved.contains(mesh.surfaces[t])) part.set_surface(mesh.surfaces[t], mesh.true_surface(t));
    for (std::uint32_t k = 0; k < 3 && !mesh.twins.empty(); ++k) {
      const std::uint32_t twin = mesh.twins[3 * t + k];
      NETBODY_ASSERT(part_of[twin / 3] == part_of[t]);
      part.twins[3 * place[t] + k] = 3 * place[twin / 3] + twin % 3;
    }
  }
  Compaction compaction(mesh.vertices.size());
  for (HalfEdgeMesh& part : parts) {
    compaction.renumber(part.triangles);
    part.vertices = compaction.take(mesh.vertices);
  }
  return parts;
}

}  // namespace netbody::mesh
