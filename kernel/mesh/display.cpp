// The public functions on meshes, which serve viewers and writers.
#include <netbody/mesh.h>

#include <algorithm>
#include <numeric>

#include "kernel/core/tolerance.h"
#include "kernel/mesh/half_edge_mesh.h"

namespace netbody {
namespace {

/// The angle in radians below which two faces look like one.
constexpr double kInvisibleCrease = 1e-4;
/// The cosine of the angle from which a crease within one smooth surface is shaded sharp, as at a cone's tip.
constexpr double kSharpCosine = 0.5;

/// A mesh without labels counts each triangle as a surface of its own.
std::uint32_t surface_of(const Mesh& mesh, std::size_t triangle) {
  return triangle < mesh.surfaces.size() ? mesh.surfaces[triangle] : static_cast<std::uint32_t>(triangle);
}

struct Corner {
  std::uint32_t vertex, surface, half_edge;
  auto operator<=>(const Corner&) const = default;
};

/// In ascending order. They are dealt out by vertex first, which leaves only short runs to sort.
std::vector<Corner> sorted_corners(const Mesh& mesh) {
  std::vector<std::uint32_t> next(mesh.vertices.size() + 1);
  for (const Triangle& triangle : mesh.triangles) {
    for (const std::uint32_t vertex : triangle) ++next[vertex + 1];
  }
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<Corner> corners(3 * mesh.triangles.size());
  for (std::uint32_t half_edge = 0; half_edge < corners.size(); ++half_edge) {
    const std::uint32_t vertex = mesh::source_of(mesh, half_edge);
    corners[next[vertex]++] = {vertex, surface_of(mesh, half_edge / 3), half_edge};
  }
  std::uint32_t first = 0;
  for (const std::uint32_t last : next)
    std::sort(corners.begin() + std::exchange(first, last), corners.begin() + last);
  return corners;
}

}  // namespace

Mesh merge(std::span<const Part> parts) {
  Mesh merged;
  std::uint32_t first_surface = 0;
  for (const Part& part : parts) {
    const auto first = static_cast<std::uint32_t>(merged.vertices.size());
    for (const Vec3& vertex : part.mesh->vertices) merged.vertices.emplace_back(part.transform * vertex);
    std::uint32_t surfaces = 0;
    for (std::size_t t = 0; t < part.mesh->triangles.size(); ++t) {
      const auto& [a, b, c] = part.mesh->triangles[t];
      merged.triangles.push_back({first + a, first + b, first + c});
      merged.surfaces.push_back(first_surface + surface_of(*part.mesh, t));
      surfaces = std::max(surfaces, surface_of(*part.mesh, t) + 1);
    }
    first_surface += surfaces;
  }
  return merged;
}

std::vector<Id> face_features(std::span<const Part> parts) {
  std::vector<Id> features;
  for (const Part& part : parts) {
    if (part.features) {
      features.insert(features.end(), part.features->begin(), part.features->end());
    } else {
      features.resize(features.size() + part.mesh->triangles.size());
    }
  }
  return features;
}

std::vector<std::array<std::uint32_t, 2>> true_edges(const Mesh& mesh) {
  std::vector<std::uint32_t> twins = mesh::match_edges(mesh);
  mesh::pair_by_wedge(mesh, twins);
  const auto normal = [&](std::uint32_t half_edge) {
    return mesh::area_normal(mesh, mesh.triangles[half_edge / 3]).normalized();
  };
  std::vector<std::array<std::uint32_t, 2>> edges;
  for (std::uint32_t half_edge = 0; half_edge < twins.size(); ++half_edge) {
    const std::uint32_t twin = twins[half_edge];
    if (twin != half_edge) {
      if (twin < half_edge || surface_of(mesh, half_edge / 3) == surface_of(mesh, twin / 3)) continue;
      if ((normal(half_edge) - normal(twin)).norm() < kInvisibleCrease) continue;
    }
    const std::uint32_t from = mesh::source_of(mesh, half_edge);
    const std::uint32_t to = mesh::target_of(mesh, half_edge);
    edges.push_back({std::min(from, to), std::max(from, to)});
  }
  std::ranges::sort(edges);
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return edges;
}

ShadedMesh shade(const Mesh& mesh) {
  const std::vector<Corner> corners = sorted_corners(mesh);
  std::vector<Vec3> normals;
  normals.reserve(mesh.triangles.size());
  for (const Triangle& triangle : mesh.triangles)
    normals.push_back(mesh::area_normal(mesh, triangle).normalized());

  // Weighting by the corner's angle makes the normal independent of how a face was triangulated. The sine
  // of a sliver's flat corner is noise, and so is its normal.
  const auto weight = [&](const Corner& corner) {
    const std::uint32_t next = mesh::next_half_edge(corner.half_edge);
    const Vec3 u = (mesh.vertices[mesh::source_of(mesh, next)] - mesh.vertices[corner.vertex]).normalized();
    const Vec3 v = (mesh.vertices[mesh::target_of(mesh, next)] - mesh.vertices[corner.vertex]).normalized();
    const double sine = u.cross(v).norm();
    return sine < kInvisibleCrease ? sine : std::atan2(sine, u.dot(v));
  };
  ShadedMesh shaded{.triangles = mesh.triangles};
  shaded.vertices.reserve(corners.size());
  shaded.normals.reserve(corners.size());
  const auto add_vertex = [&](std::uint32_t vertex, const Vec3& normal) {
    shaded.vertices.push_back(mesh.vertices[vertex]);
    shaded.normals.push_back(normal.squaredNorm() > 0 ? normal.normalized() : Vec3::UnitZ());
    return static_cast<std::uint32_t>(shaded.vertices.size() - 1);
  };
  for (auto first = corners.begin(); first != corners.end();) {
    const auto last = std::find_if(first, corners.end(), [&](const Corner& corner) {
      return corner.vertex != first->vertex || corner.surface != first->surface;
    });
    const Vec3& leading = normals[first->half_edge / 3];
    const bool flat = std::all_of(first + 1, last, [&](const Corner& corner) {
      return (normals[corner.half_edge / 3] - leading).squaredNorm() < kRounding * kRounding;
    });
    Vec3 sum = flat ? leading : Vec3::Zero();
    for (auto corner = first; corner != last && !flat; ++corner)
      sum += weight(*corner) * normals[corner->half_edge / 3];
    const std::uint32_t smooth = add_vertex(first->vertex, sum);
    for (; first != last; ++first) {
      const Vec3& own = normals[first->half_edge / 3];
      const bool sharp = !own.isZero() && own.dot(shaded.normals[smooth]) < kSharpCosine;
      shaded.triangles[first->half_edge / 3][first->half_edge % 3] =
          sharp ? add_vertex(first->vertex, own) : smooth;
    }
  }
  return shaded;
}

}  // namespace netbody
