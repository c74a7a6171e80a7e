#include "kernel/boolean/backstop/nudge.h"

#include <algorithm>
#include <set>

#include "kernel/boolean/exact/anchor.h"
#include "kernel/mesh/box_tree.h"
#include "kernel/mesh/true_faces.h"

namespace netbody::boolean {
namespace {

/// A corner with less weight than this at a point of its triangle has no part in moving that point.
constexpr double kLeastWeight = 0.01;
/// A vertex keeps to a plane only if that leaves it this share of each direction in which it must move. A
/// longer slide could take it into another flush face.
constexpr double kLeastFreedom = 0.7;
/// The same for a vertex of a curved face and a flat plane, which would otherwise move by a facet's sag.
constexpr double kLeastFreedomIfCurved = 0.05;

struct Push {
  Vec3 direction;
  double distance;
};

struct MovingVertex {
  std::vector<Push> pushes;
  bool curved = false;       ///< Whether a curved face is pushed here.
  std::set<PlaneId> flat;    ///< Of its flat triangles. Those that others were snapped to have the lower ids.
  std::set<PlaneId> facets;  ///< Of its curved ones.
  std::set<PlaneId> left;  ///< Those that bound a place. Sliding along them would leave them where they are.
};

std::array<Vec3, 3> rounded_corners(const ExactMesh& operand, std::size_t triangle, const ExactStore& store) {
  const auto& [a, b, c] = operand.mesh->triangles[triangle];
  return {store.point(operand.points[a]).at, store.point(operand.points[b]).at,
          store.point(operand.points[c]).at};
}

/// The weights of a triangle's corners at a point, if that lies within `slack` of the triangle.
std::optional<Vec3> weights_at(const std::array<Vec3, 3>& corners, const Vec3& point, double slack) {
  const Vec3 area = (corners[1] - corners[0]).cross(corners[2] - corners[0]);
  const Vec3 normal = area.normalized();
  if (!std::isnormal(area.squaredNorm()) || std::abs(normal.dot(point - corners[0])) > slack)
    return std::nullopt;
  Vec3 weights;
  for (int k = 0; k < 3; ++k) {
    const Vec3 edge = corners[(k + 2) % 3] - corners[(k + 1) % 3];
    weights[k] = edge.cross(point - corners[(k + 1) % 3]).dot(normal);
    if (weights[k] < -slack * edge.norm()) return std::nullopt;
  }
  return weights / area.norm();
}

/// Nothing if a flat face would move farther than `limit`.
std::optional<PointId> moved(const Vec3& from, const MovingVertex& vertex, double limit, ExactStore& store) {
  constexpr int kSweeps = 4;
  Anchor guides, exact;
  const auto keep_to = [&](PlaneId plane, double least_freedom, bool even_if_left) {
    Anchor more = guides;
    const auto is_free = [&](const Push& push) { return more.along(push.direction).norm() >= least_freedom; };
    if ((vertex.left.contains(plane) && !even_if_left) || !more.add(store, plane) ||
        !std::ranges::all_of(vertex.pushes, is_free))
      return;
    guides = more;
    // Exactly on a derived plane, the numbers of the point would grow with each round of mending.
    if (!store.plane(plane).derived()) exact.add(store, plane);
  };
  // Where a curved face moves, that clears the place. A flat one that leans toward it there can stay.
  for (const PlaneId plane : vertex.flat)
    keep_to(plane, vertex.curved ? kLeastFreedomIfCurved : kLeastFreedom, vertex.curved);
  for (const PlaneId plane : vertex.facets) keep_to(plane, kLeastFreedom, false);

  // Each push makes up what the others have left it short of.
  Vec3 move = Vec3::Zero();
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    for (const auto& [direction, distance] : vertex.pushes) {
      const Vec3 free = guides.along(direction);
      move += std::max(0.0, distance - direction.dot(move)) / free.squaredNorm() * free;
    }
  }
  const auto is_left_behind = [&](PlaneId plane) {
    return std::abs(store.plane(plane).normal.dot(move)) > limit;
  };
  if (std::ranges::any_of(vertex.flat, is_left_behind)) return std::nullopt;
  return exact.point(from + move, store);
}

Nudged nudge(ExactMesh& operand, std::span<const ThinPlace> places, bool widely, double tolerance,
             ExactStore& store) {
  const HalfEdgeMesh& mesh = *operand.mesh;
  const double slack = 2 * rounding_within(tolerance);
  const auto corners_of = [&](std::size_t t) { return rounded_corners(operand, t, store); };
  std::vector<Box> triangle_boxes(mesh.triangles.size()), place_boxes(places.size());
  for (std::size_t t = 0; t < mesh.triangles.size(); ++t)
    triangle_boxes[t] = netbody::bounds_of(corners_of(t));
  std::ranges::transform(places, place_boxes.begin(),
                         [&](const ThinPlace& place) { return inflated(Box(place.point), slack); });

  // Each place pushes the corners of the triangles that bound it.
  std::map<std::uint32_t, MovingVertex> moving;
  const auto normal_of = [&](std::size_t t) -> Vec3 {
    const std::array<Vec3, 3> corners = corners_of(t);
    return operand.sign * (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalized();
  };
  const auto push = [&](const ThinPlace& place, std::size_t t, const Vec3& weights) {
    for (int k = 0; k < 3; ++k) {
      if (weights[k] <= kLeastWeight) continue;
      MovingVertex& vertex = moving[mesh.triangles[t][k]];
      vertex.pushes.push_back({place.across, clearing_distance(tolerance, place.depth)});
      vertex.curved |= mesh.curved.contains(mesh.surfaces[t]);
      vertex.left.insert(operand.plane_of(t, store));
    }
  };
  std::map<std::uint32_t, const ThinPlace*> deepest;  // By the label of a curved face.
  for (const auto& [i, t] : mesh::box_pairs(place_boxes, triangle_boxes)) {
    const ThinPlace& place = places[i];
    const std::optional<Vec3> weights = weights_at(corners_of(t), place.point, slack);
    // Other faces may pass through the point without bounding the place.
    if (!weights || normal_of(t).dot(place.normal) < cosine_of(kRoughSine)) continue;
    push(place, t, *weights);
    if (!widely || !mesh.curved.contains(mesh.surfaces[t])) continue;
    const ThinPlace*& known = deepest.try_emplace(mesh.surfaces[t], &place).first->second;
    if (place.depth > known->depth) known = &place;
  }
  for (std::size_t t = 0; t < mesh.triangles.size() && !deepest.empty(); ++t) {
    const auto found = deepest.find(mesh.surfaces[t]);
    if (found != deepest.end() && mesh::are_opposed(-normal_of(t), found->second->normal))
      push(*found->second, t, Vec3::Ones());
  }
  if (moving.empty()) return Nudged::Nothing;

  // A vertex slides along its other faces where it can, so that those stay where they are.
  for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
    for (const std::uint32_t corner : mesh.triangles[t]) {
      const auto found = moving.find(corner);
      if (found == moving.end()) continue;
      (mesh.curved.contains(mesh.surfaces[t]) ? found->second.facets : found->second.flat)
          .insert(operand.plane_of(t, store));
    }
  }
  Nudged outcome = Nudged::Blocked;
  for (const auto& [index, vertex] : moving) {
    const Vec3 from = store.point(operand.points[index]).at;
    const std::optional<PointId> point = moved(from, vertex, farthest_nudge(tolerance), store);
    if (point) outcome = Nudged::Moved;
    operand.points[index] = point.value_or(operand.points[index]);
  }
  return outcome;
}

}  // namespace

