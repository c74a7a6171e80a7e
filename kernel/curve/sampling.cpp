#include "kernel/curve/sampling.h"

#include "kernel/core/sort.h"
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
    const Vec2 turn = turn_by(arc.start + stretch * subdivision.angle(i));
    const double bulge = fit == Fit::SameArea ? subdivision.bulge(i) : 1;
    path.add(arc.centre + bulge * (arc.x * turn[0] + arc.y * turn[1]), i == subdivision.steps());
  }
}

struct SplineSample {
  double parameter;
  Vec3 point;
};

/// The start of a chain of chords, and then the middle and the end of each.
using SplineChords = std::vector<SplineSample>;

SplineSample sample_at(const Spline& spline, double parameter) {
  return {parameter, point_at(spline, parameter)};
}

SplineSample halfway(const Spline& spline, const SplineSample& from, const SplineSample& to) {
  return sample_at(spline, (from.parameter + to.parameter) / 2);
}

/// Continues the chords through `middle` to `end`.
void bisect(const Spline& spline, const SplineSample& middle, const SplineSample& end, int depth,
            const Faceting& faceting, SplineChords& chords) {
  faceting.budget.pay(WorkBudget::kTriangle * spline.degree);
  const SplineSample early = halfway(spline, chords.back(), middle), late = halfway(spline, middle, end);
  Vec3 before = early.point - chords.back().point;
  double turn = 0;
  double length = before.norm();
  for (const Vec3& step :
       std::array<Vec3, 3>{middle.point - early.point, late.point - middle.point, end.point - late.point}) {
    // Three corners see three quarters of the turning.
    turn += angle_of(before.dot(step), before.cross(step).norm()) * 4 / 3;
    length += step.norm();
    before = step;
  }
  const bool coarse = turn > faceting.step || length * turn / 16 > faceting.deviation;
  if (coarse && depth > 0 && length > faceting.tolerance) {
    bisect(spline, early, middle, depth - 1, faceting, chords);
    bisect(spline, late, end, depth - 1, faceting, chords);
  } else {
    faceting.budget.require_room(chords.size() / 2 + 1);
    chords.push_back(middle);
    chords.push_back(end);
  }
}

/// Those between the parameters of divide().
SplineChords chords_of(const Spline& spline, const Faceting& faceting) {
  constexpr int kDeepest = 12;
  const double first = spline.knots[spline.degree];
  const double last = spline.knots[spline.points.size()];
  const double low = std::clamp(std::min(spline.from, spline.to), first, last);
  const double high = std::clamp(std::max(spline.from, spline.to), first, last);
  // Five probes would miss the waves that one span of a high degree can hold.
  const int parts = 1 + (spline.degree - 1) / 3;

  SplineChords chords = {sample_at(spline, low)};
  while (chords.back().parameter < high) {
    const double from = chords.back().parameter;
    const double to = std::min(high, *std::ranges::upper_bound(spline.knots, from));
    for (int part = 1; part <= parts; ++part) {
      const SplineSample end = sample_at(spline, std::lerp(from, to, static_cast<double>(part) / parts));
      bisect(spline, halfway(spline, chords.back(), end), end, spline.degree == 1 ? 0 : kDeepest, faceting,
             chords);
    }
  }
  if (spline.from > spline.to) std::ranges::reverse(chords);
  return chords;
}

/// Moves the middle point of a curve so that it makes a triangle as large as the segment under the curve,
/// which for a parabola is 4/3 of the inscribed triangle.
Vec3 bulged_middle(const Vec3& start, const Vec3& middle, const Vec3& end) {
  const Vec3 chord = (end - start).normalized();
  return middle + ((middle - start) - chord * chord.dot(middle - start)) / 3;
}

void append_spline(const Segment& segment, const SplineChords& chords, bool middles, SampledCurve& path) {
  const auto& spline = std::get<Spline>(segment);
  for (std::size_t i = 2; i < chords.size(); i += 2) {
    if (spline.degree > 1) path.curved[path.pieces.back()] = &segment;
    if (middles) path.add(bulged_middle(chords[i - 2].point, chords[i - 1].point, chords[i].point), false);
    path.add(chords[i].point, i + 1 == chords.size() || is_corner(spline, chords[i].parameter));
  }
}

/// The fractions at which any of the splines must be sampled.
std::vector<double> common_fractions(std::span<const Segment* const> splines, const Faceting& faceting) {
  std::vector<double> fractions = {0, 1};
  for (const Segment* segment : splines) {
    const Spline& spline = std::get<Spline>(*segment);
    if (spline.from == spline.to) continue;
    for (const double t : divide(spline, faceting))
      fractions.push_back(std::clamp((t - spline.from) / (spline.to - spline.from), 0.0, 1.0));
    faceting.budget.require_room(fractions.size());
  }
  compact_sort(fractions);
  const auto same = [](double a, double b) { return b - a < kRounding; };
  fractions.erase(std::unique(fractions.begin(), fractions.end(), same), fractions.end());
  return fractions;
}

