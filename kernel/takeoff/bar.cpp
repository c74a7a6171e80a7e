#include "kernel/takeoff/bar.h"

#include "kernel/mesh/components.h"
#include "kernel/takeoff/strip.h"

namespace netbody::takeoff {
namespace {

/// The share of a bar that bolt holes, chamfers and the like may take before its section counts as changing.
constexpr double kDetailShare = 0.02;
/// The cosine of 45 degrees. An end meets each side at a sharper edge than that, and facets do not.
constexpr double kSharpEdge = 0.7071;

/// Square metres of a mesh whose axis is y.
struct Areas {
  double sides = 0;  ///< Along the axis.
  double ends = 0;   ///< Across it, at its two extremes.
  double all = 0;
};

Areas surface_of(const Mesh& mesh, const Box& box) {
  Areas surface;
  for (const Triangle& triangle : mesh.triangles) {
    const Vec3 normal = mesh::area_normal(mesh, triangle) / 2;
    const Box own = mesh::box_of(mesh, triangle);
    surface.all += normal.norm();
    if (std::abs(normal.y()) <= kParallelSine * normal.norm()) {
      surface.sides += normal.norm();
    } else if (own.max().y() <= box.min().y() + kNominalSlack ||
               own.min().y() >= box.max().y() - kNominalSlack) {
      surface.ends += normal.norm();
    }
  }
  return surface;
}

Mesh along_y(Mesh mesh, const Vec3& axis) {
  const Transform frame = frame_across(mesh.vertices[0], axis, axis);
  for (Vec3& vertex : mesh.vertices) vertex = frame * vertex;
  return mesh;
}

/// A bar along y whose ends may be cut in any way, within a third of its length each.
std::optional<Bar> straight_bar(const Mesh& mesh, const Box& box, const Areas& surface, WorkBudget& work) {
  const double length = box.sizes().y(), from = box.min().y() + length / 3, to = box.max().y() - length / 3;
  double area = 0, girth = 0;
  for (const double level : {box.center().y(), from, to}) {
    const std::vector<Loop> loops = section(mesh, 1, level, work);
    if (area_of(loops) <= area * (1 + kFacetSlack)) continue;
    area = area_of(loops);
    girth = 0;
    for (const Loop& loop : loops) girth += length_of(loop);
  }
  const double middle = Strip::along_x(box).volume(mesh, from, to, work);
  const bool fits = middle >= (1 - kDetailShare) * area * (to - from) &&
                    mesh::volume(mesh) <= (1 + kDetailShare) * area * length &&
                    3 * surface.sides >= 2 * girth * length;
  return fits && area > 0 ? std::optional(Bar{length, area, surface.sides}) : std::nullopt;
}

/// A flat face with sharp edges all round.
struct Cap {
  double area = 0;
  double girth = 0;
  bool sharp = true;
};

std::vector<Cap> caps_of(const Mesh& mesh, WorkBudget& work) {
  work.spend(WorkBudget::kTriangle * mesh.triangles.size());
  const std::vector<std::uint32_t> twins = mesh::match_edges(mesh);
  const auto normal_of = [&](std::uint32_t t) { return mesh::area_normal(mesh, mesh.triangles[t]); };
  std::vector<Cap> caps;
  std::vector<bool> seen(mesh.triangles.size(), false);
  for (std::uint32_t seed = 0; seed < seen.size(); ++seed) {
    if (seen[seed]) continue;
    seen[seed] = true;
    const Vec3 normal = normal_of(seed).normalized();
    Cap cap;
    for (std::vector<std::uint32_t> open{seed}; !open.empty();) {
      const std::uint32_t t = open.back();
      open.pop_back();
      cap.area += normal_of(t).norm() / 2;
      for (std::uint32_t h = 3 * t; h < 3 * t + 3; ++h) {
        const std::uint32_t other = twins[h] / 3;
        const double cosine = normal.dot(normal_of(other).normalized());
        if (cosine < cosine_of(kParallelSine)) {
          cap.girth +=
              (mesh.vertices[mesh::target_of(mesh, h)] - mesh.vertices[mesh::source_of(mesh, h)]).norm();
          cap.sharp &= cosine < kSharpEdge;
        } else if (!seen[other]) {
          seen[other] = true;
          open.push_back(other);
        }
      }
    }
    if (cap.sharp && cap.area > 0) caps.push_back(cap);
  }
  return caps;
}

/// A section carried along any path, between two square ends. By Pappus's theorems, the volume over an end's
/// area and the sides over its girth are then both its length. Of such ends, the smallest give the bar.
std::optional<Bar> swept_bar(const Mesh& mesh, WorkBudget& work) {
  std::vector<Cap> caps = caps_of(mesh, work);
  std::ranges::sort(caps, {}, &Cap::area);
  const mesh::Extent extent = mesh::extent(mesh);
  for (std::size_t i = 1; i < caps.size(); ++i) {
    const Cap& cap = caps[i];
    const double length = extent.volume / cap.area, sides = extent.area - 2 * cap.area;
    if (agree(cap.area, caps[i - 1].area) && agree(cap.girth, caps[i - 1].girth) &&
        std::abs(sides / cap.girth - length) <= kDetailShare * length)
      return Bar{length, cap.area, sides};
  }
  return std::nullopt;
}

/// A bar along y whose section changes. It has a length if it has square ends, and if it hides little more
/// than its largest section, as a bent one would.
std::optional<Bar> tapered_bar(const Mesh& mesh, WorkBudget& work) {
  const Box box = bounds_of(mesh.vertices);
  const std::vector<Face> first = faces_across(mesh, 1, -1), last = faces_across(mesh, 1, 1);
  if (first.empty() || last.empty() || box.sizes().y() - (last[0].level - first[0].level) > kNominalSlack)
    return std::nullopt;
  double largest = 0;
  for (int i = 0; i <= 4; ++i) {
    const double level = std::lerp(box.min().y() + kNominalSlack, box.max().y() - kNominalSlack, i / 4.0);
    largest = std::max(largest, area_of(section(mesh, 1, level, work)));
  }
  return shadow(mesh, 1, work) <= 2 * largest ? std::optional(Bar{box.sizes().y()}) : std::nullopt;
}

}  // namespace

Vec3 main_axis(const Mesh& mesh, WorkBudget& work) {
  Eigen::Matrix3d facing = Eigen::Matrix3d::Zero();
  for (const Triangle& triangle : mesh.triangles) {
    const Vec3 normal = mesh::area_normal(mesh, triangle);
    facing += normal.normalized() * normal.transpose();
  }
  const std::vector<ParallelFaces> families = main_families(mesh, work);
  // Of axes that are the same but for rounding, that of the largest faces is the most exact.
  Vec3 best = families.at(0).normal;
  const auto consider = [&](const Vec3& axis) {
    if (std::abs(axis.dot(best)) < cosine_of(kParallelSine) &&
        axis.dot(facing * axis) < best.dot(facing * best))
      best = axis;
  };
  for (std::size_t i = 0; i < families.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (std::abs(families[i].normal.dot(families[j].normal)) < cosine_of(kParallelSine))
        consider(families[i].normal.cross(families[j].normal).normalized());
    }
    consider(families[i].normal);
  }
  return best;
}

