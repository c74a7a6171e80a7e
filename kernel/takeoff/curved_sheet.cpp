// Each triangle looks into the body. It belongs to a face if it sees the back of an opposite one nearby, and
// otherwise to the rim. The proof is that the faces, times the distances that they see, give the volume.
#include "kernel/takeoff/curved_sheet.h"

#include "kernel/core/sort.h"
#include "kernel/mesh/box_tree.h"
#include "kernel/mesh/components.h"
#include "kernel/mesh/containment.h"
#include "kernel/mesh/true_faces.h"

namespace netbody::takeoff {
namespace {

struct Sighting {
  double distance;
  double area;
};

/// How far the opposite face lies behind a triangle, if that is within `reach`. It looks from several points,
/// since those near a fold or a slanted rim see nothing.
std::optional<double> thickness_at(const Mesh& mesh, const Triangle& t, double reach, mesh::BoxTree& tree,
                                   WorkBudget& work) {
  const Vec3 normal = mesh::area_normal(mesh, t).normalized();
  const Vec3 middle = mesh::point_behind(mesh, t, 0);
  for (int k = -1; k < 3; ++k) {
    const Vec3 eye = k < 0 ? middle : Vec3((middle + 3 * mesh.vertices[t[k]]) / 4);
    std::optional<double> nearest;
    for (const std::uint32_t index : tree.touching(Box(eye).extend(eye - reach * normal))) {
      work.spend(WorkBudget::kTriangle);
      const Triangle& other = mesh.triangles[index];
      const Vec3 back = mesh::area_normal(mesh, other).normalized();
      if (!mesh::are_opposed(normal, back)) continue;
      const Vec3 &a = mesh.vertices[other[0]], &b = mesh.vertices[other[1]], &c = mesh.vertices[other[2]];
      const double distance = back.dot(eye - a) / back.dot(normal);
      if (distance > kRounding && distance <= nearest.value_or(reach) &&
          distance_to_triangle(eye - distance * normal, a, b, c) <= kRounding)
        nearest = distance;
    }
    if (nearest) return nearest;
  }
  return std::nullopt;
}

}  // namespace

std::optional<CurvedSheet> curved_sheet(const Mesh& mesh, WorkBudget& work) {
  const mesh::Extent extent = mesh::extent(mesh);
  std::vector<Box> boxes;
  boxes.reserve(mesh.triangles.size());
  for (const Triangle& t : mesh.triangles) boxes.push_back(mesh::box_of(mesh, t));
  mesh::BoxTree tree(boxes);

  std::vector<Sighting> sightings;
  double area = 0, volume = 0;
  for (const Triangle& t : mesh.triangles) {
    // The mean thickness counts the rim as a face, so the true one is somewhat more.
    const std::optional<double> distance = thickness_at(mesh, t, 2 * extent.thickness(), tree, work);
    if (!distance) continue;
    const double half = mesh::area_normal(mesh, t).norm() / 4;
    sightings.push_back({*distance, half});
    area += half;
    volume += half * *distance;
  }
  if (sightings.empty() || !agree(volume, extent.volume, kDetailShare)) return std::nullopt;

  // It has one thickness if all but a twentieth at each extreme agree.
  compact_sort(sightings, {}, &Sighting::distance);
  const auto distance_at = [&](double share) {
    double rest = share * area;
    return std::ranges::find_if(sightings, [&](const Sighting& one) { return (rest -= one.area) <= 0; })
        ->distance;
  };
  const double usual = distance_at(0.5),
               spread = distance_at(1 - kEdgeShare / 2) - distance_at(kEdgeShare / 2);
  if (spread > std::min(kNominalSlack, kEdgeShare * usual)) return CurvedSheet{area};
  // With flat faces the volume is the surer way to the area, and with facets it is that to the thickness.
  if (spread <= kFinestTolerance && agree(usual * area, extent.volume))
    return CurvedSheet{extent.volume / usual, usual};
  return CurvedSheet{area, agree(usual * area, extent.volume) ? extent.volume / area : usual};
}

}  // namespace netbody::takeoff
