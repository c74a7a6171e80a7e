// Revolutions, plain and tapered.
#include <algorithm>

#include "kernel/curve/sampling.h"
#include "kernel/tessellate/solids.h"
#include "kernel/tessellate/taper.h"

namespace netbody::tessellation {
namespace {

/// Turns the points of a profile about an axis in its plane.
class RevolutionAxis {
 public:
  RevolutionAxis(const Revolution& revolution, double tolerance)
      : origin_(revolution.origin.head<2>()),
        axis_(revolution.axis.head<2>().normalized()),
        tolerance_(tolerance) {
    require_in_range(revolution.origin);
    require_in_range(revolution.axis);
    // Files round the direction of an axis to six digits or so.
    constexpr double kLeaning = 1e-5;
    if (!(std::abs(revolution.axis.z()) < kLeaning * revolution.axis.norm()) ||
        std::abs(revolution.origin.z()) > tolerance) {
      throw GeometryError("the axis of revolution does not lie in the profile's plane");
    }
  }

  /// The distance from the axis to the outline's farthest point. The facets of an arc that only touches
  /// the axis may reach across it by `slack`; such points move onto it.
  double clear(Outline& outline, double slack) const {
    double left = 0;
    double right = 0;
    for (const Vec2& point : outline.points) {
      left = std::max(left, side_of(point));
      right = std::max(right, -side_of(point));
    }
    if (std::min(left, right) > slack) throw GeometryError("the profile crosses the axis of revolution");
    for (Vec2& point : outline.points) {
      if ((side_of(point) > 0) != (left > right)) point = foot_of(point);
    }
    return std::max(left, right);
  }

  bool holds(const Vec2& point) const { return std::abs(side_of(point)) <= tolerance_; }

  /// A point on the axis stays where it is, bit for bit, so that its copies weld.
  Vec3 turned(const Vec2& point, const Vec2& turn) const {
    Vec3 foot = in_space(foot_of(point));
    if (holds(point)) return foot;
    return foot + side_of(point) * Vec3(-axis_.y() * turn.x(), axis_.x() * turn.x(), turn.y());
  }

  /// The true rings of a taper that turns by `angle` in `steps` steps.
  TrueRings rings(double angle, int steps) const {
    auto rings = std::make_shared<std::vector<TrueRing>>();
    for (int i = 0; i <= 2 * steps; ++i) {
      const double share = 0.5 * i / steps;
      Eigen::Matrix3d map = Eigen::AngleAxisd(share * angle, in_space(axis_)).toRotationMatrix();
      map.col(2) = in_space(origin_) - map * in_space(origin_);
      rings->push_back({map, share});
    }
    return rings;
  }

  /// The arc of unit radius about the axis that starts on the side of the outline, once that is clear of it.
  Arc parallel(const Outline& outline, double angle) const {
    const auto distance = [&](const Vec2& point) { return std::abs(side_of(point)); };
    const double side = std::copysign(1.0, side_of(std::ranges::max(outline.points, {}, distance)));
    return {in_space(origin_), side * Vec3(-axis_.y(), axis_.x(), 0), side * Vec3::UnitZ(), 0, angle};
  }

 private:
  double side_of(const Vec2& point) const { return cross(axis_, point - origin_); }
  Vec2 foot_of(const Vec2& point) const { return origin_ + axis_ * axis_.dot(point - origin_); }

