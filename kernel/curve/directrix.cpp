#include "kernel/curve/directrix.h"

#include "kernel/curve/sampling.h"
#include "kernel/curve/spline.h"

#include <utility>

namespace netbody {
namespace {

class Tracer {
 public:
  Tracer(double width, const Faceting& faceting, ShapeNotes& notes)
      : faceting_(faceting), small_gap_(width / 10), notes_(notes) {
    // Chords lose step^2 / 6 of the volume, and only a circle's bulge is known.
    unbulged_.step /= 4;
  }

  void operator()(const Polyline& polyline) {
    for (const Vec3& point : polyline.points) require_in_range(point);
    if (polyline.points.empty()) return;
    start_at(polyline.points.front());
    for (std::size_t i = 1; i < polyline.points.size(); ++i) line_to(polyline.points[i]);
  }

  void operator()(const Arc& arc) {
    const bool circular = is_circular(arc, faceting_.tolerance);
    const ArcSubdivision subdivision =
        subdivide(arc, steps_for(arc, circular ? faceting_ : unbulged_), faceting_);
    start_at(point_at(arc, arc.start));
    if (std::abs(arc.sweep) * std::max(arc.x.norm(), arc.y.norm()) <= faceting_.tolerance) return;
    stations_.back().out = evaluate(arc, 0).derivative.normalized();
    for (int i = 1; i <= subdivision.steps(); ++i) {
      const auto [point, derivative] = evaluate(arc, subdivision.angle(i) / arc.sweep);
      add({point, derivative.normalized(), derivative.normalized(), i == subdivision.steps(),
           circular ? Course::Circular : Course::Free, point - arc.centre,
           circular ? subdivision.bulge(i) : 1, &arc});
      if (faceting_.table == nullptr) continue;
      const CurvePoint middle =
          evaluate(arc, (subdivision.angle(i - 1) + subdivision.angle(i)) / 2 / arc.sweep);
      stations_.back().halfway = {middle.point, middle.derivative.normalized()};
    }
  }

  void operator()(const Spline& spline) {
    check_spline(spline);
    const std::vector<double> parameters = divide(spline, unbulged_);
    start_at(point_at(spline, spline.from));
    for (std::size_t i = 1; i < parameters.size(); ++i) {
      const double from = parameters[i - 1];
      const double to = parameters[i];
      const Vec3 point = point_at(spline, to);
      const Vec3 chord = point - stations_.back().point;
      if (chord.norm() <= faceting_.tolerance) continue;
      // Just inside the interval, because the tangent may jump at a knot.
      const auto tangent = [&](double share) -> Vec3 {
        const Vec3 velocity = jet_at(spline, std::lerp(from, to, share)).derivative * (to - from);
        return (velocity.allFinite() && velocity.dot(chord) > 0 ? velocity : chord).normalized();
      };
      stations_.back().out = tangent(kRounding);
      const Vec3 in = tangent(1 - kRounding);
      add({point, in, in, i + 1 == parameters.size() || is_corner(spline, to),
           spline.degree > 1 ? Course::Free : Course::Straight});
      if (faceting_.table) stations_.back().halfway = {point_at(spline, (from + to) / 2), tangent(0.5)};
    }
  }

  Directrix finish() && {
    if (stations_.size() < 2) throw GeometryError("the directrix has no length", kNoSize);
    Station& first = stations_.front();
    Station& last = stations_.back();
    const bool closed = stations_.size() > 3 && (last.point - first.point).norm() <= faceting_.tolerance;
    first.in = closed ? last.in : first.out;
    if (closed)
      last = {first.point, first.in, first.out, true, last.course, last.radial, 1, last.arc, last.halfway};
    return {std::move(stations_), closed};
  }

 private:
  void add(const Station& station) {
    faceting_.budget.require_room(stations_.size());
    stations_.push_back(station);
  }

  void start_at(const Vec3& point) {
    if (stations_.empty()) return add({point, Vec3::Zero(), Vec3::Zero(), true});
    const double gap = (point - stations_.back().point).norm();
    if (gap <= faceting_.tolerance) return;
    note(notes_, kBridgedGap);
    if (gap > small_gap_) line_to(point);
  }

  void line_to(const Vec3& point) {
    const Vec3 leg = point - stations_.back().point;
    if (leg.norm() <= faceting_.tolerance) return;
    stations_.back().out = leg.normalized();
    add({point, leg.normalized(), leg.normalized(), true});
  }

  Faceting faceting_;
  Faceting unbulged_ = faceting_;
  double small_gap_;
  ShapeNotes& notes_;
  std::vector<Station> stations_;
};

}  // namespace

Directrix directrix_of(const Curve& curve, double width, const Faceting& faceting, ShapeNotes& notes) {
  Tracer tracer(width, faceting, notes);
  for (const Segment& segment : curve) std::visit(tracer, segment);
  return std::move(tracer).finish();
}

}  // namespace netbody
