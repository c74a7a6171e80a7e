#include "kernel/tessellate/brep/domain.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "kernel/curve/sampling.h"

namespace netbody::tessellation {
namespace {

[[noreturn]] void refuse_loops() { throw GeometryError("its loops do not bound a part of its surface"); }

/// The integral of the other parameter over parameter `axis`, along a trim loop.
double integral(const TrimLoop& trim, int axis, const Vec2& periods) {
  double sum = 0;
  for (std::size_t i = 0; i < trim.nodes.size(); ++i) {
    const Vec2& from = trim.nodes[i].uv;
    const Vec2 to = trim.after(i, periods);
    sum += (to[axis] - from[axis]) * (to[1 - axis] + from[1 - axis]) / 2;
  }
  return sum;
}

double signed_area(const TrimLoop& trim) { return integral(trim, 1, Vec2::Zero()); }

Eigen::AlignedBox2d uv_bounds_of(const TrimLoop& trim) {
  Eigen::AlignedBox2d bounds;
  for (const Node& node : trim.nodes) bounds.extend(node.uv);
  return bounds;
}

void reverse(TrimLoop& trim) {
  std::ranges::reverse(trim.nodes);
  trim.turns = -trim.turns;
}

void shift(std::span<Node> nodes, int axis, double distance) {
  for (Node& node : nodes) node.uv[axis] += distance;
}

/// Which way a trim loop runs along `axis` when it has the face on the side of greater
/// values of the other one.
double lower_trim_direction(int axis) { return axis == 0 ? 1 : -1; }

double direction_at(const Pole& pole) { return lower_trim_direction(pole.along) * (pole.upper ? -1 : 1); }

/// Follows loops through the parameter plane, across seams and along poles.
class LoopProjector {
 public:
  LoopProjector(const Chart& chart, std::span<const Vec3> points) : chart_(chart), points_(points) {}

  TrimLoop project(VertexLoop loop) {
    const auto first = std::ranges::find_if(loop, [&](auto v) { return !chart_.pole_at(points_[v]); });
    if (first == loop.end()) refuse_loops();
    std::ranges::rotate(loop, first);
    loop.push_back(loop.front());

    TrimLoop trim;
    trim.nodes.reserve(loop.size());
    const Pole* last_pole = nullptr;
    std::size_t after_pole = 0;
    for (std::size_t i = 0; i < loop.size(); ++i) {
      const Pole* pole = chart_.pole_at(points_[loop[i]]);
      if (!pole) {
        trim.nodes.push_back({place(loop[i], trim.nodes.empty() ? nullptr : &trim.nodes.back()), loop[i]});
        continue;
      }
      const std::uint32_t vertex = loop[i];
      while (chart_.pole_at(points_[loop[i]]) == pole) ++i;
      if (chart_.pole_at(points_[loop[i]])) refuse_loops();
      last_pole = pole;
      after_pole = trim.nodes.size() + 1;
      pass(*pole, vertex, loop[i], trim);
    }
    for (const int axis : {0, 1}) {
      const double period = chart_.periods()[axis];
      if (period == 0) continue;
      trim.turns[axis] = std::round((trim.nodes.back().uv - trim.nodes.front().uv)[axis] / period);
      // With one pole only, such as a cone's, the way along it is the one that closes the loop.
      if (last_pole && last_pole->along == axis && !chart_.closed()) {
        shift(std::span(trim.nodes).subspan(after_pole), axis, -trim.turns[axis] * period);
        trim.turns[axis] = 0;
      }
    }
    trim.nodes.pop_back();
    return trim;
  }

 private:
  Vec2 projection_of(std::uint32_t vertex, const Node* previous) {
    if (chart_.projects_directly()) return chart_.project(points_[vertex]);
    const auto [known, is_new] = projections_.try_emplace(vertex);
    if (is_new) {
      const Vec3& point = points_[vertex];
      known->second = previous ? chart_.project_from(point, points_[previous->vertex], previous->uv)
                               : chart_.project(point);
    }
    return known->second;
  }

  /// The parameters of a vertex, in the period that is nearest to the node before it.
  Vec2 place(std::uint32_t vertex, const Node* previous) {
    Vec2 uv = projection_of(vertex, previous);
    for (const int axis : {0, 1}) {
      const double period = chart_.periods()[axis];
      const double way = previous ? previous->uv[axis] - uv[axis] : 0;
      if (period > 0 && 2 * std::abs(way) >= period) uv[axis] += period * std::round(way / period);
    }
    return uv;
  }

  /// Appends the run along a pole, with the face to its left, and the vertex that follows it.
  void pass(const Pole& pole, std::uint32_t vertex, std::uint32_t next, TrimLoop& trim) {
    const Node before = trim.nodes.back();
    projections_.try_emplace(next, chart_.project(points_[next]));
    Vec2 after = place(next, &before);
    const int axis = pole.along;
    if ((after[axis] - before.uv[axis]) * direction_at(pole) <= 0 || next == before.vertex) {
      after[axis] += direction_at(pole) * chart_.periods()[axis];
    }
    for (Vec2 uv : {before.uv, after}) {
      uv[1 - axis] = pole.level;
      trim.nodes.push_back({uv, vertex});
    }
    trim.nodes.push_back({after, next});
  }

