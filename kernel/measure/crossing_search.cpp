#include "kernel/measure/crossing_search.h"

#include <algorithm>

namespace netbody::measure {
namespace {

/// Pairs of runs or of triangles that a search may try, for each triangle.
constexpr std::size_t kPairsPerTriangle = 500;
constexpr std::uint32_t kLongestRun = 16;

struct Facet {
  std::array<const Vec3*, 3> corners;
  Vec3 normal;  ///< As long as twice its area.

  Facet() = default;
  Facet(const Mesh& mesh, const Triangle& t)
      : corners{&mesh.vertices[t[0]], &mesh.vertices[t[1]], &mesh.vertices[t[2]]},
        normal(mesh::area_normal(mesh, t)) {}

  /// Of the corners from the plane of another, times the length of its normal.
  Vec3 distances_from(const Facet& other) const {
    const auto distance = [&](int k) { return other.normal.dot(*corners[k] - *other.corners[0]); };
    return {distance(0), distance(1), distance(2)};
  }

  /// Whether corners at those distances lie on both sides of this one's plane.
  bool parts(const Vec3& distances, double tolerance) const {
    const double least = std::min(-distances.minCoeff(), distances.maxCoeff());
    return least > 0 && least * least > tolerance * tolerance * normal.squaredNorm();
  }

