#include "kernel/curve/backsteps.h"

#include "kernel/core/numeric.h"
#include "kernel/curve/segment.h"

namespace netbody {
namespace {

/// One edge of a polyline, or a whole segment of another kind.
struct Leg {
  const Segment* curved = nullptr;
  CurvePoint start;
  CurvePoint end;
  double from = 0;  ///< The fractions between which it is kept.
  double to = 1;
};

std::vector<Leg> legs_of(const Curve& curve, double tolerance) {
  std::vector<Leg> legs;
  for (const Segment& segment : curve) {
    const auto* line = std::get_if<Polyline>(&segment);
    if (!line) {
      check_segment(segment);
      legs.push_back({&segment, evaluate(segment, 0), evaluate(segment, 1)});
      continue;
    }
    for (std::size_t i = 1, kept = 0; i < line->points.size(); ++i) {
      const Vec3 step = line->points[i] - line->points[kept];
      if (step.norm() > tolerance)
        legs.push_back({nullptr, {line->points[std::exchange(kept, i)], step}, {line->points[i], step}});
    }
  }
  return legs;
}

/// Within 26 degrees. A mitre at such a turn is over four profiles long, so the leg between two cannot be
/// meant.
bool are_opposite(const Vec3& a, const Vec3& b) { return a.dot(b) < -0.9 * a.norm() * b.norm(); }

}  // namespace

std::optional<Curve> without_backsteps(const Curve& curve, double longest, double tolerance) {
  std::vector<Leg> legs = legs_of(curve, tolerance);
  bool found = false;
  for (std::size_t i = 1; i + 1 < legs.size(); ++i) {
    Leg &before = legs[i - 1], &after = legs[i + 1];
    const Vec3& step = legs[i].start.derivative;
    if (legs[i].curved || step.norm() > longest || !are_opposite(before.end.derivative, step) ||
        !are_opposite(step, after.start.derivative))
      continue;
    const double to = 1 - step.norm() / 2 / before.end.derivative.norm();
    const double from = step.norm() / 2 / after.start.derivative.norm();
    if (!(before.from < to && from < 1)) continue;
    before.to = to;
    after.from = from;
    legs[i++].to = 0;
    found = true;
  }
  if (!found) return std::nullopt;

  Curve netted;
  for (const Leg& leg : legs) {
    if (leg.to == 0) continue;
    if (leg.curved) {
      netted.push_back(part_of(*leg.curved, leg.from, leg.to));
      continue;
    }
    // What the step had of a sideways part must not stay as a tiny leg of its own.
    const Vec3 start = leg.from > 0 ? end_of(netted) : leg.start.point;
    netted.emplace_back(Polyline{{start, leg.start.point + leg.to * leg.start.derivative}});
  }
  return netted;
}

}  // namespace netbody
