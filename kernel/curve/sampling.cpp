#include "kernel/curve/sampling.h"

#include "kernel/curve/spline.h"

#include <algorithm>
#include <iterator>

namespace netbody {
namespace {

void append_arc(const Segment& segment, const ArcSubdivision& subdivision, Fit fit, SampledCurve& path) {
  const Arc& arc = std::get<Arc>(segment);
  path.curved[path.pieces.back()] = &segment;
  // The second arc of a taper takes the corners of the first, and may span another angle.
  const double sweep = subdivision.angle(subdivision.steps());
  const double stretch = sweep != 0 ? arc.sweep / sweep : 1;
  for (int i = 1; i <= subdivision.steps(); ++i) {
    const double t = arc.start + stretch * subdivision.angle(i);
    const double bulge = fit == Fit::SameArea ? subdivision.bulge(i) : 1;
    path.add(arc.centre + bulge * (arc.x * std::cos(t) + arc.y * std::sin(t)), i == subdivision.steps());
  }
}

/// Appends the parameters after `from`, up to `to`. `known` are the points at those two and halfway between.
void bisect(const Spline& spline, double from, double to, std::span<const Vec3, 3> known, int depth,
            const Faceting& faceting, std::vector<double>& parameters) {
  const std::array points{known[0], point_at(spline, std::lerp(from, to, 0.25)), known[1],
                          point_at(spline, std::lerp(from, to, 0.75)), known[2]};
  double turn = 0;
  double length = (points[1] - points[0]).norm();
  for (int i = 1; i < 4; ++i) {
    // Three corners see three quarters of the turning.
    turn += turn_between(points[i] - points[i - 1], points[i + 1] - points[i]) * 4 / 3;
    length += (points[i + 1] - points[i]).norm();
  }
  const bool coarse = turn > faceting.step || length * turn / 16 > faceting.deviation;
  if (coarse && depth > 0 && length > faceting.tolerance) {
    bisect(spline, from, (from + to) / 2, std::span(points).first<3>(), depth - 1, faceting, parameters);
    bisect(spline, (from + to) / 2, to, std::span(points).last<3>(), depth - 1, faceting, parameters);
  } else {
    faceting.budget.require_room(parameters.size());
    parameters.push_back(to);
  }
}

/// Moves the middle point of a curve so that it makes a triangle as large as the segment under the curve,
/// which for a parabola is 4/3 of the inscribed triangle.
Vec3 bulged_middle(const Vec3& start, const Vec3& middle, const Vec3& end) {
  const Vec3 chord = (end - start).normalized();
  return middle + ((middle - start) - chord * chord.dot(middle - start)) / 3;
}

void append_spline(const Segment& segment, const std::vector<double>& parameters, bool middles,
                   SampledCurve& path) {
  const auto& spline = std::get<Spline>(segment);
  Vec3 end = point_at(spline, parameters[0]);
  for (std::size_t i = 1; i < parameters.size(); ++i) {
    if (spline.degree > 1) path.curved[path.pieces.back()] = &segment;
    const Vec3 start = std::exchange(end, point_at(spline, parameters[i]));
    if (middles)
      path.add(bulged_middle(start, point_at(spline, (parameters[i - 1] + parameters[i]) / 2), end), false);
    path.add(end, i + 1 == parameters.size() || is_corner(spline, parameters[i]));
  }
}

/// The fractions at which either of two splines must be sampled.
std::vector<double> common_fractions(const Spline& first, const Spline& second, const Faceting& faceting) {
  std::vector<double> fractions = {0, 1};
  for (const Spline* spline : {&first, &second}) {
    check_spline(*spline);
    if (spline->from == spline->to) continue;
    for (const double t : divide(*spline, faceting)) {
      fractions.push_back(std::clamp((t - spline->from) / (spline->to - spline->from), 0.0, 1.0));
    }
  }
  std::ranges::sort(fractions);
  const auto same = [](double a, double b) { return b - a < kRounding; };
  fractions.erase(std::unique(fractions.begin(), fractions.end(), same), fractions.end());
  return fractions;
}

/// Appends `segment`, which is `first` or `second`, with as many points as the other gets.
void append_alike(const Segment& segment, const Segment& first, const Segment& second,
                  const Faceting& faceting, SampledCurve& path) {
  if (const auto* arc = std::get_if<Arc>(&segment)) {
    const int steps =
        std::max(steps_for(std::get<Arc>(first), faceting), steps_for(std::get<Arc>(second), faceting));
    path.add(point_at(*arc, arc->start), true);
    append_arc(segment, subdivide(std::get<Arc>(first), steps, faceting), Fit::SameArea, path);
  } else if (const auto* spline = std::get_if<Spline>(&segment)) {
    std::vector<double> parameters =
        common_fractions(std::get<Spline>(first), std::get<Spline>(second), faceting);
    for (double& t : parameters) t = std::lerp(spline->from, spline->to, t);
    path.add(point_at(*spline, spline->from), true);
    append_spline(segment, parameters, true, path);
  } else {
    for (const Vec3& point : std::get<Polyline>(segment).points) {
      require_in_range(point);
      path.add(point, true);
    }
  }
}

}  // namespace

std::vector<double> divide(const Spline& spline, const Faceting& faceting) {
  constexpr int kDeepest = 12;
  const double first = spline.knots[spline.degree];
  const double last = spline.knots[spline.points.size()];
  const double low = std::clamp(std::min(spline.from, spline.to), first, last);
  const double high = std::clamp(std::max(spline.from, spline.to), first, last);
  // Five probes would miss the waves that one span of a high degree can hold.
  const int parts = 1 + (spline.degree - 1) / 3;

  std::vector<double> parameters = {low};
  while (parameters.back() < high) {
    const double from = parameters.back();
    const double to = std::min(high, *std::ranges::upper_bound(spline.knots, from));
    for (int part = 1; part <= parts; ++part) {
      const double end = std::lerp(from, to, static_cast<double>(part) / parts);
      const double start = parameters.back();
      const std::array known{point_at(spline, start), point_at(spline, (start + end) / 2),
                             point_at(spline, end)};
      bisect(spline, start, end, known, spline.degree == 1 ? 0 : kDeepest, faceting, parameters);
    }
  }
  if (spline.from > spline.to) std::ranges::reverse(parameters);
  return parameters;
}

bool is_corner(const Spline& spline, double t) {
  if (std::ssize(std::ranges::equal_range(spline.knots, t)) < spline.degree) return false;
  const Vec3 before = jet_at(spline, std::nextafter(t, -HUGE_VAL)).derivative;
  return !(before.normalized().dot(jet_at(spline, t).derivative.normalized()) > 1 - kRounding);
}

void SampledCurve::add(const Vec3& point, bool corner) {
  pieces.push_back(pieces.empty() ? 0 : pieces.back() + (corner ? 1 : 0));
  points.push_back(point);
}

void SampledCurve::join(const Vec3& point, double tolerance) {
  if (!points.empty() && (points.back() - point).squaredNorm() <= tolerance * tolerance) return;
  bridged = bridged || !points.empty();
  add(point, true);
}

void append(const Segment& segment, const Faceting& faceting, Fit fit, SampledCurve& path) {
  if (const auto* polyline = std::get_if<Polyline>(&segment)) {
    if (polyline->points.empty()) return;
    faceting.budget.require_room(path.points.size() + polyline->points.size());
    for (const Vec3& point : polyline->points) require_in_range(point);
    path.join(polyline->points.front(), faceting.tolerance);
    for (std::size_t i = 1; i < polyline->points.size(); ++i) path.add(polyline->points[i], true);
  } else if (const auto* arc = std::get_if<Arc>(&segment)) {
    const ArcSubdivision subdivision = subdivide(*arc, steps_for(*arc, faceting), faceting);
    faceting.budget.require_room(path.points.size() + subdivision.steps());
    path.join(point_at(*arc, arc->start), faceting.tolerance);
    append_arc(segment, subdivision, fit, path);
  } else {
    const auto& spline = std::get<Spline>(segment);
    check_spline(spline);
    const std::vector<double> parameters = divide(spline, faceting);
    faceting.budget.require_room(path.points.size() + parameters.size());
    path.join(point_at(spline, spline.from), faceting.tolerance);
    append_spline(segment, parameters, fit == Fit::SameArea && spline.degree > 1, path);
  }
}

SampledCurve sample(const Curve& curve, const Faceting& faceting, Fit fit) {
  constexpr std::size_t kUsualLength = 40;
  SampledCurve path;
  path.points.reserve(kUsualLength);
  path.pieces.reserve(kUsualLength);
  for (const Segment& segment : curve) append(segment, faceting, fit, path);
  return path;
}

std::vector<Vec3> sample_densely(const Curve& curve, double tolerance) {
  constexpr double kStep = kFullTurn / 256;  // Chords lose step^2 / 6 of a circle's area.
  return sample(curve, {tolerance, kStep, HUGE_VAL, TriangleBudget(Limits().triangles)}, Fit::OnCurve).points;
}

std::array<SampledCurve, 2> sample_alike(const Curve& first, const Curve& second, const Faceting& faceting) {
  constexpr const char* kMismatch = "the two profiles do not match";
  const std::array<const Curve*, 2> curves{&first, &second};
  for (const Curve* curve : curves) std::ranges::for_each(*curve, check_segment);
  const bool same_kinds = std::ranges::equal(first, second, {}, &Segment::index, &Segment::index);
  std::array<SampledCurve, 2> paths;
  for (std::array<std::size_t, 2> next{}; next[0] < first.size() || next[1] < second.size();) {
    const auto segment = [&](int side) {
      return next[side] < curves[side]->size() ? &(*curves[side])[next[side]] : nullptr;
    };
    const Segment *a = segment(0), *b = segment(1);
    if (a && b && a->index() == b->index()) {
      append_alike(*a, *a, *b, faceting, paths[0]);
      append_alike(*b, *a, *b, faceting, paths[1]);
      // Where straights have been made up, only their directions show that the right segments were paired.
      if (!same_kinds && turn_between(evaluate(*a, 0).derivative, evaluate(*b, 0).derivative) > faceting.step)
        throw GeometryError(kMismatch);
      ++next[0], ++next[1];
    } else {
      // A straight part may shrink to nothing, as between the arcs of a rounded rectangle that becomes round.
      const int side = std::get_if<Polyline>(a) ? 0 : 1, other = 1 - side;
      const auto* line = std::get_if<Polyline>(segment(side));
      if (!line || curves[other]->empty()) throw GeometryError(kMismatch);
      append_alike(*segment(side), *segment(side), *segment(side), faceting, paths[side]);
      const Vec3 point = segment(other) ? evaluate(*segment(other), 0).point : end_of(*curves[other]);
      for (std::size_t i = 0; i < line->points.size(); ++i) paths[other].add(point, true);
      ++next[side];
    }
    if (paths[0].points.size() != paths[1].points.size()) throw GeometryError(kMismatch);
    faceting.budget.require_room(paths[0].points.size());
  }
  return paths;
}

}  // namespace netbody
