#include "kernel/boolean/snap/flat_faces.h"

#include <algorithm>
#include <bit>

#include "kernel/boolean/exact/exact_mesh.h"
#include "kernel/core/sort.h"
#include "kernel/core/tolerance.h"

namespace netbody::boolean {
namespace {

[[gnu::flatten]] Vec3 unit_normal(const Mesh& mesh, const Triangle& triangle, const Vec3& area_normal) {
  if (std::isnormal(area_normal.squaredNorm())) return area_normal.normalized();
  // Any plane through a triangle of no area will do.
  for (const int corner : {1, 2}) {
    const Vec3 side = mesh.vertices[triangle[corner]] - mesh.vertices[triangle[0]];
    if (std::isnormal(side.squaredNorm())) return side.unitOrthogonal();
  }
  return Vec3::UnitZ();
}

/// Moves the face's plane from that of its first triangle to the one that fits them all.
[[gnu::flatten]] void fit_plane(const FlatFaces& flat, std::span<const Vec3> area_normals, double flatness,
                                FlatFace& face) {
  const Mesh& mesh = *flat.mesh;
  const Vec3& origin = mesh.vertices[mesh.triangles[flat.triangles[face.first]][0]];
  Vec3 normal = Vec3::Zero();
  Vec3 moment = Vec3::Zero();
  for (const std::uint32_t t : flat.triangles_of(face)) {
    const double along = area_normals[t].dot(face.normal);
    face.area += std::abs(along) / 2;
    normal += along < 0 ? Vec3(-area_normals[t]) : area_normals[t];
    for (const std::uint32_t corner : mesh.triangles[t]) {
      face.box.extend(mesh.vertices[corner]);
      moment += std::abs(along) / 6 * (mesh.vertices[corner] - origin);
    }
  }
  // Planes that are exactly normal to an axis are decided without exact arithmetic.
  int axis = 0;
  face.normal.cwiseAbs().maxCoeff(&axis);
  if (face.box.sizes()[axis] <= rounding_within(flatness)) {
    face.normal = std::copysign(1.0, face.normal[axis]) * Vec3::Unit(axis);
    face.offset = face.normal[axis] * origin[axis];
  } else if (face.area > flatness * face.box.sizes().maxCoeff()) {
    face.normal = normal.normalized();
    face.offset = face.normal.dot(origin + moment / face.area);
  }
}

/// Goes by the angles between triangles, since on a small enough mesh all lie within the flatness.
bool is_intricate(const HalfEdgeMesh& mesh, std::span<const Vec3> area_normals) {
  if (mesh.vertices.size() <= kFewLoose) return false;
  std::vector<std::uint32_t> creases(mesh.vertices.size());
  std::size_t crowded = 0;
  for (std::uint32_t h = 0; h < mesh.twins.size() && crowded <= kFewLoose; ++h) {
    const Vec3 &left = area_normals[h / 3], &right = area_normals[mesh.twins[h] / 3];
    if (left.cross(right).squaredNorm() >
        kParallelSine * kParallelSine * left.squaredNorm() * right.squaredNorm())
      crowded += ++creases[mesh::source_of(mesh, h)] == 4 ? 1 : 0;
  }
  return crowded > kFewLoose;
}

}  // namespace

FlatFaces find_faces(const HalfEdgeMesh& mesh, double flatness) {
  NETBODY_AUDIT(mesh::is_closed(mesh));
  FlatFaces flat{&mesh};
  const std::size_t count = mesh.triangles.size();
  std::vector<Vec3> area_normals(count);
  // Large triangles seed the faces, since their normals are the most certain.
  // The bits of a positive double ascend with it, and ties go by index.
  std::vector<__uint128_t> seeds(count);
  std::vector<char> is_facet(count);
  for (std::uint32_t t = 0; t < count; ++t) {
    const bool same_face = t > 0 && mesh.surfaces[t] == mesh.surfaces[t - 1];
    is_facet[t] = same_face ? is_facet[t - 1] : static_cast<char>(mesh.curved.contains(mesh.surfaces[t]));
    area_normals[t] = mesh::area_normal(mesh, mesh.triangles[t]);
    seeds[t] = __uint128_t{~std::bit_cast<std::uint64_t>(area_normals[t].squaredNorm())} << 32U | t;
  }
  flat.intricate = is_intricate(mesh, area_normals);
  // The facets of a curved face join only where they are flat, so in an intricate mesh their order does not
  // matter.
  const auto is_flat = [&](__uint128_t key) { return is_facet[static_cast<std::uint32_t>(key)] == 0; };
  std::span of_flat_faces(
      seeds.begin(), flat.intricate ? std::ranges::stable_partition(seeds, is_flat).begin() : seeds.end());
  sort_by_number(of_flat_faces);

  std::vector<char> taken(count, 0);
  flat.triangles.reserve(count);
  flat.faces.reserve(count / 2);
  for (const __uint128_t key : seeds) {
    const auto seed = static_cast<std::uint32_t>(key);
    if (std::exchange(taken[seed], 1) != 0) continue;
    FlatFace face{unit_normal(mesh, mesh.triangles[seed], area_normals[seed])};
    face.offset = face.normal.dot(mesh.vertices[mesh.triangles[seed][0]]);
    // Fine facets of a curve lie within the flatness of each other, and must stay apart.
    face.facet = is_facet[seed] != 0;
    face.first = face.last = static_cast<std::uint32_t>(flat.triangles.size());
    for (flat.triangles.push_back(seed); face.last < flat.triangles.size(); ++face.last) {
      for (const std::uint32_t twin : std::span(mesh.twins).subspan(3 * flat.triangles[face.last], 3)) {
        if (taken[twin / 3] != 0) continue;
        const double distance = face.distance(mesh.vertices[mesh::apex_of(mesh, twin)]);
        if (distance > flatness ||
            (distance > rounding_within(flatness) && (face.facet || is_facet[twin / 3] != 0)))
          continue;
        taken[twin / 3] = 1;
        flat.triangles.push_back(twin / 3);
      }
    }
    fit_plane(flat, area_normals, flatness, face);
    flat.box.extend(face.box);
    flat.faces.push_back(face);
  }
  return flat;
}

}  // namespace netbody::boolean
