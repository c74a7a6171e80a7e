// The plane is cut into level slabs at each end of an edge and at each crossing. Within a slab the edges keep
// their order, so the union is a row of trapezoids. Their level sides cancel where they meet.
//
// Invariant: each trapezoid is a closed chain, and cancelling compares doubles only for equality. So the
// result is closed whatever rounding does. Boost.Polygon has no such guarantee, and crashes on edges that all
// but lie on each other, as those of a turned body do.
#include "kernel/takeoff/plane_union.h"

#include <map>

#include "kernel/core/sort.h"
#include "kernel/polygon/outline.h"

namespace netbody::takeoff {
namespace {

/// From its lower end to its upper.
struct Rising {
  Vec2 low;
  Vec2 high;
  int weight;  ///< What the winding number gains from its left to its right.

  double x_at(double y) const { return std::lerp(low.x(), high.x(), (y - low.y()) / (high.y() - low.y())); }
};

/// Makes those y one that differ only by `slack`, and gives the levels that are left.
std::vector<double> snap_levels(std::vector<PlaneEdge>& edges, double slack) {
  std::vector<double> all, levels;
  all.reserve(edges.size());
  for (const PlaneEdge& edge : edges) all.push_back(edge[0].y());
  std::ranges::sort(all);
  for (const double y : all) {
    if (levels.empty() || y > levels.back() + slack) levels.push_back(y);
  }
  for (PlaneEdge& edge : edges) {
    for (Vec2& end : edge) end.y() = *std::prev(std::ranges::upper_bound(levels, end.y()));
  }
  return levels;
}

class SlabSweep {
 public:
  SlabSweep(double slack, WorkBudget& work, std::vector<Vec2>* trapezoids)
      : slack_(slack), work_(work), trapezoids_(trapezoids) {}

  /// `active` reach from one level to the next, and may cross in between.
  void add_slabs(std::vector<Rising>& active, double from, double to) {
    while (from < to) {
      double top = to;
      // Edges that cross are neighbours just before, in the order at the middle of some lower slab.
      for (bool crossed = true; crossed;) {
        work_.spend(8 * active.size());
        compact_sort(active, {}, [y = (from + top) / 2](const Rising& edge) { return edge.x_at(y); });
        const double before = top;
        for (std::size_t i = 1; i < active.size(); ++i)
          top = std::min(top, crossing(active[i - 1], active[i], from, before));
        crossed = top < before;
      }
      add_trapezoids(active, from, top);
      from = top;
    }
  }

  std::vector<Loop> loops() && {
    add_level_edges();
    const auto start = [](const PlaneEdge& edge) { return std::pair(edge[0].y(), edge[0].x()); };
    compact_sort(edges_, {}, start);
    std::vector<bool> used(edges_.size());
    std::vector<Loop> loops;
    for (std::size_t first = 0; first < edges_.size(); ++first) {
      Loop loop;
      for (std::size_t i = first; i < edges_.size() && !used[i];) {
        used[i] = true;
        loop.push_back(edges_[i][0]);
        const Vec2 end = edges_[i][1];
        if (end == loop[0]) break;
        i = std::ranges::lower_bound(edges_, std::pair(end.y(), end.x()), {}, start) - edges_.begin();
        while (i < edges_.size() && used[i]) ++i;
      }
      if (std::abs(polygon::signed_area(loop)) > slack_ * length_of(loop))
        loops.push_back(corners_of(loop, slack_));
    }
    return loops;
  }

 private:
  /// Where two edges cross, or `to` if they do so nowhere that rounding could tell from the ends.
  double crossing(const Rising& a, const Rising& b, double from, double to) const {
    const double below = b.x_at(from) - a.x_at(from), above = b.x_at(to) - a.x_at(to);
    if (below * above >= 0 || std::min(std::abs(below), std::abs(above)) <= slack_) return to;
    const double y = std::lerp(from, to, below / (below - above));
    return y > from + slack_ && y < to - slack_ ? y : to;
  }

  void add_trapezoids(std::span<const Rising> active, double from, double to) {
    const double middle = (from + to) / 2;
    int winding = 0;
    bool within = false;
    for (std::size_t i = 0; i < active.size(); ++i) {
      winding += active[i].weight;
      // Edges that lie on each other act as one.
      if (i + 1 < active.size() && active[i + 1].x_at(middle) - active[i].x_at(middle) <= slack_) continue;
      if (within == (winding > 0)) continue;
      within = !within;
      const Vec2 low(active[i].x_at(from), from), high(active[i].x_at(to), to);
      edges_.push_back(within ? PlaneEdge{high, low} : PlaneEdge{low, high});
      if (trapezoids_ != nullptr)
        trapezoids_->insert(trapezoids_->end(), edges_.back().begin(), edges_.back().end());
      steps_[{from, low.x()}] += within ? 1 : -1;
      steps_[{to, high.x()}] -= within ? 1 : -1;
    }
  }

  void add_level_edges() {
    int count = 0;
    Vec2 last = Vec2::Zero();
    for (const auto& [place, step] : steps_) {
      if (step == 0) continue;
      const Vec2 point(place.second, place.first);
      edges_.insert(edges_.end(), std::abs(count),
                    count > 0 ? PlaneEdge{last, point} : PlaneEdge{point, last});
      count += step;
      last = point;
    }
  }

  double slack_;
  WorkBudget& work_;
  std::vector<Vec2>* trapezoids_;
  std::vector<PlaneEdge> edges_;
  /// By y and x: by how many the level edges that run to the right become more there.
  std::map<std::pair<double, double>, int> steps_;
};

}  // namespace

std::vector<Loop> united_loops(std::vector<PlaneEdge> edges, WorkBudget& work,
                               std::vector<Vec2>* trapezoids) {
  Rectangle bounds;
  for (const PlaneEdge& edge : edges) bounds.extend(edge[0]);
  if (edges.empty()) return {};
  const double slack = kRounding * bounds.diagonal().norm();
  const std::vector<double> levels = snap_levels(edges, slack);
  std::vector<Rising> waiting, active;
  for (const auto& [a, b] : edges) {
    if (a.y() != b.y()) waiting.push_back(a.y() < b.y() ? Rising{a, b, -1} : Rising{b, a, 1});
  }
  compact_sort(waiting, {}, [](const Rising& edge) { return -edge.low.y(); });
  SlabSweep sweep(slack, work, trapezoids);
  for (std::size_t i = 1; i < levels.size(); ++i) {
    std::erase_if(active, [&](const Rising& edge) { return edge.high.y() < levels[i]; });
    for (; !waiting.empty() && waiting.back().low.y() < levels[i]; waiting.pop_back())
      active.push_back(waiting.back());
    sweep.add_slabs(active, levels[i - 1], levels[i]);
  }
  return std::move(sweep).loops();
}

}  // namespace netbody::takeoff
