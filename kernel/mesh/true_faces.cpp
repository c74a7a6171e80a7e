#include "kernel/mesh/true_faces.h"

#include <limits>

namespace netbody::mesh {

TrueFaces::TrueFaces(const HalfEdgeMesh& mesh, double tolerance)
    : mesh_(mesh), tolerance_(tolerance), face_of_(mesh.triangles.size(), kNone) {
  find_normals();
  if (mesh.curved.empty()) return;
  std::vector<std::uint32_t> by_label(mesh.curved.rbegin()->first + 1, kNone);
  for (const auto& [label, surface] : mesh.curved) {
    by_label[label] = faces_.size();
    faces_.push_back({&surface, Gauge(surface, tolerance)});
  }
  for (std::size_t t = 0; t < face_of_.size(); ++t) {
    if (mesh.surfaces[t] < by_label.size()) face_of_[t] = by_label[mesh.surfaces[t]];
  }
}

// A triangle whose corners are in line but for rounding takes the normal of a neighbour in its face.
[[gnu::flatten]] void TrueFaces::find_normals() {
  // Far from the origin, that is the spacing of the doubles themselves.
  const double farthest = mesh_.vertices.empty() ? 0 : mesh_.vertices[0].lpNorm<Eigen::Infinity>();
  const double least_width =
      rounding_within(tolerance_) / 100 + 64 * std::numeric_limits<double>::epsilon() * farthest;
  std::vector<std::uint32_t> narrow;
  normals_.reserve(mesh_.triangles.size());
  for (const Triangle& triangle : mesh_.triangles) {
    const Vec3 normal = area_normal(mesh_, triangle);
    const double size = normal.norm();
    const bool wide = size > least_width * box_of(mesh_, triangle).sizes().maxCoeff();
    if (!wide) narrow.push_back(normals_.size());
    normals_.push_back(wide ? Vec3(normal / size) : Vec3::Zero());
  }
  for (const std::uint32_t t : narrow) {
    for (const std::uint32_t twin : std::span(mesh_.twins).subspan(3 * t, 3)) {
      if (normals_[t].isZero(0) && mesh_.surfaces[twin / 3] == mesh_.surfaces[t])
        normals_[t] = normals_[twin / 3];
    }
  }
}

// Across a facet the distance is nearly quadratic, so it is greatest at a corner or near the middle of an
// edge.
[[gnu::flatten]] void TrueFaces::find_sags() {
  if (faces_.empty() || std::exchange(has_sags_, true)) return;
  std::vector<std::uint32_t> measured_for(mesh_.vertices.size(), kNone);
  for (std::uint32_t h = 0; h < mesh_.twins.size(); ++h) {
    const std::uint32_t face = face_of_[h / 3];
    if (face == kNone || (h > mesh_.twins[h] && face == face_of_[mesh_.twins[h] / 3])) continue;
    const Vec3& from = mesh_.vertices[source_of(mesh_, h)];
    const auto measure_at = [&](const Vec3& point) {
      faces_[face].sag = std::max(faces_[face].sag, std::abs(offset(h / 3, point).distance));
    };
    if (std::exchange(measured_for[source_of(mesh_, h)], face) != face) measure_at(from);
    measure_at((from + mesh_.vertices[target_of(mesh_, h)]) / 2);
  }
}

// Newton's method on the thickness, aimed at the tolerance and then at nothing. Where the surfaces are
// tangent, each step still leaves only a quarter of the thickness.
std::optional<TrueFaces::Contact> TrueFaces::contact(std::uint32_t first, std::uint32_t second,
                                                     const Vec3& point) {
  constexpr int kMostSteps = 16;
  constexpr double kCloseEnough = 1.01;
  find_sags();
  std::optional<Contact> found;
  double facet_width = 0, least_gap = HUGE_VAL;
  Vec3 at = point;
  for (int step = 0; step < kMostSteps; ++step) {
    const Offset a = offset(first, at), b = offset(second, at);
    const double gap = a.distance + b.distance, way = (at - point).norm();
    if (!found && std::abs(gap) <= kCloseEnough * tolerance_) found = {way, way};
    if (found) {
      if (std::abs(gap) >= least_gap) break;
      least_gap = std::abs(gap);
      found->closest = way;
      if (least_gap <= negligible_length(tolerance_)) break;
    }
    // A facet of width w strays from its surface by curvature * w^2 / 12. Its face may hold only a part of
    // it.
    for (const auto& [own, triangle] : {std::pair(&a, first), std::pair(&b, second)}) {
      if (step == 0 && own->curvature != 0)
        facet_width = std::max(facet_width, std::sqrt(16 * sag(triangle) / std::abs(own->curvature)));
    }
    const Vec3 narrowing = a.normal + b.normal;
    at += (found ? gap : gap - std::copysign(tolerance_, gap)) / narrowing.squaredNorm() * narrowing;
    if (!((at - point).norm() <= (found ? found->first_touch : 0) + facet_width)) break;
  }
  return found;
}

}  // namespace netbody::mesh
