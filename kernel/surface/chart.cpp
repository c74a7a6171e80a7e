#include "kernel/surface/chart.h"

#include "kernel/core/sort.h"
#include "kernel/curve/sampling.h"
#include "kernel/curve/spline.h"

#include <algorithm>
#include <bit>

namespace netbody {
namespace {

constexpr double kEndless = 1e12;

Vec3 unit(const Vec3& direction) {
  require_in_range(direction);
  if (!(direction.squaredNorm() > 0)) throw GeometryError("a surface's direction has no length");
  return direction.normalized();
}

/// The share of an arc at which it points along `x` times its x and `y` times its y. It is taken within half
/// a turn of the arc's middle, so it lies beyond the nearer end if the arc does not get there.
double share_toward(const Arc& arc, double x, double y) {
  const double from_middle = angle_of(x, y) - arc.start - arc.sweep / 2;
  return 0.5 + (from_middle - kFullTurn * std::rint(from_middle / kFullTurn)) / arc.sweep;
}

/// The same for a direction in the plane of a circular arc.
double share_toward(const Arc& arc, const Vec3& direction) {
  return share_toward(arc, direction.dot(arc.x), direction.dot(arc.y));
}

std::vector<double> distinct_knots(int degree, std::span<const double> knots) {
  std::vector<double> distinct(knots.begin() + degree, knots.end() - degree);
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  return distinct;
}

/// Where a curved segment is parted into simple spans, as ascending shares of it between 0 and 1.
std::vector<double> inner_breaks(const Segment& segment) {
  std::vector<double> shares;
  if (const auto* arc = std::get_if<Arc>(&segment)) {
    check_arc(*arc);
    const int parts = 1 + static_cast<int>(std::abs(arc->sweep));
    for (int i = 1; i < parts; ++i) shares.push_back(static_cast<double>(i) / parts);
    return shares;
  }
  const auto& spline = std::get<Spline>(segment);
  check_spline(spline);
  for (const double knot : distinct_knots(spline.degree, spline.knots)) {
    const double share = (knot - spline.from) / (spline.to - spline.from);
    if (share > kRounding && share < 1 - kRounding) shares.push_back(share);
  }
  compact_sort(shares);
  return shares;
}

/// Parameters spread over the spans between `breaks`: at least eight, and at most about `most`.
std::vector<double> seeds_among(const std::vector<double>& breaks, std::size_t most) {
  const std::size_t spans = breaks.size() - 1;
  const std::size_t parts = (spans + 7) / spans;
  std::vector<double> seeds;
  for (std::size_t i = 0; i < spans; i += 1 + spans / most) {
    for (std::size_t part = 0; part < parts; ++part) {
      seeds.push_back(std::lerp(breaks[i], breaks[i + 1], (static_cast<double>(part) + 0.5) / parts));
    }
  }
  return seeds;
}

}  // namespace

Chart::Chart(Surface surface, double tolerance) : surface_(std::move(surface)), tolerance_(tolerance) {
  if (auto* extruded = std::get_if<ExtrudedSurface>(&surface_)) {
    extruded->direction = unit(extruded->direction);
    add_pieces(extruded->curve, 0);
    breaks_[1] = {-kEndless, kEndless};
    const auto end = static_cast<double>(pieces_.size());
    if ((at({0, 0}).point - at({end, 0}).point).norm() <= tolerance) periods_[0] = end;
    if (const Arc* arc = std::get_if<Arc>(extruded->curve.data()); arc && extruded->curve.size() == 1) {
      Eigen::Matrix3d axes;
      axes << arc->x, arc->y, extruded->direction;
      if (!(std::abs(axes.determinant() * arc->sweep) > 0)) throw GeometryError("a surface has no area");
      to_local_ = axes.inverse();
    }
  } else if (auto* revolved = std::get_if<RevolvedSurface>(&surface_)) {
    require_in_range(revolved->origin);
    revolved->axis = unit(revolved->axis);
    add_pieces(revolved->curve, 1);
    breaks_[0] = {0, kFullTurn / 3, kFullTurn * 2 / 3, kFullTurn};
    periods_[0] = kFullTurn;
    find_periods_and_poles(1);
    find_meridian(*revolved);
  } else {
    const auto& spline = std::get<SplineSurface>(surface_);
    if (check_knots(spline.u_degree, spline.u_knots) * check_knots(spline.v_degree, spline.v_knots) !=
        spline.points.size()) {
      throw GeometryError("a spline's knots do not match its points");
    }
    check_control_points(spline.points, spline.weights);
    weighted_.resize(spline.points.size());
    for (std::size_t i = 0; i < weighted_.size(); ++i) {
      const Vec3 offset = spline.points[i] - spline.points[0];
      weighted_[i] = Eigen::Vector4d(offset.x(), offset.y(), offset.z(), 1) *
                     (spline.weights.empty() ? 1 : spline.weights[i]);
    }
    breaks_ = {distinct_knots(spline.u_degree, spline.u_knots),
               distinct_knots(spline.v_degree, spline.v_knots)};
    for (const int axis : {0, 1}) find_periods_and_poles(axis);
  }
}

void Chart::add_pieces(const Curve& curve, int axis) {
  const auto add = [&](Segment piece, const std::vector<double>& inner) {
    breaks_[axis].push_back(static_cast<double>(pieces_.size()));
    for (const double share : inner) breaks_[axis].push_back(static_cast<double>(pieces_.size()) + share);
    pieces_.push_back(std::move(piece));
  };
  for (const Segment& segment : curve) {
    const auto* line = std::get_if<Polyline>(&segment);
    if (!line) add(segment, inner_breaks(segment));
    for (std::size_t i = 0; line && i < line->points.size(); ++i) {
      require_in_range(line->points[i]);
      if (i > 0 && line->points[i - 1] != line->points[i])
        add(Polyline{{line->points[i - 1], line->points[i]}}, {});
    }
  }
  if (pieces_.empty()) throw GeometryError("a surface's curve has no length");
  breaks_[axis].push_back(static_cast<double>(pieces_.size()));
}

/// Looks at the two sides of the parameter rectangle at which `axis` ends.
void Chart::find_periods_and_poles(int axis) {
  const std::array ends{breaks_[axis].front(), breaks_[axis].back()};
  const std::vector<double>& across = breaks_[1 - axis];
  std::array<std::array<Vec3, 3>, 2> sides;
  for (int side = 0; side < 2; ++side) {
    for (int i = 0; i < 3; ++i) {
      Vec2 uv;
      uv[axis] = ends[side];
      uv[1 - axis] = std::lerp(across.front(), across.back(), i / 3.0);
      sides[side][i] = at(uv).point;
    }
  }
  const auto same = [&](const Vec3& a, const Vec3& b) { return (a - b).norm() <= tolerance_; };
  bool has_pole = false;
  for (int side = 0; side < 2; ++side) {
    const auto& [a, b, c] = sides[side];
    if (!same(a, b) || !same(a, c)) continue;
    poles_.push_back({.point = (a + b + c) / 3, .along = 1 - axis, .level = ends[side], .upper = side == 1});
    has_pole = true;
  }
  if (!has_pole && std::ranges::equal(sides[0], sides[1], same)) periods_[axis] = ends[1] - ends[0];
}

/// A meridian is one line or circular arc in a half-plane that the axis bounds, as on a cone, a sphere or a
/// torus. The point of the surface that is nearest to any other then lies in the same half-plane as that.
void Chart::find_meridian(const RevolvedSurface& revolved) {
  if (pieces_.size() != 1 || std::holds_alternative<Spline>(pieces_[0])) return;
  const double slack = projection_precision(tolerance_);
  const Vec3 middle = row_at(0.5).circle.x;
  if (!(middle.norm() > tolerance_)) return;
  const Vec3 outward = middle.normalized(), onward = revolved.axis.cross(outward);
  const auto in_half_plane = [&](double share) {
    const Vec3 offset = evaluate(pieces_[0], share).point - revolved.origin;
    return std::abs(offset.dot(onward)) <= slack && offset.dot(outward) >= -slack;
  };
  if (!in_half_plane(0) || !in_half_plane(1)) return;
  if (const Arc* arc = std::get_if<Arc>(pieces_.data())) {
    if (!is_circular(*arc, slack) || arc->sweep == 0 ||
        std::abs(arc->x.dot(onward)) + std::abs(arc->y.dot(onward)) > slack ||
        !in_half_plane(std::clamp(share_toward(*arc, -outward), 0.0, 1.0))) {
      return;
    }
  }
  Eigen::Matrix3d& rows = to_local_.emplace();
  rows.row(0) = outward, rows.row(1) = onward, rows.row(2) = revolved.axis;
}

bool Chart::closed() const {
  const auto closed_in = [&](int axis) {
    return periods_[axis] > 0 || std::ranges::count(poles_, 1 - axis, &Pole::along) == 2;
  };
  return closed_in(0) && closed_in(1);
}

const Pole* Chart::pole_at(const Vec3& point) const {
  for (const Pole& pole : poles_) {
    if ((pole.point - point).norm() <= pole_radius(tolerance_)) return &pole;
  }
  return nullptr;
}

inline double Chart::in_first_period(int axis, double parameter) const {
  const double period = periods_[axis], from_start = parameter - breaks_[axis].front();
  if (period == 0 || (from_start >= 0 && from_start < period)) return parameter;
  return parameter - period * std::floor(from_start / period);
}

inline CurvePoint Chart::on_curve(double t) const {
  const int index = t >= 1 ? static_cast<int>(std::min(t, static_cast<double>(std::ssize(pieces_) - 1))) : 0;
  const Arc* arc = std::get_if<Arc>(&pieces_[index]);
  return arc ? evaluate_arc(*arc, t - index) : evaluate(pieces_[index], t - index);
}

Chart::Row Chart::row_at(double v) const {
  const auto& revolved = std::get<RevolvedSurface>(surface_);
  const auto parallel = [&](const Vec3& vector) -> Parallel {
    const Vec3 along = revolved.axis.dot(vector) * revolved.axis;
    return {along, vector - along, revolved.axis.cross(vector)};
  };
  const CurvePoint base = on_curve(in_first_period(1, v));
  Row row{parallel(base.point - revolved.origin), parallel(base.derivative)};
  row.circle.centre += revolved.origin;
  return row;
}

inline SurfacePoint Chart::Row::at(const Vec2& turn) const {
  const double cos = turn[0], sin = turn[1];
  return {circle.centre + (cos * circle.x + sin * circle.y), cos * circle.y - sin * circle.x,
          slope.centre + (cos * slope.x + sin * slope.y)};
}

SurfacePoint Chart::on_spline(const Vec2& uv) const {
  const auto& spline = std::get<SplineSurface>(surface_);
  const Basis u = basis_at(spline.u_degree, spline.u_knots, in_first_period(0, uv[0]));
  const Basis v = basis_at(spline.v_degree, spline.v_knots, in_first_period(1, uv[1]));
  const std::size_t columns = spline.v_knots.size() - spline.v_degree - 1;
  using Vec4 = Eigen::Vector4d;
  Vec4 sum = Vec4::Zero();
  Vec4 du = Vec4::Zero();
  Vec4 dv = Vec4::Zero();
  for (int i = 0; i <= spline.u_degree; ++i) {
    const Vec4* weighted = &weighted_[(u.first + i) * columns + v.first];
    Vec4 row = v.values[0] * weighted[0];
    Vec4 row_slope = v.slopes[0] * weighted[0];
    for (int j = 1; j <= spline.v_degree; ++j) {
      row += v.values[j] * weighted[j];
      row_slope += v.slopes[j] * weighted[j];
    }
    sum += u.values[i] * row;
    du += u.slopes[i] * row;
    dv += u.values[i] * row_slope;
  }
  const double scale = 1 / sum.w();
  const Vec3 point = sum.head<3>() * scale;
  return {spline.points[0] + point, (du.head<3>() - du.w() * point) * scale,
          (dv.head<3>() - dv.w() * point) * scale};
}

SurfacePoint Chart::at(const Vec2& uv) const {
  if (const auto* extruded = std::get_if<ExtrudedSurface>(&surface_)) {
    const CurvePoint base = on_curve(in_first_period(0, uv[0]));
    return {base.point + uv[1] * extruded->direction, base.derivative, extruded->direction};
  }
  return std::holds_alternative<RevolvedSurface>(surface_) ? row_at(uv[1]).at(turn_by(uv[0])) : on_spline(uv);
}

template <class Value>
inline const Value& ChartSampler::Memo<Value>::of(double argument, const auto& function) {
  if (!slots_) {
    slots_ = std::make_unique_for_overwrite<Slots>();
    slots_->arguments.fill(NAN);
  }
  const std::size_t slot = std::bit_cast<std::uint64_t>(argument) * kGoldenRatio >> (64 - kBits);
  if (std::exchange(slots_->arguments[slot], argument) != argument) slots_->values[slot] = function(argument);
  return slots_->values[slot];
}

SurfacePoint ChartSampler::at(const Vec2& uv) {
  if (!std::holds_alternative<RevolvedSurface>(chart_.surface_)) return chart_.at(uv);
  const Chart::Row& row = rows_.of(uv[1], [this](double v) { return chart_.row_at(v); });
  return row.at(turns_.of(uv[0], turn_by));
}

/// On a swept surface, sets the parameter of the sweep to that which brings the curve's point nearest.
Vec2 Chart::aligned(Vec2 uv, const Vec3& point) const {
  if (const auto* extruded = std::get_if<ExtrudedSurface>(&surface_)) {
    uv[1] = (point - at({uv[0], 0}).point).dot(extruded->direction);
  } else if (const auto* revolved = std::get_if<RevolvedSurface>(&surface_)) {
    const Vec3 from = row_at(uv[1]).circle.y;
    const Vec3 to = revolved->axis.cross(point - revolved->origin);
    uv[0] = angle_of(from.dot(to), from.cross(to).dot(revolved->axis));
  }
  return uv;
}

Vec2 Chart::held_in_range(Vec2 uv) const {
  for (const int axis : {0, 1}) {
    if (periods_[axis] == 0) uv[axis] = std::clamp(uv[axis], breaks_[axis].front(), breaks_[axis].back());
  }
  return uv;
}

// Gauss-Newton, with the step halved while it leads away.
Chart::Projection Chart::descend(const Vec3& point, Vec2 uv) const {
  constexpr int kMostSteps = 40;
  Projection best{uv};
  for (int i = 0; i < kMostSteps; ++i) {
    const SurfacePoint here = at(uv);
    const Vec3 gap = point - here.point;
    if (!(gap.norm() <= best.distance)) {
      uv = (uv + best.uv) / 2;
      continue;
    }
    best = {uv, gap.norm()};
    const Vec2 squares(here.du.squaredNorm(), here.dv.squaredNorm());
    const Vec2 pull(here.du.dot(gap), here.dv.dot(gap));
    const double skew = here.du.dot(here.dv);
    const double determinant = squares.prod() - skew * skew;
    Vec2 step = Vec2::Zero();
    int fixed = squares[0] < squares[1] ? 0 : 1;
    if (determinant > kRounding * squares.prod()) {
      const Vec2 free =
          uv +
          Vec2(squares[1] * pull[0] - skew * pull[1], squares[0] * pull[1] - skew * pull[0]) / determinant;
      const Vec2 held = held_in_range(free);
      step = held - uv;
      fixed = held[0] != free[0] ? 0 : 1;
    }
    // Where one parameter has reached its end or has no effect, the other makes the best of it.
    step[1 - fixed] = (pull[1 - fixed] - skew * step[fixed]) / squares[1 - fixed];
    if (!step.allFinite()) break;
    uv = held_in_range(uv + step);
    step = uv - best.uv;
    if ((step[0] * here.du + step[1] * here.dv).norm() < projection_precision(tolerance_))
      return {uv, best.distance};
  }
  return best;
}

Vec2 Chart::project_directly(const Vec3& point) const {
  const Arc* arc = std::get_if<Arc>(pieces_.data());
  const auto* revolved = std::get_if<RevolvedSurface>(&surface_);
  const Vec3 local = *to_local_ * (point - (revolved ? revolved->origin : arc->centre));
  if (!revolved) return held_in_range({share_toward(*arc, local.x(), local.y()), local.z()});
  const double u = angle_of(local.x(), local.y());
  const Vec3 turned_back =
      revolved->origin + local.head<2>().norm() * to_local_->row(0).transpose() + local.z() * revolved->axis;
  if (arc) return held_in_range({u, share_toward(*arc, turned_back - arc->centre)});
  const std::vector<Vec3>& ends = std::get<Polyline>(pieces_[0]).points;
  return {u, nearest_share(turned_back, ends[0], ends[1])};
}

Vec2 Chart::project(const Vec3& point) const {
  if (to_local_) return project_directly(point);
  constexpr std::size_t kMostSeeds = 4096;
  constexpr std::size_t kMostTries = 6;
  const bool extruded = std::holds_alternative<ExtrudedSurface>(surface_);
  const bool revolved = std::holds_alternative<RevolvedSurface>(surface_);
  const std::size_t most = extruded || revolved ? kMostSeeds : 32;
  const std::vector<double> us = revolved ? std::vector{0.0} : seeds_among(breaks_[0], most);
  const std::vector<double> vs = extruded ? std::vector{0.0} : seeds_among(breaks_[1], most);
  std::vector<Projection> seeds;
  for (const double u : us) {
    for (const double v : vs) {
      const Vec2 uv = aligned({u, v}, point);
      const double distance = (at(uv).point - point).norm();
      if (std::isfinite(distance)) seeds.push_back({uv, distance});
    }
  }
  Projection best{Vec2::Zero()};
  for (std::size_t i = 0; i < std::min(seeds.size(), kMostTries) && best.distance > tolerance_; ++i) {
    const auto nearest = std::ranges::min_element(seeds, {}, &Projection::distance);
    const Projection found = descend(point, nearest->uv);
    if (found.distance < best.distance) best = found;
    nearest->distance = HUGE_VAL;
  }
  return best.uv;
}

Vec2 Chart::project_from(const Vec3& point, const Vec3& neighbour, const Vec2& start) const {
  if (to_local_) return project_directly(point);
  // The samples of an edge are moved off it by a small share of their spacing.
  const double near_enough = tolerance_ + (point - neighbour).norm() / 25;
  const Projection found = descend(point, aligned(start, point));
  if (found.distance <= near_enough) return found.uv;
  if (pieces_.size() > 1) {
    // A corner of the curve stops the descent.
    const Vec2 piece = Vec2::Unit(std::holds_alternative<ExtrudedSurface>(surface_) ? 0 : 1);
    for (const double way : {-0.5, 0.5}) {
      const Projection beyond = descend(point, aligned(held_in_range(start + way * piece), point));
      if (beyond.distance <= near_enough) return beyond.uv;
    }
  }
  const Vec2 other = project(point);
  return (at(other).point - point).norm() < found.distance - tolerance_ ? other : found.uv;
}

}  // namespace netbody