/// Appends one arc or spline to each path, at the same parameters.
void append_curved(std::span<const Segment* const> segments, const Faceting& faceting,
                   std::span<SampledCurve> paths) {
  if (const auto* first = std::get_if<Arc>(segments[0])) {
    int steps = 1;
    for (const Segment* arc : segments) steps = std::max(steps, steps_for(std::get<Arc>(*arc), faceting));
    faceting.budget.require_room(paths.size() * (paths[0].points.size() + steps));
    const ArcSubdivision subdivision = subdivide(*first, steps, faceting);
    for (std::size_t i = 0; i < paths.size(); ++i) {
      paths[i].add(evaluate(*segments[i], 0).point, true);
      append_arc(*segments[i], subdivision, Fit::SameArea, paths[i]);
    }
    return;
  }
  const std::vector<double> fractions = common_fractions(segments, faceting);
  faceting.budget.require_room(paths.size() * (paths[0].points.size() + fractions.size()));
  for (std::size_t i = 0; i < paths.size(); ++i) {
    const auto& spline = std::get<Spline>(*segments[i]);
    SplineChords chords;
    for (const double fraction : fractions) {
      const SplineSample end = sample_at(spline, std::lerp(spline.from, spline.to, fraction));
      if (!chords.empty()) chords.push_back(halfway(spline, chords.back(), end));
      chords.push_back(end);
    }
    paths[i].add(point_at(spline, spline.from), true);
    append_spline(*segments[i], chords, true, paths[i]);
  }
}

}  // namespace

std::vector<double> divide(const Spline& spline, const Faceting& faceting) {
  const SplineChords chords = chords_of(spline, faceting);
  std::vector<double> parameters(chords.size() / 2 + 1);
  for (std::size_t i = 0; i < parameters.size(); ++i) parameters[i] = chords[2 * i].parameter;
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
    const SplineChords chords = chords_of(spline, faceting);
    faceting.budget.require_room(path.points.size() + chords.size() / 2 + 1);
    path.join(chords[0].point, faceting.tolerance);
    append_spline(segment, chords, fit == Fit::SameArea && spline.degree > 1, path);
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

std::vector<SampledCurve> sample_alike(std::span<const Curve* const> curves, const Faceting& faceting) {
  const auto refuse = [] { throw GeometryError("the profiles do not match"); };
  bool same_kinds = true;
  for (const Curve* curve : curves) {
    if (curve->empty()) refuse();
    std::ranges::for_each(*curve, check_segment);
    same_kinds = same_kinds && std::ranges::equal(*curve, *curves[0], {}, &Segment::index, &Segment::index);
  }
  std::vector<SampledCurve> paths(curves.size());
  std::vector<std::size_t> next(curves.size());
  std::vector<const Segment*> segments(curves.size());
  const auto is_straight = [](const Segment* segment) { return std::get_if<Polyline>(segment) != nullptr; };
  for (;;) {
    for (std::size_t i = 0; i < curves.size(); ++i)
      segments[i] = next[i] < curves[i]->size() ? &(*curves[i])[next[i]] : nullptr;
    if (std::ranges::all_of(segments, std::logical_not())) return paths;
    const auto straight = std::ranges::find_if(segments, is_straight);
    const Segment* const model = straight != segments.end() ? *straight : segments[0];
    for (std::size_t i = 0; i < curves.size(); ++i) {
      if (straight != segments.end() && !is_straight(segments[i])) {
        // A straight may shrink to nothing, as between the arcs of a rounded rectangle that becomes round.
        const Vec3 point = segments[i] ? evaluate(*segments[i], 0).point : end_of(*curves[i]);
        for (std::size_t k = 0; k < std::get<Polyline>(*model).points.size(); ++k) paths[i].add(point, true);
        continue;
      }
      if (!model || !segments[i] || segments[i]->index() != model->index()) refuse();
      // Where straights have been made up, only their directions show that the right segments were paired.
      if (!same_kinds &&
          turn_between(evaluate(*model, 0).derivative, evaluate(*segments[i], 0).derivative) > faceting.step)
        refuse();
      if (const auto* line = std::get_if<Polyline>(segments[i])) {
        if (line->points.size() != std::get<Polyline>(*model).points.size()) refuse();
        for (const Vec3& point : line->points) paths[i].add(point, true);
      }
      ++next[i];
    }
    if (straight == segments.end()) append_curved(segments, faceting, paths);
    faceting.budget.require_room(paths.size() * paths[0].points.size());
  }
}

}  // namespace netbody
