#include <map>

#include "kernel/mesh/weld.h"
#include "kernel/repair/rules.h"

namespace netbody::repair {
namespace {

/// Whether each point of `copy` lies within `distance` of one of `original`.
bool covers(std::vector<Vec3> original, std::span<const Vec3> copy, double distance) {
  const std::size_t count = original.size();
  original.insert(original.end(), copy.begin(), copy.end());
  return std::ranges::max(mesh::representatives(original, distance)) < count;
}

}  // namespace

std::vector<bool> find_repeated_shells(const Mesh& mesh, const mesh::Components& shells,
                                       std::span<const mesh::Extent> sizes, double tolerance) {
  // Different shells seldom have the same box, so a copy is looked for among the first few that do.
  constexpr std::size_t kMostWithOneBox = 8;
  std::vector<Box> boxes(sizes.size());
  for (std::size_t t = 0; t < mesh.triangles.size(); ++t)
    boxes[shells.of_triangle[t]].extend(mesh::box_of(mesh, mesh.triangles[t]));
  std::vector<Vec3> corners;
  for (Box& box : boxes) {
    if (box.isEmpty()) box.extend(Vec3::Zero());  // A patch that was merged into another.
    corners.insert(corners.end(), {box.min(), box.max()});
  }
  const std::vector<std::uint32_t> welded = mesh::representatives(corners, tolerance);

  std::vector<std::vector<Vec3>> points;  // Of each shell; gathered only if two have the same box.
  const auto is_copy = [&](std::uint32_t shell, std::uint32_t original) {
    const mesh::Extent &a = sizes[original], &b = sizes[shell];
    // A shell just inside another that faces the other way is the hollow of a foil.
    const double distance = a.volume * b.volume > 0 ? thin_body_tolerance(tolerance, a.thickness())
                                                    : negligible_length(tolerance);
    if (std::abs(std::abs(a.volume) - std::abs(b.volume)) > distance * a.area) return false;
    if (points.empty()) {
      points.resize(sizes.size());
      for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
        for (const std::uint32_t vertex : mesh.triangles[t])
          points[shells.of_triangle[t]].push_back(mesh.vertices[vertex]);
      }
    }
    return covers(points[original], points[shell], distance) &&
           covers(points[shell], points[original], distance);
  };
  std::vector<bool> repeated(sizes.size());
  std::map<std::array<std::uint32_t, 2>, std::vector<std::uint32_t>> originals;
  for (std::uint32_t shell = 0; shell < sizes.size(); ++shell) {
    if (sizes[shell].volume == 0) continue;
    std::vector<std::uint32_t>& alike = originals[{welded[2 * shell], welded[2 * shell + 1]}];
    repeated[shell] =
        std::ranges::any_of(alike, [&](std::uint32_t original) { return is_copy(shell, original); });
    if (!repeated[shell] && alike.size() < kMostWithOneBox) alike.push_back(shell);
  }
  return repeated;
}

}  // namespace netbody::repair
