#include "kernel/surface/lofted.h"

#include "kernel/core/numeric.h"
#include "kernel/core/tolerance.h"
#include "kernel/curve/segment.h"

namespace netbody {
namespace {

/// A point of a form as (x, y, 1), and its first and second derivative, as columns.
Eigen::Matrix3d jet_of_form(const Segment& form, double u) {
  constexpr double kProbe = 1e-6;
  const auto [point, derivative] = evaluate(form, u);
  Vec3 bend = Vec3::Zero();
  if (const auto* arc = std::get_if<Arc>(&form)) {
    bend = arc->sweep * arc->sweep * (arc->centre - point);
  } else if (std::holds_alternative<Spline>(form)) {
    const double step = std::copysign(kProbe, 0.5 - u);
    bend = (evaluate(form, u + step).derivative - derivative) / step;
  }
  Eigen::Matrix3d jet;
  jet << point.x(), derivative.x(), bend.x(), point.y(), derivative.y(), bend.y(), 1, 0, 0;
  return jet;
}

/// So many that the piece turns little from one to the next.
std::size_t seeds_on(const Segment& form) {
  if (const auto* spline = std::get_if<Spline>(&form)) return 4 * spline->points.size();
  return std::holds_alternative<Arc>(form) ? 16 : 1;
}

}  // namespace

LoftChart::LoftChart(const LoftedSurface& surface, const Transform& position)
    : surface_(surface),
      near_(4 * std::max(kNominalSlack, surface.deviation * position.linear().colwise().norm().maxCoeff())) {
  const std::vector<TrueRing>& rings = *surface.rings;
  NETBODY_ASSERT(rings.size() >= 3 && rings.size() % 2 == 1);
  cells_.reserve(rings.size() / 2);
  for (std::size_t i = 0; i + 2 < rings.size(); i += 2) {
    const Eigen::Matrix3d half = rings[i + 1].map - rings[i].map, whole = rings[i + 2].map - rings[i].map;
    Eigen::Matrix3d start = position.linear() * rings[i].map;
    start.col(2) += position.translation();
    cells_.push_back({start, position.linear() * (4 * half - whole),
                      position.linear() * (2 * whole - 4 * half), rings[i].share,
                      rings[i + 2].share - rings[i].share, start.col(0).cross(start.col(1))});
  }
  const auto points_at = [&](double u) {
    return std::array<Vec3, 2>{jet_of_form(surface.forms[0], u).col(0),
                               jet_of_form(surface.forms[1], u).col(0)};
  };
  const std::size_t count = std::max(seeds_on(surface.forms[0]), seeds_on(surface.forms[1]));
  for (std::size_t i = 0; i < count; ++i)
    seeds_.push_back(points_at((static_cast<double>(i) + 0.5) / static_cast<double>(count)));
  const std::array<Vec3, 2> first = points_at(0), last = points_at(1);
  closed_ = count > 1 && (first[0] - last[0]).norm() + (first[1] - last[1]).norm() <= kFinestTolerance;
  changes_ = first[0] != first[1] || last[0] != last[1] ||
             std::ranges::any_of(seeds_, [](const auto& seed) { return seed[0] != seed[1]; });
}

/// The outermost cells go on beyond their ends.
std::size_t LoftChart::cell_at(double v) const {
  return v > 0 ? std::min(static_cast<std::size_t>(v), cells_.size() - 1) : 0;
}

LoftChart::Jet LoftChart::at(const Vec2& uv) const {
  const std::size_t index = cell_at(uv[1]);
  const Cell& cell = cells_[index];
  const double u = closed_ ? uv[0] - std::floor(uv[0]) : uv[0], s = uv[1] - static_cast<double>(index);
  Eigen::Matrix3d form = jet_of_form(surface_.forms[0], u), change = Eigen::Matrix3d::Zero();
  if (changes_) {
    change = jet_of_form(surface_.forms[1], u) - form;
    form += (cell.share + s * cell.growth) * change;
    change *= cell.growth;
  }
  const Eigen::Matrix3d map = cell.constant + s * (cell.linear + s * cell.quadratic),
                        rate = cell.linear + 2 * s * cell.quadratic;
  const Eigen::Matrix3d across = map * form, along = rate * form + map * change;
  return {uv,
          across.col(0),
          across.col(1),
          along.col(0),
          across.col(2),
          along.col(1),
          2 * (cell.quadratic * form.col(0) + rate * change.col(0))};
}

/// One step of Gauss and Newton. It goes a little past the borders of the surface, where a point of the
/// facets may lie, except those of a spline.
Vec2 LoftChart::step_toward(const Vec3& point, const Jet& jet) const {
  constexpr double kBeyond = 0.25;
  const Vec2 squares(jet.du.squaredNorm(), jet.dv.squaredNorm());
  const Vec2 pull(jet.du.dot(point - jet.point), jet.dv.dot(point - jet.point));
  const double skew = jet.du.dot(jet.dv), determinant = squares.prod() - skew * skew;
  Vec2 step(0, squares[1] > 0 ? pull[1] / squares[1] : 0);
  if (determinant > kRounding * squares.prod())
    step = Vec2(squares[1] * pull[0] - skew * pull[1], squares[0] * pull[1] - skew * pull[0]) / determinant;
  // A curved piece is followed from seed to seed, so that no step passes over a bend.
  const double stride = seeds_.size() > 1 ? 2.0 / static_cast<double>(seeds_.size()) : HUGE_VAL;
  const double beyond = closed_ ? HUGE_VAL : std::holds_alternative<Spline>(surface_.forms[0]) ? 0 : kBeyond;
  return {
      std::clamp(jet.uv[0] + std::clamp(step[0], -stride, stride), -beyond, 1 + beyond) - jet.uv[0],
      std::clamp(jet.uv[1] + step[1], -kBeyond, static_cast<double>(cells_.size()) + kBeyond) - jet.uv[1]};
}

LoftChart::Foot LoftChart::descend(const Vec3& point, const Jet& start) const {
  constexpr int kMostSteps = 12;
  // A step that bends by less than this is taken on the jet alone. Its error is then smaller again by the
  // angle through which it turns.
  constexpr double kSlightBend = kFinestTolerance / 10;
  constexpr double kShortStep = 0.01;
  Foot foot{start};
  for (int i = 0;; ++i) {
    const Jet& jet = foot.jet;
    const Vec2 step = foot.step = step_toward(point, jet);
    const Vec3 bend =
        (step[0] * step[0] * jet.duu + step[1] * step[1] * jet.dvv) / 2 + step[0] * step[1] * jet.duv;
    const bool holds =
        (cell_at(jet.uv[1] + step[1]) == cell_at(jet.uv[1]) || std::abs(step[1]) < kShortStep) &&
        (seeds_.size() == 1 || std::abs(step[0]) * static_cast<double>(seeds_.size()) < kShortStep);
    if (!step.allFinite()) return foot;
    if (i == kMostSteps || (holds && bend.squaredNorm() < kSlightBend * kSlightBend)) {
      foot.distance = (jet.point + step[0] * jet.du + step[1] * jet.dv + bend - point).norm();
      return foot;
    }
    foot.jet = at(jet.uv + step);
  }
}

LoftChart::Foot LoftChart::descend_from_seed(const Vec3& point, double v) const {
  const Cell& cell = cells_[cell_at(v)];
  const double s = v - static_cast<double>(cell_at(v)), share = cell.share + s * cell.growth;
  const Eigen::Matrix3d map = cell.constant + s * (cell.linear + s * cell.quadratic);
  const auto nearest = std::ranges::min_element(seeds_, {}, [&](const std::array<Vec3, 2>& seed) {
    return (map * (seed[0] + share * (seed[1] - seed[0])) - point).squaredNorm();
  });
  const double u = (static_cast<double>(nearest - seeds_.begin()) + 0.5) / static_cast<double>(seeds_.size());
  return descend(point, at({u, v}));
}

/// A point of the surface lies in the plane of its ring. So this tries each cell in which the rings' planes
/// pass over the point, and then both ends.
LoftChart::Foot LoftChart::search(const Vec3& point) const {
  const auto end = static_cast<double>(cells_.size());
  const auto height_over = [&](std::size_t ring) {
    if (ring < cells_.size()) return cells_[ring].ahead.dot(point - cells_[ring].constant.col(2));
    const Eigen::Matrix3d map = cells_.back().constant + cells_.back().linear + cells_.back().quadratic;
    return map.col(0).cross(map.col(1)).dot(point - map.col(2));
  };
  Foot best;
  const auto finds_it_at = [&](double v) {
    const Foot foot = descend_from_seed(point, v);
    if (!(foot.distance >= best.distance)) best = foot;
    return best.distance <= near_;
  };
  double before = height_over(0);
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    const double after = height_over(i + 1);
    if (before * after <= 0 && before != after &&
        finds_it_at(static_cast<double>(i) + before / (before - after)))
      return best;
    before = after;
  }
  if (!finds_it_at(0)) finds_it_at(end);
  return best;
}

Offset LoftChart::offset(const Vec3& point) {
  Foot foot;
  if (last_) foot = descend(point, *last_);
  if (!(foot.distance <= near_)) {
    const Foot found = search(point);
    if (found.distance < foot.distance) foot = found;
  }
  if (!std::isfinite(foot.distance)) return {};
  const auto& [jet, step, distance] = foot;
  last_ = jet;

  const Vec3 du = jet.du + step[0] * jet.duu + step[1] * jet.duv,
             dv = jet.dv + step[0] * jet.duv + step[1] * jet.dvv, area = du.cross(dv);
  if (!(area.norm() > kRounding * (du.squaredNorm() + dv.squaredNorm()))) return {};
  const Vec3 normal = area.normalized();
  const Vec3 nearest = jet.point + (step[0] * (jet.du + du) + step[1] * (jet.dv + dv)) / 2;
  const Vec3 bending = 2 * du.dot(dv) * jet.duv - dv.squaredNorm() * jet.duu - du.squaredNorm() * jet.dvv;
  return {normal.dot(nearest - point), normal, normal.dot(bending) / area.squaredNorm()};
}

}  // namespace netbody
