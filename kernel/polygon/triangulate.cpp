#include "kernel/polygon/triangulate.h"

#include <limits>

#include "kernel/number/dyadic.h"
#include "kernel/polygon/plane_sweep.h"

namespace netbody::polygon {
namespace {

[[gnu::noinline]] int exact_orientation(const Vec2& a, const Vec2& b, const Vec2& c) {
  if ((b.x() == a.x() || c.y() == a.y()) && (b.y() == a.y() || c.x() == a.x())) return 0;
  const auto minus = [](double p, double q) { return number::Dyadic(p) - number::Dyadic(q); };
  return (minus(b.x(), a.x()) * minus(c.y(), a.y()) - minus(b.y(), a.y()) * minus(c.x(), a.x())).sign();
}

inline int filtered_orientation(const Vec2& a, const Vec2& b, const Vec2& c) {
  const double left = (b.x() - a.x()) * (c.y() - a.y());
  const double right = (b.y() - a.y()) * (c.x() - a.x());
  // Shewchuk 1997 bounds the rounding error by a little over 1.5 epsilon of this sum.
  const double error = 2 * std::numeric_limits<double>::epsilon() * (std::abs(left) + std::abs(right));
  if (std::abs(left - right) > error) return left > right ? 1 : -1;
  return exact_orientation(a, b, c);
}

/// The exact sign of x + `slant` y, for `a` less `b`.
int compare_slanted(const Vec2& a, const Vec2& b, double slant) {
  const double across = a.x() - b.x(), up = slant * (a.y() - b.y());
  if (std::abs(across + up) > 2 * std::numeric_limits<double>::epsilon() * (std::abs(across) + std::abs(up)))
    return across + up > 0 ? 1 : -1;
  using number::Dyadic;
  return (Dyadic(a.x()) - Dyadic(b.x()) + Dyadic(slant) * (Dyadic(a.y()) - Dyadic(b.y()))).sign();
}

struct DoublePredicates {
  std::span<const Vec2> points;
  double slant;

  /// The slight further slant mostly orders the points that tie, as compare() does.
  double place(std::uint32_t a) const { return points[a].x() + (slant + 0x1p-32) * points[a].y(); }

  int compare(std::uint32_t a, std::uint32_t b) const {
    if (slant != 0) {
      if (const int order = compare_slanted(points[a], points[b], slant); order != 0) return order;
    }
    const int axis = slant != 0 || points[a].x() == points[b].x() ? 1 : 0;
    return int{points[a][axis] > points[b][axis]} - int{points[a][axis] < points[b][axis]};
  }

  int orientation(std::uint32_t a, std::uint32_t b, std::uint32_t c) const {
    return filtered_orientation(points[a], points[b], points[c]);
  }
};
}  // namespace

int orientation(const Vec2& a, const Vec2& b, const Vec2& c) { return filtered_orientation(a, b, c); }

bool triangulate(std::span<const Vec2> points, std::span<const DirectedEdge> edges,
                 std::vector<Triangle>& triangles, LoopSense sense, double slant) {
  boost::container::small_vector<WeightedEdge, 48> weighted(edges.size());
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const auto [from, to] = edges[i];
    if (!points[from].allFinite() || !points[to].allFinite()) return false;
    weighted[i] = {from, to, 1};
  }
  const std::size_t before = triangles.size();
  DoublePredicates predicates{points, slant};
  if (sense == LoopSense::EitherWay &&
      fill_small_face({weighted.data(), weighted.size()}, predicates, triangles))
    return true;
  PlaneSweep sweep(predicates, triangles);
  if (sweep.run({weighted.data(), weighted.size()}, CancelledEdges::Drop) &&
      (sense == LoopSense::EitherWay || !sweep.found_clockwise()))
    return true;
  triangles.resize(before);
  return false;
}

}  // namespace netbody::polygon