  Vec2 origin_;
  Vec2 axis_;
  double tolerance_;
};

/// Whether each edge lies on the axis, or on a circle about one point of it.
bool is_half_of_ball(const Outline& section, const RevolutionAxis& axis, double tolerance) {
  const Arc* first = nullptr;
  for (std::size_t i = 0; i < section.edges.size(); ++i) {
    const auto [from, to] = section.edges[i];
    if (axis.holds(section.points[from]) && axis.holds(section.points[to])) continue;
    const auto curved = section.curved.find(section.surfaces[i]);
    const Arc* arc = curved != section.curved.end() ? std::get_if<Arc>(curved->second) : nullptr;
    if (!first) first = arc;
    if (!arc || !is_circular(*arc, tolerance) || !axis.holds(arc->centre.head<2>()) ||
        (arc->centre - first->centre).norm() > tolerance)
      return false;
  }
  return true;
}

/// The cosine and sine at each step, lengthened by the bulge that keeps the volume.
std::vector<Vec2> turns_of(const ArcSubdivision& subdivision) {
  std::vector<Vec2> turns;
  for (int i = 0; i <= subdivision.steps(); ++i) {
    turns.emplace_back(subdivision.bulge(i) * turn_by(subdivision.angle(i)));
  }
  return turns;
}

/// How far the facets of a region may stray beyond its true curves.
double slack_of(const Region& region, const Faceting& faceting) {
  double slack = 0;
  for (const Segment& segment : region.outer) {
    if (const auto* arc = std::get_if<Arc>(&segment)) {
      slack = std::max(slack, std::max(arc->x.norm(), arc->y.norm()) * faceting.step * faceting.step / 6);
    } else if (std::holds_alternative<Spline>(segment)) {
      slack = faceting.deviation;
    }
  }
  return faceting.tolerance + std::min(slack, 2 * faceting.deviation);
}

}  // namespace

Tessellation revolve(const Revolution& revolution, std::size_t region, const Faceting& faceting) {
  const double excess = std::abs(revolution.angle) - kFullTurn;
  if (!(excess < kFullTurnSlack)) throw GeometryError("the angle of revolution is out of range");
  if (std::abs(revolution.angle) < kRounding) throw GeometryError("the revolution has no angle", kNoSize);
  const bool full = excess > -kFullTurnSlack;
  const double angle = full ? std::copysign(kFullTurn, revolution.angle) : revolution.angle;
  const RevolutionAxis axis(revolution, faceting.tolerance);
  const double slack = slack_of(revolution.profile[region], faceting);
  ShapeNotes notes;

  if (!revolution.end_profile.empty()) {
    Taper taper = taper_between(revolution.profile, revolution.end_profile, region, faceting, notes);
    for (Outline& cap : taper.caps) axis.clear(cap, slack);
    const double radius =
        std::max(axis.clear(taper.sections[0], slack), axis.clear(taper.sections[1], slack));
    // The bulge is right for circles, and the points of a taper run on spirals.
    const int least = std::max(steps_for_twist(taper.sections[0], taper.sections[1], faceting),
                               steps_for(kFullTurn / 2, 0, faceting));
    const int steps = std::max(steps_for(angle, radius, faceting.finer(2)), least);
    const std::vector<Vec2> turns = turns_of(ArcSubdivision(angle, steps));
    const TrueRings rings = faceting.table ? axis.rings(angle, steps) : nullptr;
    return loft_taper(
        taper, steps, faceting, std::move(notes),
        [&](const Vec2& point, int step) { return axis.turned(point, turns[step]); },
        [&](std::size_t, std::size_t edge) { return surface_between(taper, 0, edge, rings, faceting); });
  }

  Outline section = section_of(revolution.profile[region], faceting, notes);
  const int steps = steps_for(angle, axis.clear(section, slack), faceting);
  const Arc parallel = axis.parallel(section, angle);
  std::vector<Vec2> turns = turns_of(subdivide(parallel, steps, faceting));
  if (full) turns.pop_back();
  Loft loft(section, turns.size(), faceting);
  for (const Vec2& turn : turns) {
    loft.add_ring(false, [&](std::size_t i) { return axis.turned(section.points[i], turn); });
  }
  const bool ball =
      full && revolution.profile.size() == 1 && is_half_of_ball(section, axis, faceting.tolerance);
  loft.add_sides(full, [&](std::size_t, std::size_t edge) {
    const Curve meridian = section.curve_of(edge);
    SurfaceSource source{.surface = RevolvedSurface{meridian, parallel.centre, parallel.x.cross(parallel.y)},
                         .ball = ball};
    add_arc(source, parallel, parallel, faceting);
    if (const auto* arc = std::get_if<Arc>(meridian.data())) add_arc(source, *arc, *arc, faceting);
    return true_surface(std::move(source), faceting);
  });
  if (!full) {
    loft.add_cap(false);
    loft.add_cap(true);
  }
  loft.require_assembly();
  return std::move(loft).finish(std::move(notes));
}

}  // namespace netbody::tessellation
