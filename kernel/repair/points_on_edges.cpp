#include "kernel/repair/points_on_edges.h"

namespace netbody::repair {
namespace {

// Past either of these, a search of the tree takes less time.
constexpr std::size_t kMostPointsInTable = 20'000;
constexpr std::size_t kMostCandidates = 200;

}  // namespace

PointsOnEdges::PointsOnEdges(std::span<const Vec3> points, double distance)
    : points_(points), distance_(distance), bounds_(bounds_of(points)) {
  if (points.empty() || points.size() > kMostPointsInTable) return;
  table_.emplace(corner_at(bounds_.min()), corner_at(bounds_.max()), points.size(), [&](std::size_t i) {
    const mesh::SlabTable::Corner corner = corner_at(points[i]);
    return std::array{corner, corner};
  });
}

mesh::SlabTable::Corner PointsOnEdges::corner_at(const Vec3& point) const {
  const auto lane = [&](int axis) { return static_cast<float>(point[axis] - bounds_.min()[axis]); };
  return {lane(0), lane(1), lane(2), 0};
}

std::span<const std::uint32_t> PointsOnEdges::between(std::uint32_t from, std::uint32_t to,
                                                      const TriangleBudget& budget) {
  const Vec3 &a = points_[from], &b = points_[to];
  const Box swept = inflated(Box(a).extend(b), distance_);
  std::array<std::uint32_t, kMostCandidates> candidates;
  std::size_t count = 0;
  const auto is_one_too_many = [&](std::size_t i) {
    candidates[count] = i;
    return ++count == candidates.size();
  };
  if (!table_ || table_->any_near(corner_at(swept.min()), corner_at(swept.max()), 0, is_one_too_many)) {
    if (!tree_) tree_.emplace(points_);
    return tree_->points_between(points_, a, b, distance_, budget);
  }
  budget.pay(count + points_.size() / 64);
  // Hardly any of them is near the line and between the ends, so that is asked with a single branch.
  const Vec3 along = b - a;
  const double length_squared = along.squaredNorm(), reach = 4 * distance_ * distance_ * length_squared;
  found_.clear();
  for (const std::uint32_t i : std::span(candidates).first(count)) {
    const Vec3 arm = points_[i] - a;
    const double aside = reach - along.cross(arm).squaredNorm();
    if (std::min({along.dot(arm), along.dot(b - points_[i]), aside}) > 0) found_.push_back(i);
  }
  if (!found_.empty()) mesh::keep_points_between(points_, a, b, distance_, found_);
  return found_;
}

}  // namespace netbody::repair
