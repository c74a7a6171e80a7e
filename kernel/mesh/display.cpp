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

/// Triangles of one surface follow each other.
std::vector<std::uint32_t> triangles_by_surface(const Mesh& mesh) {
  std::vector<std::uint32_t> order(mesh.triangles.size());
  std::iota(order.begin(), order.end(), 0);
  const auto surface = [&](std::uint32_t triangle) { return surface_of(mesh, triangle); };
  if (!std::ranges::is_sorted(order, {}, surface)) std::ranges::stable_sort(order, {}, surface);
  return order;
}

Vec3 unit_or_up(const Vec3& normal) { return normal.squaredNorm() > 0 ? normal.normalized() : Vec3::UnitZ(); }

/// Gives each surface copies of its vertices, with its normals there.
class Shader {
 public:
  explicit Shader(const Mesh& mesh) : mesh_(mesh), latest_(mesh.vertices.size()) {
    shaded_.triangles.resize(mesh.triangles.size());
    // Just enough if every surface is a quadrilateral.
    shaded_.vertices.reserve(2 * mesh.triangles.size());
    shaded_.normals.reserve(2 * mesh.triangles.size());
  }

  [[gnu::flatten]] void add_surface(std::span<const std::uint32_t> triangles) {
    const std::size_t first = shaded_.vertices.size();
    normals_.clear();
    bool flat = true;
    for (const std::uint32_t t : triangles) {
      normals_.push_back(mesh::area_normal(mesh_, mesh_.triangles[t]).normalized());
      flat = flat && (normals_.back() - normals_.front()).squaredNorm() < kRounding * kRounding;
      for (std::size_t corner = 0; corner < 3; ++corner) {
        const std::uint32_t vertex = mesh_.triangles[t][corner];
        if (latest_[vertex] <= first) {
          shaded_.vertices.push_back(mesh_.vertices[vertex]);
          latest_[vertex] = static_cast<std::uint32_t>(shaded_.vertices.size());
        }
        shaded_.triangles[t][corner] = latest_[vertex] - 1;
      }
    }
    const Vec3 common = normals_.front().isZero() ? Vec3::UnitZ() : normals_.front();
    shaded_.normals.resize(shaded_.vertices.size(), flat ? common : Vec3::Zero());
    if (flat) return;
    for (std::size_t i = 0; i < triangles.size(); ++i) spread(triangles[i], normals_[i]);
    for (std::size_t v = first; v < shaded_.normals.size(); ++v)
      shaded_.normals[v] = unit_or_up(shaded_.normals[v]);
    for (std::size_t i = 0; i < triangles.size(); ++i) part_sharp_corners(triangles[i], normals_[i]);
  }

  ShadedMesh take() { return std::move(shaded_); }

 private:
  /// Weighting by the corner's angle makes the normal independent of how a face was triangulated. The normal
  /// of a sliver is noise, so its flat corner gets next to no weight.
  void spread(std::uint32_t triangle, const Vec3& normal) {
    const Triangle& corners = shaded_.triangles[triangle];
    std::array<Vec3, 3> sides;
    for (std::size_t i = 0; i < 3; ++i)
      sides[i] = shaded_.vertices[corners[(i + 1) % 3]] - shaded_.vertices[corners[i]];
    // At each corner this is the sine times the lengths of the two sides.
    const double twice_area = std::abs(sides[0].cross(sides[1]).dot(normal));
    if (!(twice_area > 0)) return;
    double left = std::numbers::pi;
    for (std::size_t i = 0; i < 3; ++i) {
      const Vec3& arriving = sides[(i + 2) % 3];
      const double angle =
          i < 2 ? std::numbers::pi / 2 + std::atan(sides[i].dot(arriving) / twice_area) : left;
      left -= angle;
      const double from_flat = std::numbers::pi - angle;
      shaded_.normals[corners[i]] += (from_flat < kInvisibleCrease ? from_flat : angle) * normal;
    }
  }

  void part_sharp_corners(std::uint32_t triangle, const Vec3& normal) {
    if (normal.isZero()) return;
    for (std::size_t i = 0; i < 3; ++i) {
      std::uint32_t& corner = shaded_.triangles[triangle][i];
      if (normal.dot(shaded_.normals[corner]) >= kSharpCosine) continue;
      corner = static_cast<std::uint32_t>(shaded_.vertices.size());
      shaded_.vertices.push_back(mesh_.vertices[mesh_.triangles[triangle][i]]);
      shaded_.normals.push_back(normal);
    }
  }

  const Mesh& mesh_;
  ShadedMesh shaded_;
  std::vector<std::uint32_t> latest_;  ///< For each vertex, 1 more than the index of its latest copy, or 0.
  std::vector<Vec3> normals_;          ///< Of the triangles of the present surface.
};

/// A vertex whose corners are given different normals is copied.
void take_given_normals(const Mesh& mesh, ShadedMesh& shaded) {
  std::vector<bool> given(shaded.vertices.size());
  for (std::size_t corner = 0; corner < mesh.normals.size(); ++corner) {
    const Vec3& normal = mesh.normals[corner];
    std::uint32_t& vertex = shaded.triangles[corner / 3][corner % 3];
    if (normal.isZero(0)) continue;
    if (!given[vertex]) {
      given[vertex] = true;
      shaded.normals[vertex] = normal;
    } else if ((shaded.normals[vertex] - normal).norm() > kInvisibleCrease) {
      vertex = static_cast<std::uint32_t>(shaded.vertices.size());
      shaded.vertices.push_back(mesh.vertices[mesh::source_of(mesh, corner)]);
      shaded.normals.push_back(normal);
    }
  }
}

bool has_normals(const Mesh& mesh) {
  return !mesh.normals.empty() && mesh.normals.size() == 3 * mesh.triangles.size();
}

}  // namespace

std::vector<Part> drawn_parts(std::span<const Part> parts) {
  std::vector<Part> drawn;
  drawn.reserve(parts.size());
  for (const Part& part : parts) {
    if (!part.pieces) {
      drawn.push_back(part);
      continue;
    }
    for (const Part& piece : *part.pieces)
      drawn.push_back({piece.mesh, part.transform, piece.style != 0 ? piece.style : part.style, part.item,
                       piece.features});
  }
  return drawn;
}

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
    if (!has_normals(*part.mesh)) continue;
    const Eigen::Matrix3d turn = part.transform.linear().inverse().transpose();
    merged.normals.resize(3 * merged.triangles.size() - part.mesh->normals.size(), Vec3::Zero());
    for (const Vec3& normal : part.mesh->normals) merged.normals.emplace_back((turn * normal).normalized());
  }
  if (!merged.normals.empty()) merged.normals.resize(3 * merged.triangles.size(), Vec3::Zero());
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
  const std::vector<std::uint32_t> order = triangles_by_surface(mesh);
  Shader shader(mesh);
  for (auto first = order.begin(); first != order.end();) {
    const auto last = std::find_if(first, order.end(), [&](std::uint32_t triangle) {
      return surface_of(mesh, triangle) != surface_of(mesh, *first);
    });
    shader.add_surface({first, last});
    first = last;
  }
  ShadedMesh shaded = shader.take();
  if (has_normals(mesh)) take_given_normals(mesh, shaded);
  return shaded;
}

}  // namespace netbody
