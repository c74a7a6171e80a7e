// The lengths of a stair flight and of a railing.
#include "kernel/core/sort.h"
#include "kernel/mesh/components.h"
#include "kernel/mesh/containment.h"
#include "kernel/takeoff/dimensions.h"
#include "kernel/takeoff/fitting.h"

namespace netbody::takeoff {
namespace {

struct Tread {
  double area = 0;
  Vec3 middle = Vec3::Zero();
};

/// The level faces that look up, from the lowest on. Small ones are the tops of risers and the like.
std::vector<Tread> treads_of(const Mesh& standing) {
  std::vector<Tread> triangles, treads;
  for (const Triangle& t : standing.triangles) {
    const double area = mesh::area_normal(standing, t).z() / 2;
    if (area > 0 && mesh::box_of(standing, t).sizes().z() <= kNominalSlack &&
        area > cosine_of(kParallelSine) * mesh::area_normal(standing, t).norm() / 2)
      triangles.push_back(
          {area, (standing.vertices[t[0]] + standing.vertices[t[1]] + standing.vertices[t[2]]) / 3});
  }
  compact_sort(triangles, {}, [](const Tread& one) { return one.middle.z(); });
  for (const Tread& one : triangles) {
    if (treads.empty() || one.middle.z() - treads.back().middle.z() > kWidestCrack)
      treads.push_back({0, one.middle});
    treads.back().area += one.area;
    treads.back().middle += (one.middle - treads.back().middle) * one.area / treads.back().area;
  }
  if (treads.empty()) return treads;
  std::vector<double> areas;
  areas.reserve(treads.size());
  for (const Tread& tread : treads) areas.push_back(tread.area);
  std::ranges::sort(areas);
  const double large = areas[areas.size() * 3 / 4];
  std::erase_if(treads, [&](const Tread& tread) { return 2 * tread.area < large; });
  // A finish lies just over the tread that bears it.
  double rise = 0;
  for (std::size_t i = 1; i < treads.size(); ++i)
    rise = std::max(rise, treads[i].middle.z() - treads[i - 1].middle.z());
  std::vector<Tread> uppermost;
  for (const Tread& tread : treads) {
    if (!uppermost.empty() && 2 * (tread.middle.z() - uppermost.back().middle.z()) < rise)
      uppermost.pop_back();
    uppermost.push_back(tread);
  }
  return uppermost;
}

/// Whether any of `others` lies over the middle of a rail's largest face that looks up.
bool is_covered(const Mesh& rail, std::span<const Mesh> others, std::span<const Box> boxes,
                WorkBudget& work) {
  const Triangle top =
      std::ranges::max(rail.triangles, {}, [&](const Triangle& t) { return mesh::area_normal(rail, t).x(); });
  const Vec3 point = mesh::point_behind(rail, top, -kNominalSlack);
  return std::ranges::any_of(others, [&](const Mesh& other) {
    const Box& box = boxes[&other - others.data()];
    work.spend(1);
    if (&other == &rail || !box.contains(Vec3(box.max().x(), point.y(), point.z())) ||
        box.max().x() < point.x())
      return false;
    work.spend(other.triangles.size());
    return std::ranges::any_of(other.triangles,
                               [&](const Triangle& t) { return mesh::ray_crossing(other, t, point) < 0; });
  });
}

}  // namespace

// The walking line goes from the middle of one tread to that of the next, once for each tread. The first and
// the last tread may be deeper than the others.
void measure_flight(const Bodies& bodies, BaseQuantities& base) {
  const std::vector<Tread> treads = treads_of(in_frame(bodies.gross, plan_frame(bodies)));
  if (treads.size() < 2) return;
  std::vector<Vec3> steps;
  for (std::size_t i = 1; i < treads.size(); ++i) steps.emplace_back(treads[i].middle - treads[i - 1].middle);
  const Vec3 usual = steps[steps.size() / 2];
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const bool at_end = steps.size() > 2 && (i == 0 || i + 1 == steps.size());
    if (!agree(steps[i].z(), usual.z(), kEdgeShare) ||
        (!at_end && !agree(steps[i].norm(), usual.norm(), kDetailShare)))
      return;
  }
  base[BaseQuantity::Length] = usual.norm() * static_cast<double>(treads.size());
}

// The handrail is the solids that are no posts and have nothing over them. They must be bars, lie end to end,
// and reach over the whole plan.
void measure_railing(const Bodies& bodies, Context& context, BaseQuantities& base) {
  // Here x is up, since rays go that way.
  const Transform frame = Eigen::AngleAxisd(kFullTurn / 4, Vec3::UnitY()) * plan_frame(bodies);
  std::vector<Mesh> solids;
  solids.reserve(bodies.gross.size());
  for (const Part& part : bodies.gross) solids.push_back(in_frame({&part, 1}, frame));
  const auto plan_of = [](const Box& box) { return Rectangle(box.min().tail<2>(), box.max().tail<2>()); };
  Box all;
  std::vector<Box> boxes;
  for (const Mesh& solid : solids) all.extend(boxes.emplace_back(bounds_of(solid.vertices)));

  Rectangle reached;
  std::vector<Rectangle> rails;
  double length = 0, size = 0;
  for (std::size_t i = 0; i < solids.size(); ++i) {
    const Box& box = boxes[i];
    const double run = plan_of(box).diagonal().norm();
    const bool is_post = 2 * run < box.sizes().x(),
               is_fitting = kSlender * kSlender * run < plan_of(all).diagonal().norm() &&
                            kSlender * run < all.sizes().x();
    if (is_post || is_fitting || is_covered(solids[i], solids, boxes, context.work)) continue;
    const std::optional<Bar> bar = fit_bar(bodies.gross[i], context);
    if (!bar || (bar->axis && std::abs(bar->axis->dot(bodies.up)) > cosine_of(kRoughSine))) return;
    // Two that share more of the plan than a corner run side by side.
    const Vec2 beside = Vec2::Constant(kEdgeShare * std::min(all.sizes().x(), run));
    const Rectangle own(plan_of(box).min() - beside, plan_of(box).max() + beside);
    if (std::ranges::any_of(rails, [&](const Rectangle& other) {
          const Rectangle common = own.intersection(other);
          return !common.isEmpty() && 2 * common.diagonal().norm() > run + 2 * beside.norm();
        }))
      return;
    rails.push_back(plan_of(box));
    reached.extend(rails.back());
    length += bar->length;
    size = std::max(size, beside.norm());
  }
  if (!rails.empty() && (plan_of(all).sizes() - reached.sizes()).norm() <= kEdgeShare * length + size)
    base[BaseQuantity::Length] = length;
}

}  // namespace netbody::takeoff
