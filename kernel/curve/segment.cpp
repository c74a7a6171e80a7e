#include "kernel/curve/segment.h"

#include "kernel/core/numeric.h"
#include "kernel/core/tolerance.h"
#include "kernel/curve/spline.h"

namespace netbody {
namespace {

/// A polyline's edge, and how far along it.
std::pair<std::size_t, double> edge_at(const Polyline& line, double fraction) {
  const std::size_t edges = line.points.size() - 1;
  const double position = fraction > 0 ? std::min(fraction, 1.0) * static_cast<double>(edges) : 0;
  const std::size_t edge = std::min(static_cast<std::size_t>(position), edges - 1);
  return {edge, position - static_cast<double>(edge)};
}

}  // namespace

CurvePoint evaluate(const Segment& segment, double fraction) {
  if (const auto* arc = std::get_if<Arc>(&segment)) return evaluate_arc(*arc, fraction);
  if (const auto* spline = std::get_if<Spline>(&segment)) {
    const auto [point, derivative] = jet_at(*spline, std::lerp(spline->from, spline->to, fraction));
    return {point, (spline->to - spline->from) * derivative};
  }
  const std::vector<Vec3>& points = std::get<Polyline>(segment).points;
  const auto [edge, along] = edge_at(std::get<Polyline>(segment), fraction);
  return {(1 - along) * points[edge] + along * points[edge + 1],
          (points.size() - 1.0) * (points[edge + 1] - points[edge])};
}

Vec3 start_of(const Curve& curve) { return evaluate(curve.front(), 0).point; }
Vec3 end_of(const Curve& curve) { return evaluate(curve.back(), 1).point; }

void check_arc(const Arc& arc) {
  for (const Vec3& vector : {arc.centre, arc.x, arc.y}) require_in_range(vector);
  if (!(std::abs(arc.sweep) <= kFullTurn + kFullTurnSlack && std::abs(arc.start) < 1e6)) {
    throw GeometryError("an arc's angle is out of range");
  }
}

void check_segment(const Segment& segment) {
  if (const auto* arc = std::get_if<Arc>(&segment)) return check_arc(*arc);
  if (const auto* spline = std::get_if<Spline>(&segment)) return check_spline(*spline);
  const std::vector<Vec3>& points = std::get<Polyline>(segment).points;
  if (points.size() < 2) throw GeometryError("a polyline has fewer than two points");
  std::ranges::for_each(points, require_in_range);
}

bool is_circular(const Arc& arc, double tolerance) {
  const double radius = arc.x.norm();
  return std::abs(arc.y.norm() - radius) <= tolerance && std::abs(arc.x.dot(arc.y)) < tolerance * radius;
}

Segment part_of(const Segment& segment, double from, double to) {
  if (const auto* arc = std::get_if<Arc>(&segment)) {
    return Arc{arc->centre, arc->x, arc->y, arc->start + from * arc->sweep, (to - from) * arc->sweep};
  }
  if (const auto* spline = std::get_if<Spline>(&segment)) {
    Spline part = *spline;
    part.from = std::lerp(spline->from, spline->to, from);
    part.to = std::lerp(spline->from, spline->to, to);
    return part;
  }
  const auto& line = std::get<Polyline>(segment);
  const auto [first_edge, first_along] = edge_at(line, from);
  const auto [last_edge, last_along] = edge_at(line, to);
  Polyline part{{evaluate(segment, from).point}};
  for (std::size_t i = first_edge + 1; i <= last_edge; ++i) {
    if (i < last_edge || last_along > 0) part.points.push_back(line.points[i]);
  }
  part.points.push_back(evaluate(segment, to).point);
  return part;
}

Curve with_polylines_joined(const Curve& curve) {
  Curve joined;
  for (const Segment& segment : curve) {
    check_segment(segment);
    const auto* line = std::get_if<Polyline>(&segment);
    auto* last = joined.empty() ? nullptr : std::get_if<Polyline>(&joined.back());
    if (line && last && last->points.back() == line->points.front()) {
      last->points.insert(last->points.end(), line->points.begin() + 1, line->points.end());
    } else {
      joined.push_back(segment);
    }
  }
  return joined;
}

bool nudge_end(Segment& segment, bool at_start, const Vec3& target) {
  constexpr double kSlightTurn = 0.01;
  auto* line = std::get_if<Polyline>(&segment);
  if (!line) return false;
  Vec3& end = at_start ? line->points.front() : line->points.back();
  const Vec3& neighbour = line->points[at_start ? 1 : line->points.size() - 2];
  if ((target - end).norm() > kSlightTurn * (neighbour - end).norm()) return false;
  end = target;
  return true;
}

void reverse(Curve& curve) {
  std::ranges::reverse(curve);
  for (Segment& segment : curve) {
    if (auto* line = std::get_if<Polyline>(&segment)) {
      std::ranges::reverse(line->points);
    } else if (auto* arc = std::get_if<Arc>(&segment)) {
      arc->start += arc->sweep;
      arc->sweep = -arc->sweep;
    } else {
      std::swap(std::get<Spline>(segment).from, std::get<Spline>(segment).to);
    }
  }
}

void transform(Curve& curve, const Transform& map) {
  for (Segment& segment : curve) {
    if (auto* arc = std::get_if<Arc>(&segment)) {
      *arc = transformed(*arc, map);
      continue;
    }
    auto* line = std::get_if<Polyline>(&segment);
    for (Vec3& point : line ? line->points : std::get<Spline>(segment).points) point = map * point;
  }
}

double angle_toward(const Arc& conic, const Vec3& point) {
  const Vec3 offset = point - conic.centre;
  return std::atan2(offset.dot(conic.y) / conic.y.squaredNorm(), offset.dot(conic.x) / conic.x.squaredNorm());
}

Segment arc_through(const Vec3& start, const Vec3& middle, const Vec3& end, double tolerance) {
  const Vec3 near = middle - start;
  const Vec3 chord = end - start;
  const Vec3 normal = near.cross(chord);
  // A small fillet may lie within the tolerance of its chord and still be meant as an arc.
  constexpr double kFlat = 1e-4;
  const double in_line = std::min(tolerance, kFlat * chord.norm());
  if (normal.norm() <= in_line * chord.norm()) return Polyline{{start, middle, end}};
  const Vec3 to_centre =
      (near.squaredNorm() * chord - chord.squaredNorm() * near).cross(normal) / (2 * normal.squaredNorm());
  Arc arc{start + to_centre, -to_centre, normal.normalized().cross(-to_centre)};
  arc.sweep = angle_toward(arc, end);
  if (arc.sweep <= 0) arc.sweep += kFullTurn;
  return arc;
}

Curve ellipse(double x_radius, double y_radius) {
  return {Arc{Vec3::Zero(), x_radius * Vec3::UnitX(), y_radius * Vec3::UnitY(), 0, kFullTurn}};
}

}  // namespace netbody