  /// The stretch along `direction` in which the triangle meets the plane from which it has `distances`.
  std::pair<double, double> stretch(const Vec3& distances, const Vec3& direction) const {
    std::pair range(HUGE_VAL, -HUGE_VAL);
    for (int k = 0; k < 3; ++k) {
      const int next = (k + 1) % 3;
      if ((distances[k] < 0) == (distances[next] < 0)) continue;
      const double share = distances[k] / (distances[k] - distances[next]);
      const double at = direction.dot(*corners[k] + share * (*corners[next] - *corners[k]));
      range = {std::min(range.first, at), std::max(range.second, at)};
    }
    return range;
  }
};

/// Möller's test of 1997, with a margin.
bool cross(const Facet& a, const Facet& b, double tolerance) {
  const Vec3 from_b = a.distances_from(b);
  if (!b.parts(from_b, tolerance)) return false;
  const Vec3 from_a = b.distances_from(a);
  if (!a.parts(from_a, tolerance)) return false;
  const Vec3 direction = a.normal.cross(b.normal).normalized();
  const auto [a_low, a_high] = a.stretch(from_b, direction);
  const auto [b_low, b_high] = b.stretch(from_a, direction);
  return std::min(a_high, b_high) - std::max(a_low, b_low) > tolerance;
}

/// Whether each box reaches past the near side of the other by more than `depth`, along each axis. Triangles
/// that cross by twice that do.
[[gnu::always_inline]] inline bool interlock(const Box& a, const Box& b, double depth) {
  return (a.max() - b.min()).cwiseMin(b.max() - a.min()).minCoeff() > depth;
}

}  // namespace

CrossingSearch::CrossingSearch(const Mesh& mesh, std::span<const std::uint32_t> triangles, const Vec3& origin,
                               double tolerance, const std::function<bool(std::uint32_t)>& may_fold,
                               std::span<const std::uint32_t> sheets)
    : mesh_(mesh), tolerance_(tolerance), tree_(origin, triangles.size() / 2, tolerance / 4) {
  runs_.reserve(triangles.size() / 2);
  for (const std::uint32_t first : triangles) {
    if (!runs_.empty() && first < runs_.back().last) continue;
    Run run = run_from(first, sheets.empty() ? std::span(mesh.surfaces) : sheets);
    const std::uint32_t group = sheets.empty() ? mesh.surfaces[run.first] : sheets[run.first];
    run.folds = sheets.empty() ? may_fold(group) : group == kNone;
    tree_.add(runs_.size(), run.box, {}, run.folds ? kNone : group);
    triangles_ += run.last - run.first;
    runs_.push_back(run);
  }
}

[[gnu::flatten]] CrossingSearch::Run CrossingSearch::run_from(std::uint32_t first,
                                                              std::span<const std::uint32_t> groups) const {
  Run run{first, first, Box()};
  const std::size_t end = std::min<std::size_t>(first + kLongestRun, mesh_.triangles.size());
  for (; run.last < end && mesh_.surfaces[run.last] == mesh_.surfaces[first] &&
         groups[run.last] == groups[first];
       ++run.last)
    run.box.extend(mesh::box_of(mesh_, mesh_.triangles[run.last]));
  return run;
}

[[gnu::flatten]] void CrossingSearch::fit_plane(Run& run) const {
  const std::uint32_t first = run.first;
  run.fitted = true;
  for (std::uint32_t t = first; t < run.last; ++t) run.normal += mesh::area_normal(mesh_, mesh_.triangles[t]);
  run.normal.normalize();
  run.offset = run.normal.dot(mesh_.vertices[mesh_.triangles[first][0]]);
  double warp = 0;
  for (std::uint32_t t = first; t < run.last && run.last > first + 1; ++t) {
    for (const std::uint32_t corner : mesh_.triangles[t])
      warp = std::max(warp, std::abs(run.normal.dot(mesh_.vertices[corner]) - run.offset));
  }
  if (warp > tolerance_ / 4) run.normal.setZero();
}

// True if the other run is not flat. The margin leaves room for its warp.
bool CrossingSearch::straddles(const Run& own, const Run& plane) const {
  if (plane.normal.isZero(0)) return true;
  double lowest = HUGE_VAL, highest = -HUGE_VAL;
  for (std::uint32_t t = own.first; t < own.last; ++t) {
    for (const std::uint32_t corner : mesh_.triangles[t]) {
      const double height = plane.normal.dot(mesh_.vertices[corner]);
      lowest = std::min(lowest, height);
      highest = std::max(highest, height);
    }
  }
  return std::min(plane.offset - lowest, highest - plane.offset) > tolerance_ / 2;
}

[[gnu::flatten]] bool CrossingSearch::any_cross(const Run& own, const CrossingSearch& other,
                                                const Run& others, std::size_t& tries) const {
  std::array<Box, kLongestRun> boxes;
  std::array<std::uint32_t, kLongestRun> near;
  std::size_t count = 0;
  for (std::uint32_t u = others.first; u < others.last; ++u) {
    boxes[count] = mesh::box_of(other.mesh_, other.mesh_.triangles[u]);
    near[count] = u;
    count += interlock(boxes[count], own.box, tolerance_ / 2) ? 1 : 0;
  }
  std::array<Facet, kLongestRun> facets;
  for (std::size_t i = 0; i < count; ++i) facets[i] = Facet(other.mesh_, other.mesh_.triangles[near[i]]);
  for (std::uint32_t t = own.first; t < own.last && count > 0; ++t) {
    const Box box = mesh::box_of(mesh_, mesh_.triangles[t]);
    if (!interlock(box, others.box, tolerance_ / 2)) continue;
    const Facet facet(mesh_, mesh_.triangles[t]);
    for (std::size_t i = 0; i < count; ++i) {
      if ((&own == &others && near[i] <= t) || !interlock(box, boxes[i], tolerance_ / 2)) continue;
      ++tries;
      if (cross(facet, facets[i], tolerance_)) return true;
    }
  }
  return false;
}

Verdict CrossingSearch::against(CrossingSearch& other, WorkBudget& work) {
  const std::size_t most = kPairsPerTriangle * (triangles_ + (this == &other ? 0 : other.triangles_));
  std::size_t tries = 0;
  bool found = false;
  const auto ends = [&](std::uint32_t i, std::uint32_t j) {
    Run &a = runs_[i], &b = other.runs_[j];
    if (!a.fitted) fit_plane(a);
    if (!b.fitted) other.fit_plane(b);
    const std::size_t before = tries++;
    found = straddles(a, b) && other.straddles(b, a) && any_cross(a, other, b, tries);
    work.spend(4 * (tries - before));
    return found || tries > most;
  };
  bool ended = tree_.any_pair(other.tree_, std::cref(ends));
  for (std::uint32_t i = 0; i < runs_.size() && this == &other && !ended; ++i)
    ended = runs_[i].folds && runs_[i].last > runs_[i].first + 1 && ends(i, i);
  return found ? Verdict::Yes : ended ? Verdict::Abandoned : Verdict::No;
}

}  // namespace netbody::measure
