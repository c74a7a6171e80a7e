#include "kernel/takeoff/openings.h"

#include "kernel/mesh/components.h"
#include "kernel/mesh/containment.h"

namespace netbody::takeoff {
namespace {

/// How well what is `taken` shows along a normal of the host. Going through counts far more than one face.
double exposure(const Mesh& taken, const Mesh& host, const Vec3& normal, Context& context) {
  std::array<double, 2> areas{};
  for (const Triangle& t : taken.triangles) {
    const Vec3 own = mesh::area_normal(taken, t);
    if (own.isZero(0) || !are_parallel(own.normalized(), normal)) continue;
    context.work.spend(host.triangles.size());
    if (!mesh::contains(host, mesh::point_behind(taken, t, -probe_depth(context.tolerance))))
      areas[own.dot(normal) > 0 ? 1 : 0] += own.norm();
  }
  return areas[0] + areas[1] + kSlender * std::min(areas[0], areas[1]);
}

}  // namespace

void measure_opening(const Bodies& bodies, std::size_t feature, const Panel& panel, bool upright,
                     Context& context, BaseQuantities& base) {
  using enum BaseQuantity;
  const std::span<const Part> taken = bodies.taken[feature];
  const Mesh mesh = in_frame(taken, panel.frame);
  const Interval range = panel.strip.offsets(mesh, context.work).intersection(panel.faces);
  if (range.isEmpty()) return;
  const double depth = range.sizes()[0];
  const double level = panel.clear_of_faces(mesh, range.center()[0], context.work);
  Strip::Elevation middle = panel.strip.cut(mesh, level, context.work);
  if (panel.strip.is_torn(middle.extent.sizes().x())) {
    const Strip::Elevation other = panel.strip.with_other_seam().cut(mesh, level, context.work);
    if (other.extent.sizes().x() < middle.extent.sizes().x()) middle = other;
  }
  const bool even = agree(mesh::volume(mesh), middle.area * depth);
  const bool through = panel.thickness() - depth <= std::min(kNominalSlack, depth);
  if (even || (through && panel.constant)) base[Depth] = depth;
  if (!even && panel.strip.is_straight()) {
    base[Area] = shadow(mesh, 1, context.work);
    if (!agree(base[Area], middle.area)) return;
  } else if (even || through) {
    base[Area] = middle.area;
  }
  if (!base.contains(Area) || middle.extent.isEmpty()) return;
  std::optional<Vec2> sides;
  if (upright || !panel.strip.is_straight()) {
    if (is_rectangle(middle.area, middle.extent.sizes())) sides = middle.extent.sizes();
  } else {
    const Vec3 x = panel.frame.linear().col(0);
    std::vector<Loop> outline = outer_loops(section(mesh, 1, level, context.work));
    // What it takes from items that lie side by side is one hole.
    if (outline.size() > 1 && taken.size() > 1)
      outline =
          outer_loops(section(in_frame(context.united(taken, feature), panel.frame), 1, level, context.work));
    sides = rectangle_sides(outline, {x.z(), x.x()}, context.tolerance);
    if (sides && !is_rectangle(middle.area, *sides)) sides.reset();
  }
  if (!sides) return;
  base[Width] = sides->x();
  base[Height] = sides->y();
}

void measure_opening(const Bodies& bodies, std::size_t feature, Context& context, BaseQuantities& base) {
  const Mesh taken = in_frame(bodies.taken[feature]), host = in_frame(bodies.gross);
  std::optional<Vec3> best;
  double most = 0;
  for (const ParallelFaces& family : main_families(host, context.work)) {
    const double shown = exposure(taken, host, family.normal, context);
    if (shown > most * (1 + kRounding)) std::tie(best, most) = std::pair(family.normal, shown);
  }
  if (!best) return;
  Panel panel = flat_panel(bodies.gross, *best, bodies.up, context.tolerance, context.work);
  measure_opening(bodies, feature, panel, std::abs(best->dot(bodies.up)) < kUpright, context, base);
}

}  // namespace netbody::takeoff
