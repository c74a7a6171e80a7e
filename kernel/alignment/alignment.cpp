#include <algorithm>

#include "kernel/alignment/grid.h"
#include "kernel/curve/segment.h"

namespace netbody {
namespace {

using alignment::Layer;

/// A cubic through each four even points, of which the last starts the next four.
Spline spline_through(const std::vector<Vec3>& points) {
  const std::size_t cells = points.size() / 3;
  Spline spline{.degree = 3, .points = {points[0]}, .knots = {0, 0, 0, 0}, .to = static_cast<double>(cells)};
  for (std::size_t cell = 0; cell < cells; ++cell) {
    const Vec3& a = points[3 * cell];
    const Vec3 b = points[3 * cell + 1] - a, c = points[3 * cell + 2] - a, d = points[3 * cell + 3] - a;
    spline.points.insert(spline.points.end(), {a + (18 * b - 9 * c + 2 * d) / 6,
                                               a + (18 * c - 9 * b - 5 * d) / 6, points[3 * cell + 3]});
    spline.knots.insert(spline.knots.end(), 3, static_cast<double>(cell + 1));
  }
  spline.knots.push_back(spline.to);
  return spline;
}

/// The line or the circular arc that holds all `points`, or else the spline through them.
Segment segment_through(const std::vector<Vec3>& points) {
  const double slack = flatness_within(kFinestTolerance) / 100;
  const Vec3 &first = points.front(), &last = points.back();
  if (std::ranges::all_of(
          points, [&](const Vec3& point) { return squared_distance(point, first, last) <= slack * slack; }))
    return Polyline{{first, last}};
  Segment bent = arc_through(first, points[points.size() / 2], last, 0);
  const auto* arc = std::get_if<Arc>(&bent);
  const auto is_on_arc = [&](const Vec3& point) {
    return (point_at(*arc, angle_toward(*arc, point)) - point).norm() <= slack;
  };
  if (arc && std::ranges::all_of(points, is_on_arc)) return bent;
  return spline_through(points);
}

Curve curve_of(const Layer& layer, double from, double to) {
  // A cubic misses a cell of these by less than a thousandth of the deviation.
  constexpr alignment::Spacing kSpacing{.turn = 0.05, .deviation = 0.01};
  std::vector<double> grid =
      alignment::grid_of(layer, from, to, kSpacing, TriangleBudget(Limits().triangles / 8));
  grid.front() = from;
  grid.back() = to;
  Curve curve;
  std::vector<Vec3> points;
  for (std::size_t i = 1; i < grid.size(); ++i) {
    if (points.empty()) points.emplace_back(layer.frame(grid[i - 1], Side::After).translation());
    // Two cubics to a cell, so that even one cell has enough points to tell an arc from a parabola.
    for (int sixth = 1; sixth <= 6; ++sixth) {
      const double distance = std::lerp(grid[i - 1], grid[i], sixth / 6.0);
      points.emplace_back(layer.frame(distance, sixth > 3 ? Side::Before : Side::After).translation());
    }
    if (i + 1 == grid.size() || std::ranges::binary_search(layer.joints, grid[i]))
      curve.push_back(segment_through(std::exchange(points, {})));
  }
  return curve;
}

template <class Compute>
auto as_result(const Compute& compute) -> Result<decltype(compute())> {
  try {
    return compute();
  } catch (const GeometryError& error) {
    return Failure{error.what()};
  }
}

}  // namespace

Alignment Alignment::in_plan(const std::vector<CurveSegment>& segments) {
  return Alignment(alignment::plan_layer(segments));
}

Alignment Alignment::along(const Curve& curve, bool upright) {
  return Alignment(alignment::path_layer(curve, upright));
}

Alignment Alignment::with_gradient(const std::vector<CurveSegment>& segments) const {
  return Alignment(alignment::gradient_layer(measured(true).layer_, segments));
}

Alignment Alignment::with_cant(const std::vector<CantSegment>& segments) const {
  return Alignment(alignment::cant_layer(layer_, segments));
}

Alignment Alignment::offset_by(std::vector<LinearPosition> offsets) const {
  return Alignment(alignment::offset_layer(layer_, std::move(offsets), layer_->in_plan));
}

Alignment Alignment::measured(bool in_plan) const {
  return in_plan == layer_->in_plan ? *this : Alignment(alignment::offset_layer(layer_, {}, in_plan));
}

double Alignment::length() const { return layer_->joints.back(); }
std::array<double, 2> Alignment::extent() const { return layer_->extent(); }
bool Alignment::has_cant() const { return layer_->canted; }

Result<Transform> Alignment::frame_at(const LinearPosition& position) const {
  return as_result([&] {
    const Transform frame = alignment::placed(layer_->frame(position.distance, Side::Before), position);
    for (int column = 0; column < 4; ++column) require_in_range(frame.matrix().col(column));
    return frame;
  });
}

std::vector<Alignment::Gap> Alignment::gaps(double from, double to) const {
  std::vector<Gap> within;
  std::ranges::copy_if(layer_->gaps, std::back_inserter(within), [&](const Gap& gap) {
    return gap.distance > from + kStationSlack && gap.distance < to - kStationSlack;
  });
  return within;
}

Result<Curve> Alignment::curve(double from, double to) const {
  return as_result([&] { return curve_of(*layer_, from, to); });
}

}  // namespace netbody