Nudged nudge_operands(std::span<ExactMesh> operands, std::span<const SnapOperand> entries,
                      std::span<const ThinPlace> places, bool widely, double tolerance, ExactStore& store) {
  NETBODY_ASSERT(operands.size() == entries.size());
  if (places.empty()) return Nudged::Nothing;
  std::vector<Box> points;
  points.reserve(places.size());
  for (const ThinPlace& place : places) points.emplace_back(place.point);
  mesh::BoxTree tree(points);
  Nudged outcome = Nudged::Nothing;
  for (std::size_t i = 1; i < operands.size(); ++i) {
    Box box;
    for (const PointId point : operands[i].points) box.extend(store.box(point));
    const std::span<const std::uint32_t> near = tree.touching(inflated(box, tolerance));
    store.spend(WorkBudget::kEdge * near.size());
    // What brings material closes cracks, and what takes it clears skins.
    std::vector<ThinPlace> own;
    for (const std::uint32_t k : std::set(near.begin(), near.end())) {
      if (entries[i].adds == (places[k].kind == ThinPlace::Kind::Crack)) own.push_back(places[k]);
    }
    if (!own.empty()) outcome = std::max(outcome, nudge(operands[i], own, widely, tolerance, store));
  }
  return outcome;
}

double farthest_move(std::span<const ExactMesh> before, std::span<const ExactMesh> after,
                     const ExactStore& store) {
  double farthest = 0;
  for (std::size_t i = 0; i < before.size(); ++i) {
    if (before[i].points == after[i].points) continue;
    for (std::size_t t = 0; t < before[i].planes.size(); ++t) {
      const std::array<Vec3, 3> from = rounded_corners(before[i], t, store),
                                to = rounded_corners(after[i], t, store);
      const Vec3 normal = (from[1] - from[0]).cross(from[2] - from[0]).normalized();
      for (int k = 0; k < 3; ++k) farthest = std::max(farthest, std::abs(normal.dot(to[k] - from[k])));
    }
  }
  return farthest;
}

}  // namespace netbody::boolean
