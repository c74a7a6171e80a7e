// repair_outline() makes a planar graph of the loops, finds how often the outer loop and the holes wind round
// the two sides of each edge, and keeps the edges that have material on one side only.
#include "kernel/polygon/outline.h"

#include <algorithm>
#include <numeric>
#include <set>
#include <tuple>

#include "kernel/core/sort.h"
#include "kernel/mesh/box_tree.h"
#include "kernel/mesh/weld.h"

namespace netbody::polygon {
namespace {

[[noreturn]] void refuse_crossing() { throw GeometryError("the outline crosses itself", kSelfIntersection); }

struct Winding {
  int outer = 0;
  int holes = 0;

  Winding operator+(const Winding& other) const { return {outer + other.outer, holes + other.holes}; }
  Winding operator-() const { return {-outer, -holes}; }
  bool operator==(const Winding&) const = default;
  bool is_material() const { return outer > 0 && holes <= 0; }
};

struct GraphEdge {
  std::uint32_t from;
  std::uint32_t to;
  std::uint32_t surface;
  Winding step;   ///< What the winding gains from the edge's right to its left.
  Winding right;  ///< Set by wind().

  Winding left() const { return right + step; }
};

bool precedes(const Vec2& a, const Vec2& b) { return a.x() < b.x() || (a.x() == b.x() && a.y() < b.y()); }

class Arrangement {
 public:
  Arrangement(const Outline& outline, std::size_t outer_edges, double distance, const TriangleBudget& budget)
      : points_(outline.points), curved_(outline.curved), distance_(distance), budget_(budget) {
    for (std::size_t i = 0; i < outline.edges.size(); ++i) {
      const Winding step = i < outer_edges ? Winding{1, 0} : Winding{0, -1};
      edges_.push_back({outline.edges[i][0], outline.edges[i][1], outline.surfaces[i], step, {}});
      next_surface_ = std::max(next_surface_, outline.surfaces[i] + 1);
    }
  }

  /// Makes the edges meet at their ends only. Returns whether any crossed.
  bool make_planar() {
    // Snapping can make a new crossing, but hardly ever twice.
    constexpr int kMostRounds = 6;
    const std::size_t most_points = 4 * points_.size() + 10'000;
    std::size_t settled = points_.size();
    for (int round = 0; round < kMostRounds; ++round) {
      snap(settled);
      merge_edges();
      settled = points_.size();
      add_crossings(most_points);
      if (points_.size() == settled) return round > 0;
    }
    refuse_crossing();
  }

  /// Sweeps from left to right. An edge's right side is the left side of the edge below its start.
  void wind() {
    const auto slope = [&](const GraphEdge& edge) {
      const Vec2 along = points_[edge.to] - points_[edge.from];
      return along.y() / std::abs(along.x());
    };
    compact_sort(edges_, {}, [&](const GraphEdge& edge) {
      return std::tuple(points_[edge.from].x(), points_[edge.from].y(), slope(edge));
    });
    std::vector<std::uint32_t> by_end(edges_.size());
    std::iota(by_end.begin(), by_end.end(), 0);
    compact_sort(by_end, precedes, [&](std::uint32_t i) { return points_[edges_[i].to]; });

    const auto below = [&](std::uint32_t a, std::uint32_t b) {
      const GraphEdge& earlier = edges_[std::min(a, b)];
      const GraphEdge& later = edges_[std::max(a, b)];
      const Vec2& start = points_[earlier.from];
      const bool later_is_above = cross(points_[earlier.to] - start, points_[later.from] - start) >= 0;
      return a != b && (a < b) == later_is_above;
    };
    std::multiset<std::uint32_t, decltype(below)> active(below);
    std::vector<decltype(active)::iterator> places(edges_.size());
    std::size_t ended = 0;
    for (std::uint32_t i = 0; i < edges_.size(); ++i) {
      while (!precedes(points_[edges_[i].from], points_[edges_[by_end[ended]].to])) {
        active.erase(places[by_end[ended++]]);
      }
      places[i] = active.insert(i);
      if (places[i] != active.begin()) edges_[i].right = edges_[*std::prev(places[i])].left();
    }
  }

  /// The area whose winding passes `test`.
  template <class Test>
  double area_where(Test test) const {
    double twice = 0;
    for (const GraphEdge& edge : edges_) {
      const int sign = int{test(edge.left())} - int{test(edge.right)};
      twice += sign * cross(points_[edge.from] - points_[0], points_[edge.to] - points_[0]);
    }
    return twice / 2;
  }

  Outline boundary() const {
    Outline outline{.points = points_, .curved = curved_, .repaired = true};
    for (const GraphEdge& edge : edges_) {
      if (edge.left().is_material() == edge.right.is_material()) continue;
      outline.edges.push_back(edge.left().is_material() ? DirectedEdge{edge.from, edge.to}
                                                        : DirectedEdge{edge.to, edge.from});
      outline.surfaces.push_back(edge.surface);
    }
    return outline;
  }