  const Chart& chart_;
  std::span<const Vec3> points_;
  std::unordered_map<std::uint32_t, Vec2> projections_;  // So that both sides of a seam agree.
};

TrimLoop trim_at(const Pole& pole, std::vector<Vec3>& points) {
  TrimLoop trim{.nodes = {{Vec2::Zero(), static_cast<std::uint32_t>(points.size())}}};
  trim.nodes[0].uv[1 - pole.along] = pole.level;
  trim.turns[pole.along] = direction_at(pole);
  points.push_back(pole.point);
  return trim;
}

/// Makes the face the band between the trim loops that go round the surface, or between one and a pole.
void bound_by_band(const Chart& chart, std::vector<TrimLoop> trims, std::vector<Vec3>& points,
                   Domain& domain) {
  const int axis = trims[0].turns[0] != 0 ? 0 : 1;
  for (const TrimLoop& trim : trims) {
    if (trims.size() > 2 || std::abs(trim.turns[axis]) != 1 || trim.turns[1 - axis] != 0) refuse_loops();
  }
  if (trims.size() == 1) {
    const Pole* chosen = nullptr;
    for (const Pole& pole : chart.poles()) {
      if (pole.along == axis && (!chosen || direction_at(pole) != trims[0].turns[axis])) chosen = &pole;
    }
    if (!chosen) refuse_loops();
    trims.push_back(trim_at(*chosen, points));
  }
  const Vec2& periods = chart.periods();
  const auto level = [&](const TrimLoop& trim) {
    return integral(trim, axis, periods) / (trim.turns[axis] * periods[axis]);
  };
  bool first_is_lower = level(trims[0]) < level(trims[1]);
  if (const double period = periods[1 - axis]; period > 0) {
    if (trims[0].turns == trims[1].turns) refuse_loops();
    first_is_lower = trims[0].turns[axis] == lower_trim_direction(axis);
    const double side = first_is_lower ? 1 : -1;
    const double width = side * (level(trims[1]) - level(trims[0])) / period;
    const bool same_loop = trims[0].nodes.size() == trims[1].nodes.size() &&
                           std::ranges::count(trims[1].nodes, trims[0].nodes[0].vertex, &Node::vertex) > 0 &&
                           std::ranges::count(trims[1].nodes, trims[0].nodes[1].vertex, &Node::vertex) > 0;
    shift(trims[1].nodes, 1 - axis, side * period * (same_loop ? 1 - std::round(width) : -std::floor(width)));
  }
  const double direction = lower_trim_direction(axis) * (first_is_lower ? 1 : -1);
  if (trims[0].turns[axis] != direction) {
    reverse(trims[0]);
    domain.flipped = !domain.flipped;
  }
  if (trims[1].turns[axis] == direction) reverse(trims[1]);
  domain.wraps[axis] = true;
  domain.trims = std::move(trims);
}

/// Whether the face is all of a closed surface but for holes, of which `widest` would be one.
bool is_hole(const Chart& chart, const AdvancedBrep::Face& face, const TrimLoop& widest) {
  if (!chart.closed() || signed_area(widest) > 0) return false;
  // Either side of a loop on a sphere is a disc, so exporters call it outer whichever side they mean.
  if (face.has_outer_loop && chart.poles().empty()) return false;
  const Vec2 sizes = uv_bounds_of(widest).sizes();
  const auto has_seam = [&](int axis) {
    return chart.periods()[axis] > 0 && sizes[axis] > 0.999 * chart.periods()[axis];
  };
  return !has_seam(0) && !has_seam(1);
}

/// Makes the face the inside of the widest of `trim loops`, which is taken from them, or the whole surface.
void bound_by_widest(const Chart& chart, const AdvancedBrep::Face& face, std::vector<TrimLoop>& trims,
                     std::vector<Vec3>& points, Domain& domain) {
  const auto widest =
      std::ranges::max_element(trims, {}, [](const TrimLoop& trim) { return std::abs(signed_area(trim)); });
  if (widest == trims.end() || is_hole(chart, face, *widest)) {
    if (!chart.closed()) refuse_loops();
    domain.wraps = {chart.periods()[0] > 0, chart.periods()[1] > 0};
    for (const Pole& pole : chart.poles()) domain.trims.push_back(trim_at(pole, points));
    return;
  }
  if (signed_area(*widest) < 0) {
    reverse(*widest);
    domain.flipped = !domain.flipped;
  }
  domain.trims.push_back(std::move(*widest));
  trims.erase(widest);
}

void add_hole(TrimLoop hole, const Vec2& periods, Domain& domain) {
  if (signed_area(hole) > 0) reverse(hole);
  const Vec2 offset = uv_bounds_of(hole).center() - domain.bounds.min();
  for (const int axis : {0, 1}) {
    const double period = periods[axis];
    if (period > 0) shift(hole.nodes, axis, -period * std::floor(offset[axis] / period));
  }
  domain.trims.push_back(std::move(hole));
}

bool grazes_pole(const Chart& chart, const RevolvedSurface& sphere, const VertexLoop& loop,
                 std::span<const Vec3> points) {
  for (std::size_t i = 0; i < loop.size(); ++i) {
    const Vec3& from = points[loop[i]];
    const Vec3& to = points[loop[(i + 1) % loop.size()]];
    if (chart.pole_at(from) || chart.pole_at(to)) continue;
    const Vec3 a = sphere.axis.cross(from - sphere.origin);
    const Vec3 b = sphere.axis.cross(to - sphere.origin);
    if (a.dot(b) <= 0.6 * a.norm() * b.norm()) {
      return true;
    }
  }
  return false;
}

/// Twice the loop's area, along the normal about which it runs counter-clockwise.
Vec3 area_normal(const VertexLoop& loop, std::span<const Vec3> points) {
  Vec3 sum = Vec3::Zero();
  for (std::size_t i = 2; i < loop.size(); ++i) {
    sum += (points[loop[i - 1]] - points[loop[0]]).cross(points[loop[i]] - points[loop[0]]);
  }
  return sum;
}

/// An axis that keeps away from the loops; by preference the first loop's own.
Vec3 clear_axis(const Vec3& centre, std::span<const VertexLoop> loops, std::span<const Vec3> points) {
  const auto nearness = [&](const Vec3& axis) {
    double cosine = 0;
    for (const VertexLoop& loop : loops) {
      for (const std::uint32_t vertex : loop) {
        cosine = std::max(cosine, std::abs(axis.dot((points[vertex] - centre).normalized())));
      }
    }
    return cosine;
  };
  Vec3 own = area_normal(loops[0], points).normalized();
  if (own.squaredNorm() > 0 && nearness(own) < 0.9) return own;
  std::vector<Vec3> axes;
  // The 13 axes of symmetry of a cube: the second half of {-1, 0, 1}^3, counted in base 3.
  for (int i = 14; i < 27; ++i)
    axes.push_back(Eigen::Vector3i(i / 9 - 1, i / 3 % 3 - 1, i % 3 - 1).cast<double>().normalized());
  return std::ranges::min(axes, {}, nearness);
}

}  // namespace

Chart clear_of_poles(Chart chart, std::span<const VertexLoop> loops, std::span<const Vec3> points,
                     double tolerance) {
  const auto* revolved = std::get_if<RevolvedSurface>(&chart.surface());
  const Arc* arc =
      revolved && revolved->curve.size() == 1 ? std::get_if<Arc>(revolved->curve.data()) : nullptr;
  if (!arc || chart.poles().empty() || !is_circular(*arc, tolerance) ||
      revolved->axis.cross(arc->centre - revolved->origin).norm() > tolerance ||
      std::ranges::none_of(loops,
                           [&](const auto& loop) { return grazes_pole(chart, *revolved, loop, points); })) {
    return chart;
  }
  const SurfacePoint middle = chart.at({0, 0.5});
  const double side = middle.du.cross(middle.dv).dot(middle.point - arc->centre) > 0 ? 1 : -1;
  const double radius = arc->x.norm();
  const Vec3 axis = clear_axis(arc->centre, loops, points);
  const Arc meridian{arc->centre, radius * axis.unitOrthogonal(), side * radius * axis, -kFullTurn / 4,
                     kFullTurn / 2};
  return {RevolvedSurface{{meridian}, arc->centre, axis}, tolerance};
}

Domain find_domain(const Chart& chart, const AdvancedBrep::Face& face, std::span<const VertexLoop> loops,
                   std::vector<Vec3>& points) {
  LoopProjector projector(chart, points);
  std::vector<TrimLoop> wrapping;
  std::vector<TrimLoop> others;
  for (VertexLoop loop : loops) {
    if (!face.same_sense) std::ranges::reverse(loop);
    TrimLoop trim = projector.project(std::move(loop));
    (trim.turns.isZero() ? others : wrapping).push_back(std::move(trim));
  }

  Domain domain{.flipped = !face.same_sense};
  if (wrapping.empty()) {
    bound_by_widest(chart, face, others, points, domain);
  } else {
    bound_by_band(chart, std::move(wrapping), points, domain);
  }
  for (const TrimLoop& trim : domain.trims) domain.bounds.extend(uv_bounds_of(trim));
  for (const int axis : {0, 1}) {
    if (!domain.wraps[axis]) continue;
    domain.bounds.min()[axis] = chart.breaks(axis).front();
    domain.bounds.max()[axis] = chart.breaks(axis).back();
  }
  if (!(domain.bounds.sizes().minCoeff() > 0)) refuse_loops();
  for (TrimLoop& hole : others) add_hole(std::move(hole), chart.periods(), domain);
  return domain;
}

}  // namespace netbody::tessellation
