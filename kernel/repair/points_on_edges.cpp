#include "kernel/repair/points_on_edges.h"

#include <algorithm>

#include "kernel/core/sort.h"

namespace netbody::repair {

PointsOnEdges::PointsOnEdges(std::span<const Vec3> points, double distance)
    : points_(points), distance_(distance), near_(points.size()) {
  using Keyed = std::pair<double, std::uint32_t>;
  std::vector<Keyed> sorted(points.size());
  for (int axis = 0; axis < 3; ++axis) {
    for (std::uint32_t i = 0; i < points.size(); ++i) sorted[i] = {points[i][axis], i};
    sort_by_number(sorted, &Keyed::first);
    orders_[axis].reserve(points.size());
    Range range{0, 0};
    for (const auto& [coordinate, point] : sorted) {
      while (coordinate - sorted[range.first].first > distance) ++range.first;
      while (range.last < sorted.size() && sorted[range.last].first - coordinate <= distance) ++range.last;
      near_[point][axis] = range;
      orders_[axis].push_back(point);
    }
  }
}

std::span<const std::uint32_t> PointsOnEdges::between(std::uint32_t from, std::uint32_t to,
                                                      const TriangleBudget& budget) {
  constexpr std::size_t kLongestRange = 200;  // Passing these takes about as long as a search of the tree.
  std::array<std::span<const std::uint32_t>, 3> ranges;
  for (int axis = 0; axis < 3; ++axis) {
    const Range a = near_[from][axis], b = near_[to][axis];
    ranges[axis] =
        std::span(orders_[axis]).first(std::max(a.last, b.last)).subspan(std::min(a.first, b.first));
  }
  const auto shortest = std::ranges::min(ranges, {}, [](const auto& range) { return range.size(); });
  const Vec3 &a = points_[from], &b = points_[to];
  if (shortest.size() > kLongestRange) {
    if (!tree_) tree_.emplace(points_);
    return tree_->points_between(points_, a, b, distance_, budget);
  }

  budget.pay(shortest.size());
  const Box swept = inflated(Box(a).extend(b), distance_);
  found_.clear();
  for (const std::uint32_t i : shortest) {
    if (swept.contains(points_[i]) && i != from && i != to) found_.push_back(i);
  }
  mesh::keep_points_between(points_, a, b, distance_, found_);
  return found_;
}

}  // namespace netbody::repair
