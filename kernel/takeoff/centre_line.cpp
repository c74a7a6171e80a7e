// Each edge looks straight across the plan. The width is the distance at which the most length of edges meets
// an opposite one. The longest run of edges at that width is one side, and half the width in lies the middle.
#include "kernel/takeoff/centre_line.h"

#include "kernel/core/sort.h"
#include "kernel/mesh/true_faces.h"
#include "kernel/takeoff/strip.h"

namespace netbody::takeoff {
namespace {

/// In widths, how far a mitre reaches beyond the shorter side if its walls meet at 30 degrees.
constexpr double kMitreReach = 4;

struct Edge {
  Vec2 from;
  Vec2 to;
  double width = 0;  ///< To the edge across from it, or 0 if that one is not opposite.

  double length() const { return (to - from).norm(); }
  Vec2 tangent() const { return (to - from).normalized(); }
};

/// An edge that ends within `tolerance` of the line of sight is seen, so that rounding does not decide.
double width_at(const Edge& edge, std::span<const Edge> edges, double tolerance) {
  const Vec2 middle = (edge.from + edge.to) / 2, inward = left_of(edge.tangent());
  std::pair<double, const Edge*> nearest(HUGE_VAL, nullptr);
  for (const Edge& other : edges) {
    const double a = cross(inward, other.from - middle), b = cross(inward, other.to - middle);
    if (!(a <= tolerance && b >= -tolerance && b - a > tolerance)) continue;
    const double distance = inward.dot(other.from + (other.to - other.from) * (a / (a - b)) - middle);
    if (distance > 0 && distance < nearest.first) nearest = {distance, &other};
  }
  const bool opposite = nearest.second != nullptr &&
                        mesh::are_opposed(in_space(edge.tangent()), in_space(nearest.second->tangent()));
  return opposite ? nearest.first : 0;
}

/// The median by length.
double usual_width(std::vector<Edge> edges) {
  std::erase_if(edges, [](const Edge& edge) { return edge.width == 0; });
  compact_sort(edges, {}, &Edge::width);
  double rest = 0;
  for (const Edge& edge : edges) rest += edge.length() / 2;
  for (const Edge& edge : edges) {
    rest -= edge.length();
    if (rest <= 0) return edge.width;
  }
  return 0;
}

/// The points of the longest run of a loop's edges that have the width. Empty if all or none have.
std::vector<Vec2> longest_side(std::span<const Edge> loop, double width, double slack) {
  const auto is_side = [&](const Edge& edge) { return std::abs(edge.width - width) <= slack * width; };
  const std::size_t start = std::ranges::find_if_not(loop, is_side) - loop.begin();
  std::vector<Vec2> best, run;
  double best_length = 0, length = 0;
  for (std::size_t i = 1; start < loop.size() && i <= loop.size(); ++i) {
    const Edge& edge = loop[(start + i) % loop.size()];
    if (is_side(edge)) {
      if (run.empty()) run.push_back(edge.from);
      run.push_back(edge.to);
      length += edge.length();
      continue;
    }
    if (length > best_length) {
      best = run;
      best_length = length;
    }
    run.clear();
    length = 0;
  }
  return best;
}

}  // namespace

std::optional<CentreLine> centre_line(std::span<const Loop> plan, double slack, double tolerance,
                                      WorkBudget& work) {
  const std::vector<Loop> outer = outer_loops({plan.begin(), plan.end()});
  if (outer.size() != 1) return std::nullopt;
  std::vector<Edge> edges;
  std::size_t first = 0, count = 0;
  for (const Loop& loop : plan) {
    const Loop corners = corners_of(loop, tolerance);
    if (corners.size() < 3) continue;
    if (loop == outer[0]) std::tie(first, count) = std::pair(edges.size(), corners.size());
    for (std::size_t i = 0; i < corners.size(); ++i)
      edges.push_back({corners[i], corners[(i + 1) % corners.size()]});
  }
  work.spend(edges.size() * edges.size());
  for (Edge& edge : edges) edge.width = width_at(edge, edges, tolerance);
  const std::span<const Edge> outline = std::span(edges).subspan(first, count);
  const double width = usual_width(edges);
  if (width == 0 || outline.empty()) return std::nullopt;

  const bool ring = edges.size() > outline.size();
  std::vector<Vec2> side;
  if (ring) {
    for (const Edge& edge : outline) side.push_back(edge.from);
    side.push_back(outline[0].from);
  } else {
    side = longest_side(outline, width, slack);
    if (side.empty()) return std::nullopt;
    side.front() -= kMitreReach * width * (side[1] - side[0]).normalized();
    side.back() += kMitreReach * width * (side.back() - side[side.size() - 2]).normalized();
  }
  return CentreLine{Strip(std::move(side)).path_at(width / 2), width};
}

}  // namespace netbody::takeoff