 private:
  /// Welds points, and splits each edge at the points that lie on it. Points from `settled` on are new.
  void snap(std::size_t settled) {
    std::vector<Vec3> positions(points_.size());
    std::ranges::transform(points_, positions.begin(), in_space);
    mesh::BoxTree tree(positions);
    const std::vector<std::uint32_t> welded = mesh::representatives(positions, distance_);
    std::vector<bool> moved(points_.size());
    std::vector<GraphEdge> pieces;
    for (GraphEdge edge : edges_) {
      edge.from = welded[edge.from];
      edge.to = welded[edge.to];
      if (edge.from == edge.to) continue;
      const std::uint32_t newest_end = std::max(edge.from, edge.to);
      const Vec3& start = positions[edge.from];
      const Vec3 along = (positions[edge.to] - start).normalized();
      for (const std::uint32_t point :
           tree.points_between(positions, start, positions[edge.to], distance_, budget_)) {
        if (welded[point] != point) continue;
        pieces.push_back({edge.from, point, edge.surface, edge.step, {}});
        edge.from = point;
        if (point >= settled) continue;
        // A later point gives way, so that the outer loop's sides stay flat. Otherwise the edge bends.
        if (point > newest_end && !moved[point]) {
          points_[point] = (start + along * along.dot(positions[point] - start)).head<2>();
          moved[point] = true;
        } else if (!curved_.contains(edge.surface)) {
          edge.surface = next_surface_++;
        }
      }
      pieces.push_back(edge);
      if (pieces.size() > 16 * edges_.size() + 10'000) refuse_crossing();
    }
    edges_ = std::move(pieces);
  }

  /// Turns all edges to run from left to right, and adds up those between the same two points.
  void merge_edges() {
    for (GraphEdge& edge : edges_) {
      if (precedes(points_[edge.from], points_[edge.to])) continue;
      std::swap(edge.from, edge.to);
      edge.step = -edge.step;
    }
    compact_sort(edges_, {},
                 [](const GraphEdge& edge) { return std::tuple(edge.from, edge.to, edge.surface); });
    std::vector<GraphEdge> merged;
    for (const GraphEdge& edge : edges_) {
      if (!merged.empty() && merged.back().from == edge.from && merged.back().to == edge.to) {
        merged.back().step = merged.back().step + edge.step;
      } else {
        merged.push_back(edge);
      }
    }
    std::erase_if(merged, [&](const GraphEdge& edge) {
      return edge.step == Winding{} || points_[edge.from] == points_[edge.to];
    });
    edges_ = std::move(merged);
  }

  /// Appends a point wherever two edges cross; the next snap() splits both there.
  void add_crossings(std::size_t most_points) {
    std::vector<Box> boxes;
    boxes.reserve(edges_.size());
    for (const GraphEdge& edge : edges_) {
      boxes.push_back(Box(in_space(points_[edge.from])).extend(in_space(points_[edge.to])));
    }
    mesh::BoxTree tree(boxes);
    for (std::uint32_t i = 0; i < edges_.size(); ++i) {
      const Vec2 a = points_[edges_[i].from];
      const Vec2 b = points_[edges_[i].to];
      for (const std::uint32_t other : tree.near(in_space(a), in_space(b), distance_, budget_)) {
        if (other <= i) continue;
        const Vec2 c = points_[edges_[other].from];
        const Vec2 d = points_[edges_[other].to];
        const double at_a = cross(d - c, a - c);
        const double at_b = cross(d - c, b - c);
        if (at_a * at_b >= 0 || cross(b - a, c - a) * cross(b - a, d - a) >= 0) continue;
        if (points_.size() == most_points) refuse_crossing();
        points_.emplace_back(a + (b - a) * (at_a / (at_a - at_b)));
      }
    }
  }

  std::vector<Vec2> points_;
  CurvedPieces curved_;
  std::vector<GraphEdge> edges_;
  double distance_;
  const TriangleBudget& budget_;
  std::uint32_t next_surface_ = 0;
};

}  // namespace

OutlineDefects repair_outline(Outline& outline, std::size_t outer_edges, double distance,
                              const TriangleBudget& budget) {
  Arrangement arrangement(outline, outer_edges, distance, budget);
  OutlineDefects defects{.crossings = arrangement.make_planar()};
  arrangement.wind();

  // An outline that is drawn twice over winds twice everywhere, and still has one meaning.
  const double once = arrangement.area_where([](Winding w) { return w.outer == 1; });
  const double twice = arrangement.area_where([](Winding w) { return w.outer > 1; });
  const double backward = arrangement.area_where([](Winding w) { return w.outer < 0 || w.holes < 0; });
  const double doubtful = std::min(once, twice) + backward;
  if (doubtful > kCurlShare * (once + twice)) refuse_crossing();
  defects.curls = doubtful > 0;
  defects.stray_holes = arrangement.area_where([](Winding w) { return w.holes > std::max(w.outer, 0); }) > 0;

  outline = arrangement.boundary();
  if (!outline.edges.empty() && !triangulate(outline.points, outline.edges, outline.triangles)) {
    refuse_crossing();
  }
  return defects;
}

}  // namespace netbody::polygon
