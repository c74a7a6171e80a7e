#include "kernel/boolean/near/stratum.h"

#include <boost/container/static_vector.hpp>

namespace netbody::boolean {

// Newton's method, in which each face moves the point only along those before it. The flat faces come first,
// so that they stay flat. A face that is tangent to the earlier ones adds nothing to them.
Stratum::Lifted Stratum::lift(const Vec3& point) const {
  Lifted lifted{point};
  for (std::size_t round = 0; round < std::min<std::size_t>(triangles.size(), 2); ++round) {
    lifted.along.setIdentity();
    for (const bool curved : {false, true}) {
      for (const std::uint32_t t : triangles) {
        if ((faces.curved(t) != nullptr) != curved) continue;
        const Offset offset = faces.offset(t, lifted.point);
        const Vec3 free = lifted.along * offset.normal;
        if (free.norm() < kRoughSine) continue;
        lifted.point += offset.distance / free.squaredNorm() * free;
        lifted.along -= free * free.transpose() / free.squaredNorm();
      }
    }
  }
  return lifted;
}

std::vector<std::uint32_t> faces_round(const HalfEdgeMesh& mesh, std::uint32_t half_edge) {
  std::vector<std::uint32_t> triangles;
  std::uint32_t h = half_edge;
  do {
    const auto is_its_face = [&](std::uint32_t t) { return mesh.surfaces[t] == mesh.surfaces[h / 3]; };
    if (std::ranges::none_of(triangles, is_its_face)) triangles.push_back(h / 3);
    h = mesh::next_half_edge(mesh.twins[h]);
  } while (h != half_edge);
  return triangles;
}

// Newton's method on the slope of the gap. The two principal directions are taken one by one, since along a
// line of contact the gap has no curvature.
Gap critical_gap(const Stratum& own, mesh::TrueFaces& other, std::uint32_t triangle,
                 const Neighbourhood& around) {
  constexpr int kMostSteps = 8;
  const double probe = 10 * flatness_within(other.tolerance()), precision = other.tolerance() / 20;
  boost::container::static_vector<Vec3, 2> ways(around.ways.begin(), around.ways.end());
  const auto gap_and_slope = [&](const Vec3& point) {
    const auto [lifted, along] = own.lift(point);
    const Offset offset = other.offset(triangle, lifted);
    Vec2 slope = Vec2::Zero();
    for (std::size_t i = 0; i < ways.size(); ++i) slope[i] = -ways[i].dot(along * offset.normal);
    return std::pair(offset.distance, slope);
  };
  Vec3 at = around.point;
  for (int step = 1;; ++step) {
    // The ways follow the stratum round its bends.
    Stratum::Lifted here = own.lift(at);
    at = here.point;
    for (Vec3& way : ways) {
      way = (here.along * way).normalized();
      here.along -= way * way.transpose();
    }
    const auto [gap, slope] = gap_and_slope(at);
    if (std::abs(gap) <= other.tolerance() && slope.norm() * around.width <= precision) return {gap};
    Eigen::Matrix2d bend = Eigen::Matrix2d::Zero();
    for (std::size_t i = 0; i < ways.size(); ++i)
      bend.col(i) = (gap_and_slope(at + probe * ways[i]).second - slope) / probe;
    const double angle = std::atan2(bend(0, 1) + bend(1, 0), bend(0, 0) - bend(1, 1)) / 2;
    const Vec2 first(std::cos(angle), std::sin(angle));
    double change = 0, progress = 0, rise = 0;
    std::size_t bent = 0;
    for (const Vec2& principal : {first, Vec2(-first.y(), first.x())}) {
      const double length = -slope.dot(principal) / principal.dot(bend * principal);
      const double gain = length * slope.dot(principal) / 2;
      if (!(std::abs(length) <= around.width && std::abs(gain) <= around.depth)) {
        rise += std::abs(slope.dot(principal)) * around.width;
        continue;
      }
      for (std::size_t i = 0; i < ways.size(); ++i) at += length * principal[i] * ways[i];
      ++bent;
      change += gain;
      progress += std::abs(gain);
    }
    if (progress <= precision || step == kMostSteps)
      return {gap + change, progress <= precision && bent == ways.size(), rise};
  }
}

// Across a facet the surfaces then turn against each other by far less than either turns by itself.
bool bends_alike(const Stratum& own, mesh::TrueFaces& other, std::uint32_t triangle) {
  constexpr double kSlightly = 0.025;
  const Mesh& mesh = own.faces.mesh();
  return other.curved(triangle) != nullptr && std::ranges::any_of(own.triangles, [&](std::uint32_t t) {
           if (own.faces.curved(t) == nullptr) return false;
           double turn = 0, apart = 0;
           for (const std::uint32_t corner : mesh.triangles[t]) {
             const Vec3 normal = own.faces.offset(t, mesh.vertices[corner]).normal;
             turn = std::max(turn, (normal - own.faces.normal(t)).norm());
             apart =
                 std::max(apart, normal.cross(other.offset(triangle, mesh.vertices[corner]).normal).norm());
           }
           return apart <= kSlightly * turn;
         });
}

}  // namespace netbody::boolean
