// What is asked of nearly every outline. outline_repair.cpp has what few need.
#include "kernel/polygon/outline.h"

#include "kernel/core/tolerance.h"

namespace netbody::polygon {

double signed_area(std::span<const Vec2> loop) {
  double twice = 0;
  for (std::size_t i = 2; i < loop.size(); ++i) twice += cross(loop[i - 1] - loop[0], loop[i] - loop[0]);
  return twice / 2;
}

bool is_convex(std::span<const Vec2> loop) {
  if (loop.size() < 3) return false;
  Vec2 corner = loop.back();
  Vec2 before = corner - loop[loop.size() - 2];
  int rounds = 0;
  for (const Vec2& next : loop) {
    const Vec2 after = next - corner;
    if (cross(before, after) <= kRounding * std::abs(before.dot(after))) return false;
    rounds += int{before.y() < 0} * int{after.y() >= 0};
    corner = next;
    before = after;
  }
  return rounds == 1;
}

double tolerance_for(const Outline& outline, double tolerance) {
  double twice_area = 0;
  double perimeter = 0;
  for (const auto& [from, to] : outline.edges) {
    twice_area += cross(outline.points[from] - outline.points[0], outline.points[to] - outline.points[0]);
    perimeter += (outline.points[to] - outline.points[from]).norm();
  }
  return thin_body_tolerance(tolerance, twice_area / perimeter);
}

Curve Outline::curve_of(std::size_t edge) const {
  if (const auto found = curved.find(surfaces[edge]); found != curved.end()) return {*found->second};
  return {Polyline{{in_space(points[edges[edge][0]]), in_space(points[edges[edge][1]])}}};
}

}  // namespace netbody::polygon