std::optional<Bar> prism_along(const Mesh& mesh, const Vec3& axis, WorkBudget& work) {
  work.spend(WorkBudget::kTriangle * mesh.triangles.size());
  const Mesh turned = along_y(mesh, axis);
  const Box box = bounds_of(turned.vertices);
  const Areas surface = surface_of(turned, box);
  if (surface.ends == 0 || surface.all - surface.sides - surface.ends > kRounding * surface.all)
    return std::nullopt;
  return Bar{box.sizes().y(), surface.ends / 2, surface.sides};
}

std::optional<Bar> find_bar(const Mesh& mesh, WorkBudget& work) {
  const Mesh turned = along_y(mesh, main_axis(mesh, work));
  const Box box = bounds_of(turned.vertices);
  const Areas surface = surface_of(turned, box);
  if (const std::optional<Bar> bar = straight_bar(turned, box, surface, work)) return bar;
  const double length = box.sizes().y();
  const std::optional<Bar> swept = swept_bar(turned, work);
  // One that is much shorter than the body runs across it: the body is drawn from its side.
  if (swept && 2 * swept->length >= length) return swept;
  for (const ParallelFaces& ends : main_families(turned, work)) {
    if (std::abs(ends.normal.y()) < kSharpEdge) continue;
    if (const std::optional<Bar> bar = tapered_bar(along_y(turned, ends.normal), work)) return bar;
  }
  return std::nullopt;
}

}  // namespace netbody::takeoff
