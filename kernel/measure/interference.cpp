#include "kernel/measure/interference.h"

#include <algorithm>
#include <limits>

#include "kernel/core/tolerance.h"
#include "kernel/mesh/box_tree.h"
#include "kernel/mesh/containment.h"

namespace netbody::measure {
namespace {

/// Pairs of triangles that a search may try, for each triangle.
constexpr std::size_t kPairsPerTriangle = 500;
/// Points of one mesh that are tried inside the other.
constexpr std::size_t kSamples = 6;

/// A triangle with what a test needs of it in one place.
struct Facet {
  Eigen::Matrix3d corners;  ///< One in each row.
  Vec3 normal;              ///< Of unit length, or zero.
  double offset;
  std::uint32_t index;

  /// Of the corners, from the plane of another.
  Vec3 distances_from(const Facet& other) const { return (corners * other.normal).array() - other.offset; }

  /// The stretch along `direction` in which the triangle meets the plane from which it has `distances`.
  std::pair<double, double> stretch(const Vec3& distances, const Vec3& direction) const {
    const Vec3 along = corners * direction;
    std::pair range(std::numeric_limits<double>::max(), std::numeric_limits<double>::lowest());
    for (int k = 0; k < 3; ++k) {
      const int next = (k + 1) % 3;
      if ((distances[k] < 0) == (distances[next] < 0)) continue;
      const double at = std::lerp(along[k], along[next], distances[k] / (distances[k] - distances[next]));
      range = {std::min(range.first, at), std::max(range.second, at)};
    }
    return range;
  }
};

/// The triangles of a mesh that reach into a box.
struct TriangleSubset {
  const Mesh& mesh;
  std::vector<Facet> facets;
  mesh::BoxTree tree;  ///< Of the facets.

  TriangleSubset(const Mesh& whole, const Box& within)
      : mesh(whole), tree(within.center(), whole.triangles.size()) {
    facets.reserve(mesh.triangles.size());
    for (std::uint32_t t = 0; t < mesh.triangles.size(); ++t) {
      const Triangle& triangle = mesh.triangles[t];
      const Box box = mesh::box_of(mesh, triangle);
      if (!box.intersects(within)) continue;
      Facet facet{.normal = mesh::area_normal(mesh, triangle).normalized(), .index = t};
      for (int k = 0; k < 3; ++k) facet.corners.row(k) = mesh.vertices[triangle[k]];
      facet.offset = facet.normal.dot(mesh.vertices[triangle[0]]);
      tree.add(facets.size(), box);
      facets.push_back(facet);
    }
  }
};

/// Möller's test of 1997, with a margin.
bool cross(const Facet& a, const Facet& b, double tolerance) {
  const auto straddles = [&](const Vec3& distances) {
    return std::min(-distances.minCoeff(), distances.maxCoeff()) > tolerance;
  };
  const Vec3 from_b = a.distances_from(b);
  if (!straddles(from_b)) return false;
  const Vec3 from_a = b.distances_from(a);
  if (!straddles(from_a)) return false;
  const Vec3 direction = a.normal.cross(b.normal).normalized();
  const auto [a_low, a_high] = a.stretch(from_b, direction);
  const auto [b_low, b_high] = b.stretch(from_a, direction);
  return std::min(a_high, b_high) - std::max(a_low, b_low) > tolerance;
}

bool sample_inside(const TriangleSubset& subset, const Mesh& other, const Box& common, double tolerance) {
  const std::size_t step = subset.facets.size() / kSamples + 1;
  for (std::uint32_t t = 0; t < subset.facets.size(); ++t) {
    const Vec3 behind = mesh::point_behind(subset.mesh, subset.mesh.triangles[subset.facets[t].index],
                                           probe_depth(tolerance));
    if (subset.facets[t].normal.isZero() || !common.contains(behind)) continue;
    if (mesh::contains(other, behind) && mesh::contains(subset.mesh, behind)) return true;
    t += step - 1;
  }
  return false;
}

/// Whether every triangle faces away from the middle of the mesh, and they go round it only once. Each ray
/// from there then meets one triangle. That is so for most small meshes, and far cheaper to show.
bool is_star_shaped(const Mesh& mesh) {
  const Box box = bounds_of(mesh.vertices);
  const Vec3 middle = box.center();
  const auto faces_away = [&](const Triangle& t) {
    return mesh::area_normal(mesh, t).dot(mesh.vertices[t[0]] - middle) > 0;
  };
  if (!std::ranges::all_of(mesh.triangles, faces_away)) return false;
  int winding = 0;
  for (const Triangle& t : mesh.triangles) winding += mesh::ray_crossing(mesh, t, middle);
  return winding == 1;
}

Verdict find_crossing(TriangleSubset& a, TriangleSubset& b, double tolerance, WorkBudget& work) {
  std::size_t tries = kPairsPerTriangle * (a.facets.size() + (&a == &b ? 0 : b.facets.size()));
  const auto ends = [&](std::uint32_t i, std::uint32_t j) {
    work.spend(2);
    return --tries == 0 || cross(a.facets[i], b.facets[j], tolerance);
  };
  if (!a.tree.any_pair(b.tree, std::cref(ends))) return Verdict::No;
  return tries > 0 ? Verdict::Yes : Verdict::Abandoned;
}

}  // namespace

Verdict crosses_itself(const Mesh& mesh, double tolerance, WorkBudget& work) {
  if (is_star_shaped(mesh)) return Verdict::No;
  TriangleSubset all(mesh, bounds_of(mesh.vertices));
  return find_crossing(all, all, tolerance, work);
}

Verdict overlap(const Mesh& first, const Mesh& second, double tolerance, WorkBudget& work) {
  const Box common = bounds_of(first.vertices).intersection(bounds_of(second.vertices));
  if (common.sizes().minCoeff() <= tolerance) return Verdict::No;
  work.spend(2 * (first.triangles.size() + second.triangles.size()));
  TriangleSubset a(first, common), b(second, common);
  if (sample_inside(a, second, common, tolerance) || sample_inside(b, first, common, tolerance))
    return Verdict::Yes;
  return find_crossing(a, b, tolerance, work);
}

}  // namespace netbody::measure
