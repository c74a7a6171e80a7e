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

Vec2 turn_by(double angle) { return {std::cos(angle), std::sin(angle)}; }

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

SurfacePoint on_spline(const SplineSurface& spline, const Vec2& uv) {
  const Basis u = basis_at(spline.u_degree, spline.u_knots, uv[0]);
  const Basis v = basis_at(spline.v_degree, spline.v_knots, uv[1]);
  const std::size_t columns = spline.v_knots.size() - spline.v_degree - 1;
  const Vec3& origin = spline.points[u.first * columns + v.first];
  using Vec4 = Eigen::Vector4d;
  Vec4 sum = Vec4::Zero();
  Vec4 du = Vec4::Zero();
  Vec4 dv = Vec4::Zero();
  for (int i = 0; i <= spline.u_degree; ++i) {
    Vec4 row = Vec4::Zero();
    Vec4 row_slope = Vec4::Zero();
    for (int j = 0; j <= spline.v_degree; ++j) {
      const std::size_t index = (u.first + i) * columns + v.first + j;
      const Vec3 offset = spline.points[index] - origin;
      const Vec4 weighted =
          Vec4(offset.x(), offset.y(), offset.z(), 1) * (spline.weights.empty() ? 1 : spline.weights[index]);
      row += v.values[j] * weighted;
      row_slope += v.slopes[j] * weighted;
    }
    sum += u.values[i] * row;
    du += u.slopes[i] * row;
    dv += u.values[i] * row_slope;
  }
  const double scale = 1 / sum.w();
  const Vec3 point = sum.head<3>() * scale;
  return {origin + point, (du.head<3>() - du.w() * point) * scale, (dv.head<3>() - dv.w() * point) * scale};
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
      to_cylinder_ = axes.inverse();
    }
  } else if (auto* revolved = std::get_if<RevolvedSurface>(&surface_)) {
    require_in_range(revolved->origin);
    revolved->axis = unit(revolved->axis);
    add_pieces(revolved->curve, 1);
    breaks_[0] = {0, kFullTurn / 3, kFullTurn * 2 / 3, kFullTurn};
    periods_[0] = kFullTurn;
    find_periods_and_poles(1);
  } else {
    const auto& spline = std::get<SplineSurface>(surface_);
    if (check_knots(spline.u_degree, spline.u_knots) * check_knots(spline.v_degree, spline.v_knots) !=
        spline.points.size()) {
      throw GeometryError("a spline's knots do not match its points");
    }
    check_control_points(spline.points, spline.weights);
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

CurvePoint Chart::on_curve(double t) const {
  const auto index = t > 0 ? static_cast<std::size_t>(std::min<double>(t, pieces_.size() - 1)) : 0;
  return evaluate(pieces_[index], t - static_cast<double>(index));
}

SurfacePoint Chart::at(Vec2 uv, const auto& point_on_curve, const auto& cosine_and_sine) const {
  for (int axis = 0; axis < 2; ++axis) {
    const double period = periods_[axis], from_start = uv[axis] - breaks_[axis].front();
    if (period > 0 && !(from_start >= 0 && from_start < period))
      uv[axis] -= period * std::floor(from_start / period);
  }
  if (const auto* extruded = std::get_if<ExtrudedSurface>(&surface_)) {
    const CurvePoint& base = point_on_curve(uv[0]);
    return {base.point + uv[1] * extruded->direction, base.derivative, extruded->direction};
  }
  if (const auto* revolved = std::get_if<RevolvedSurface>(&surface_)) {
    const CurvePoint& base = point_on_curve(uv[1]);
    const Vec3& axis = revolved->axis;
    const Vec2& turn = cosine_and_sine(uv[0]);
    const double cos = turn[0], sin = turn[1];
    const auto turned = [&](const Vec3& v) -> Vec3 {
      return cos * v + sin * axis.cross(v) + (1 - cos) * axis.dot(v) * axis;
    };
    const Vec3 offset = turned(base.point - revolved->origin);
    return {revolved->origin + offset, axis.cross(offset), turned(base.derivative)};
  }
  return on_spline(std::get<SplineSurface>(surface_), uv);
}

SurfacePoint Chart::at(const Vec2& uv) const {
  return at(uv, [this](double t) { return on_curve(t); }, turn_by);
}

template <class Value>
const Value& ChartSampler::Memo<Value>::of(double argument, const auto& function) {
  if (arguments_.empty()) arguments_.assign(1U << kBits, NAN), values_.resize(1U << kBits);
  const std::size_t slot = std::bit_cast<std::uint64_t>(argument) * kGoldenRatio >> (64 - kBits);
  if (std::exchange(arguments_[slot], argument) != argument) values_[slot] = function(argument);
  return values_[slot];
}

SurfacePoint ChartSampler::at(const Vec2& uv) {
  const auto on_curve = [this](double t) { return chart_.on_curve(t); };
  return chart_.at(
      uv, [&](double t) -> const CurvePoint& { return on_curve_.of(t, on_curve); },
      [&](double angle) -> const Vec2& { return turns_.of(angle, turn_by); });
}

/// On a swept surface, sets the parameter of the sweep to that which brings the curve's point nearest.
Vec2 Chart::aligned(Vec2 uv, const Vec3& point) const {
  if (const auto* extruded = std::get_if<ExtrudedSurface>(&surface_)) {
    uv[1] = (point - at({uv[0], 0}).point).dot(extruded->direction);
  } else if (const auto* revolved = std::get_if<RevolvedSurface>(&surface_)) {
    const Vec3 from = at({0, uv[1]}).du;
    const Vec3 to = revolved->axis.cross(point - revolved->origin);
    uv[0] = std::atan2(from.cross(to).dot(revolved->axis), from.dot(to));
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

Vec2 Chart::project_on_cylinder(const Vec3& point) const {
  const auto& arc = std::get<Arc>(std::get<ExtrudedSurface>(surface_).curve[0]);
  const Vec3 local = *to_cylinder_ * (point - arc.centre);
  const double from_middle = std::atan2(local.y(), local.x()) - arc.start - arc.sweep / 2;
  const double within_turn = from_middle - kFullTurn * std::rint(from_middle / kFullTurn);
  return held_in_range({0.5 + within_turn / arc.sweep, local.z()});
}

Vec2 Chart::project(const Vec3& point) const {
  if (to_cylinder_) return project_on_cylinder(point);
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
  if (to_cylinder_) return project_on_cylinder(point);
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
