#include <numeric>

#include "kernel/curve/sampling.h"

namespace netbody {
namespace {

Vec3 left_of(const Vec3& direction) { return {-direction.y(), direction.x(), 0}; }

/// Whether `curve` holds only lines and circular arcs, and a parallel `distance` away has no gaps at joints.
bool offsets_by_segment(const Curve& curve, double distance, double tolerance) {
  const bool closed = is_closed(curve, tolerance);
  for (std::size_t i = 0; i < curve.size(); ++i) {
    if (std::holds_alternative<Spline>(curve[i])) return false;
    const auto* arc = std::get_if<Arc>(&curve[i]);
    if (arc && (left_of(arc->x) - arc->y).norm() > tolerance &&
        (left_of(arc->x) + arc->y).norm() > tolerance) {
      return false;
    }
    if (i + 1 == curve.size() && !closed) break;
    const Vec3 kink = evaluate(curve[i], 1).derivative.normalized() -
                      evaluate(curve[(i + 1) % curve.size()], 0).derivative.normalized();
    if (kink.norm() * std::abs(distance) > tolerance) return false;
  }
  return true;
}

/// The edges of a polyline, moved sideways. Inside a corner, those that the mitre swallows drop out.
class MovedEdges {
 public:
  MovedEdges(std::span<const Vec3> points, double distance, bool closed) : distance_(distance) {
    const std::size_t count = points.size() - 1;
    for (std::size_t i = 0; i < count; ++i) {
      const Vec3 direction = (points[i + 1] - points[i]).normalized();
      const Vec3 shift = distance * left_of(direction);
      edges_.push_back(
          {points[i] + shift, points[i + 1] + shift, direction, (i + count - 1) % count, (i + 1) % count});
    }
    if (!closed) edges_.front().previous = edges_.back().next = kNone;
    for (std::size_t i = 0; i < count; ++i) {
      if (edges_[i].next == kNone) continue;
      const Vec3 &in = edges_[i].direction, &out = edges_[edges_[i].next].direction;
      edges_[i].end = edges_[edges_[i].next].start =
          points[i + 1] + distance * left_of(in + out) / (1 + in.dot(out));
    }
  }

  /// Returns false if an edge runs backward that its neighbours cannot do without.
  bool drop_reversed(double tolerance) {
    std::vector<std::size_t> doubtful(edges_.size());
    std::iota(doubtful.begin(), doubtful.end(), 0);
    while (!doubtful.empty()) {
      Edge& edge = edges_[doubtful.back()];
      doubtful.pop_back();
      if (!(edge.end - edge.start).allFinite()) return false;
      if (edge.dropped || (edge.end - edge.start).dot(edge.direction) >= -tolerance) continue;
      if (edge.previous == kNone || edge.next == kNone) return false;
      Edge &before = edges_[edge.previous], &after = edges_[edge.next];
      const double sine = before.direction.cross(after.direction).z();
      if (!(std::copysign(1.0, distance_) * sine > kRounding)) return false;
      before.end = after.start =
          before.start + before.direction * ((after.start - before.start).cross(after.direction).z() / sine);
      before.next = edge.next;
      after.previous = edge.previous;
      edge.dropped = true;
      doubtful.insert(doubtful.end(), {edge.previous, edge.next});
    }
    return true;
  }

  Polyline polyline() const {
    Polyline line;
    for (const Edge& edge : edges_) {
      if (edge.dropped) continue;
      if (line.points.empty()) line.points.push_back(edge.start);
      line.points.push_back(edge.end);
    }
    return line;
  }

 private:
  struct Edge {
    Vec3 start, end, direction;
    std::size_t previous, next;
    bool dropped = false;
  };

  double distance_;
  std::vector<Edge> edges_;
};

std::optional<Segment> offset_points(std::vector<Vec3> points, double distance, bool closed,
                                     double tolerance) {
  const auto repeats =
      std::ranges::unique(points, [&](const Vec3& a, const Vec3& b) { return (a - b).norm() <= tolerance; });
  points.erase(repeats.begin(), repeats.end());
  if (points.size() < 2) return std::nullopt;
  MovedEdges edges(points, distance, closed);
  if (!edges.drop_reversed(tolerance)) return std::nullopt;
  return edges.polyline();
}

std::optional<Segment> offset_arc(Arc arc, double distance) {
  const double turns_left = std::copysign(1.0, arc.x.cross(arc.y).z() * arc.sweep);
  const double scale = 1 - turns_left * distance / arc.x.norm();
  if (scale < 0) return std::nullopt;
  arc.x *= scale;
  arc.y *= scale;
  if (scale == 0) return Polyline{{arc.centre, arc.centre}};
  return arc;
}

}  // namespace

std::optional<Curve> offset(const Curve& curve, double distance, double tolerance) {
  const bool exact = offsets_by_segment(curve, distance, tolerance);
  const Curve source = exact ? curve : Curve{Polyline{sample_densely(curve, tolerance)}};
  const bool loop = source.size() == 1 && is_closed(source, tolerance);
  Curve moved;
  for (const Segment& segment : source) {
    const auto* line = std::get_if<Polyline>(&segment);
    std::optional<Segment> parallel = line ? offset_points(line->points, distance, loop, tolerance)
                                           : offset_arc(std::get<Arc>(segment), distance);
    if (!parallel) return std::nullopt;
    moved.push_back(std::move(*parallel));
  }
  return moved;
}

std::optional<Region> band(const Curve& centre_line, double thickness, double tolerance) {
  std::optional<Curve> left = offset(centre_line, thickness / 2, tolerance);
  std::optional<Curve> right = offset(centre_line, -thickness / 2, tolerance);
  if (!left || !right) return std::nullopt;
  if (is_closed(centre_line, tolerance)) {
    const auto width = [&](const Curve& loop) {
      return bounds_of(sample_densely(loop, tolerance)).sizes().sum();
    };
    if (width(*left) < width(*right)) left->swap(*right);
    return Region{std::move(*left), {std::move(*right)}};
  }
  reverse(*left);
  Curve outline = std::move(*right);
  outline.emplace_back(Polyline{{end_of(outline), start_of(*left)}});
  outline.insert(outline.end(), left->begin(), left->end());
  outline.emplace_back(Polyline{{end_of(outline), start_of(outline)}});
  return Region{std::move(outline)};
}

}  // namespace netbody
