// The labels of surfaces cannot tell: faces in one plane share a label, whichever operands they come from,
// and are triangulated as one. So the operands' creases are first imprinted on the result. Each triangle then
// goes to the operand's triangle that is nearest to its centroid. Snapping and mending have moved it a
// little, which is why both steps have a reach and do not ask for contact.
#include "kernel/resolve/attribution.h"

#include "kernel/core/tolerance.h"
#include "kernel/mesh/box_tree.h"
#include "kernel/mesh/imprint.h"

namespace netbody::resolution {
namespace {

/// Two triangles face the same way if the cosine between their normals is above this.
constexpr double kAlike = 0.5;

struct Face {
  std::array<const Vec3*, 3> corners;
  Vec3 normal;  ///< As it would point in the result.
  std::size_t contributor;
};

/// The operands' triangles, and the borders of their flat faces.
struct Surfaces {
  double tolerance;
  std::vector<Face> faces;
  std::vector<mesh::Border> borders;

  void add(const boolean::Csg& solid, bool removed, std::size_t contributor) {
    for (std::size_t i = 0; i < solid.operands.size(); ++i)
      add(solid.operands[i], removed != (i > 0 && solid.op == Operator::Difference), contributor);
    if (!solid.mesh) return;
    const HalfEdgeMesh& operand = *solid.mesh;
    const std::vector<Vec3>& vertices = operand.vertices;
    for (std::uint32_t t = 0; t < operand.triangles.size(); ++t) {
      const Triangle& corners = operand.triangles[t];
      const Vec3 normal = (removed ? -1 : 1) * mesh::area_normal(operand, corners).normalized();
      faces.push_back(
          {{&vertices[corners[0]], &vertices[corners[1]], &vertices[corners[2]]}, normal, contributor});
      for (std::uint32_t h = 3 * t; h < 3 * t + 3; ++h) {
        const Vec3& from = vertices[mesh::source_of(operand, h)];
        if (std::abs(normal.dot(vertices[mesh::apex_of(operand, operand.twins[h])] - from)) >
            flatness_within(tolerance))
          borders.push_back({from, vertices[mesh::target_of(operand, h)], normal});
      }
    }
  }
};

/// The contributor that fits a point of the result best, if one is within reach.
std::optional<std::size_t> best_fit(const Vec3& point, const Vec3& normal, std::span<const Face> faces,
                                    std::span<const std::uint32_t> near, double reach, double tolerance) {
  std::optional<std::size_t> best;
  double least = HUGE_VAL;
  for (const std::uint32_t index : near) {
    const auto& [corners, own_normal, contributor] = faces[index];
    const double distance = distance_to_triangle(point, *corners[0], *corners[1], *corners[2]);
    if (distance > reach) continue;
    // The normal of a sliver is noise, so a face that looks another way is a last choice, not none.
    const double cost = distance + (own_normal.dot(normal) > kAlike ? 0 : reach);
    const double tie = best && *best != contributor ? flatness_within(tolerance) : 0;
    if (cost >= least + (best && contributor < *best ? tie : -tie)) continue;
    least = cost;
    best = contributor;
  }
  return best;
}

}  // namespace

Attribution attribute_faces(boolean::MeshPtr net, std::span<const Contributor> contributors, double tolerance,
                            WorkBudget& work) {
  Surfaces surfaces{tolerance};
  for (std::size_t i = 0; i < contributors.size(); ++i)
    surfaces.add(*contributors[i].solid, contributors[i].removed, i);
  const std::vector<Face>& faces = surfaces.faces;
  NETBODY_ASSERT(!faces.empty());
  work.spend(WorkBudget::kTriangle * faces.size());
  std::vector<Box> boxes;
  boxes.reserve(faces.size());
  for (const Face& face : faces)
    boxes.push_back(Box(*face.corners[0]).extend(*face.corners[1]).extend(*face.corners[2]));
  mesh::BoxTree tree(boxes);

  const double first_reach = tolerance + farthest_nudge(tolerance);
  if (std::optional<HalfEdgeMesh> split = mesh::imprint(*net, surfaces.borders, first_reach, work))
    net = std::make_shared<const HalfEdgeMesh>(*std::move(split));

  std::vector<Id> features;
  features.reserve(net->triangles.size());
  for (const Triangle& triangle : net->triangles) {
    const Vec3 centroid =
        (net->vertices[triangle[0]] + net->vertices[triangle[1]] + net->vertices[triangle[2]]) / 3;
    const Vec3 normal = mesh::area_normal(*net, triangle).normalized();
    std::optional<std::size_t> best;
    // A face that was made flush with a curved one may have moved farther than a flat one can.
    for (double reach = first_reach; !best; reach *= 2) {
      const std::span<const std::uint32_t> near = tree.touching(inflated(Box(centroid), reach));
      work.spend(WorkBudget::kTriangle + near.size());
      best = best_fit(centroid, normal, faces, near, reach, tolerance);
    }
    features.push_back(contributors[*best].feature);
  }
  return {std::move(net), std::move(features)};
}

}  // namespace netbody::resolution
