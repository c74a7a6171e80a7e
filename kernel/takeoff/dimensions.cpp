#include "kernel/takeoff/dimensions.h"

#include <netbody/curve_operations.h>

#include "kernel/mesh/components.h"
#include "kernel/takeoff/bar.h"

namespace netbody::takeoff {
namespace {

using enum BaseQuantity;

/// A slab lies and a column stands unless that makes it this many times as thick as it is wide, or as wide as
/// it is high.
constexpr double kStubbiest = 4;
/// The cosine of 45 degrees, which parts the sides of a wall from its top.
constexpr double kUpright = 0.7071;
/// The cosine of 80 degrees, the steepest roof.
constexpr double kSteepest = 0.17;

bool is_rectangle(double area, const Vec2& sides) {
  return sides.prod() - area <= kNominalSlack * sides.sum() / 2;
}

/// The outer loops of a flat panel's section. Items that lie side by side give one. `parts` and `taken_by`
/// are as for Context::united().
std::vector<Loop> outline_of(std::span<const Part> parts, const Mesh& mesh, const Panel& panel, double level,
                             Context& context, std::optional<std::size_t> taken_by = std::nullopt) {
  std::vector<Loop> loops = outer_loops(section(mesh, 1, level, context.work));
  if (loops.size() < 2 || parts.size() < 2) return loops;
  return outer_loops(section(in_frame(context.united(parts, taken_by), panel.frame), 1, level, context.work));
}

/// Whether the top and the bottom are level from end to end. Holes in between do not count.
bool has_one_height(const Panel& panel, const Strip::Elevation& middle, double level, WorkBudget& work) {
  if (bounds_of(panel.gross.vertices).sizes().z() > middle.extent.sizes().y() + kNominalSlack) return false;
  return is_rectangle(middle.area, middle.extent.sizes()) ||
         (panel.strip.is_straight() &&
          is_rectangle(area_of(outer_loops(section(panel.gross, 1, level, work))), middle.extent.sizes()));
}

}  // namespace

std::optional<Panel> straight_wall(const Bodies& bodies, const Curve& axis, Context& context) {
  std::optional<Panel> best;
  const auto is_constant = [&](const Vec3& normal) {
    Panel panel = flat_panel(bodies.gross, normal, bodies.up, context.tolerance, context.work);
    const bool constant = panel.constant;
    if (constant || (!best && runs_straight(panel, context.work))) best = std::move(panel);
    return constant;
  };
  // Only its axis tells the thickness of a wall that is shorter than that.
  if (!axis.empty()) {
    const Vec3 normal = bodies.up.cross(end_of(axis) - start_of(axis));
    if (normal.norm() > context.tolerance && normal.allFinite() && is_constant(normal.normalized()))
      return best;
  }
  const std::vector<ParallelFaces> families = main_families(merge(bodies.gross), context.work);
  const auto side = std::ranges::find_if(families, [&](const ParallelFaces& family) {
    return std::abs(family.normal.dot(bodies.up)) < kUpright;
  });
  if (side == families.end() || is_constant(side->normal)) return best;
  // A battered wall stands upright, though its largest face leans.
  if (std::abs(side->normal.dot(bodies.up)) > kRounding) {
    std::optional<Panel> leaning = std::exchange(best, std::nullopt);
    is_constant((side->normal - side->normal.dot(bodies.up) * bodies.up).normalized());
    if (!best) return leaning;
  }
  return best;
}

std::optional<Panel> flat_sheet(const Bodies& bodies, Form form, Context& context) {
  const std::vector<ParallelFaces> families = main_families(merge(bodies.gross), context.work);
  const Vec3 normal = std::ranges::max(families, {}, [&](const ParallelFaces& family) {
                        const bool lies =
                            form == Form::Slab && std::abs(family.normal.dot(bodies.up)) > kSteepest;
                        return lies ? kStubbiest * family.area : family.area;
                      }).normal;
  Panel panel = flat_panel(bodies.gross, normal, bodies.up, context.tolerance, context.work);
  // A covering to a fall still has a face. One that goes round a corner fills little of its extent.
  if (panel.constant ||
      (form == Form::Covering &&
       2 * mesh::volume(panel.gross) >= panel.thickness() * shadow(panel.gross, 1, context.work)))
    return panel;
  return std::nullopt;
}

void measure_wall(const Bodies& bodies, const std::optional<Panel>& panel, Context& context,
                  BaseQuantities& base) {
  const Transform plan = frame_across(origin_of(bodies.gross), bodies.up.unitOrthogonal(), bodies.up);
  const Mesh standing = in_frame(bodies.gross, plan);
  const double footprint = shadow(standing, 2, context.work);
  base[GrossFootprintArea] = footprint;
  if (bodies.net_volume) {
    const Mesh net = in_frame(bodies.net, plan);
    const bool within =
        *bodies.net_volume <= mesh::volume(standing) * (1 + kRounding) &&
        inflated(bounds_of(standing.vertices), context.tolerance).contains(bounds_of(net.vertices));
    base[NetFootprintArea] =
        net.triangles.empty() ? 0 : shadow(net, 2, context.work, within ? footprint : HUGE_VAL);
  }
  const double height = bounds_of(standing.vertices).sizes().z();
  if (footprint * (height - kNominalSlack) <= mesh::volume(standing)) base[Height] = height;
  if (!panel) return;

  const double level = panel->clear_of_faces(panel->gross, panel->level, context.work);
  const Strip::Elevation middle = panel->strip.cut(panel->gross, level, context.work);
  if (!middle.extent.isEmpty() && has_one_height(*panel, middle, level, context.work))
    base[Height] = middle.extent.sizes().y();
  if (panel->constant) base[Width] = panel->thickness();
  base[Length] = panel->constant && !middle.extent.isEmpty() ? middle.extent.sizes().x()
                                                             : bounds_of(panel->gross.vertices).sizes().x();
  base[GrossSideArea] = panel->side_area(panel->gross, context.work);
  if (bodies.net_volume)
    base[NetSideArea] = panel->side_area(in_frame(bodies.net, panel->frame), context.work);
}

void measure_sheet(const Bodies& bodies, const Panel& panel, Context& context, BaseQuantities& base) {
  base[GrossArea] = panel.side_area(panel.gross, context.work);
  if (bodies.net_volume) base[NetArea] = panel.side_area(in_frame(bodies.net, panel.frame), context.work);
  if (!panel.constant) return;
  base[Width] = panel.thickness();
  const double level = panel.clear_of_faces(panel.gross, panel.level, context.work);
  const std::vector<Loop> outline = outline_of(bodies.gross, panel.gross, panel, level, context);
  for (const Loop& loop : outline) base[Perimeter] += length_of(loop);
  if (const std::optional<Vec2> sides = rectangle_sides(outline, Vec2::UnitX(), context.tolerance)) {
    base[Length] = sides->maxCoeff();
    base[Depth] = sides->minCoeff();
  }
}

void measure_bar(const Bodies& bodies, const Subject& subject, Context& context, BaseQuantities& base) {
  const Mesh gross = merge(bodies.restored ? context.united(bodies.gross) : bodies.gross);
  base[GrossSurfaceArea] = mesh::area(gross);
  std::optional<Bar> bar = find_bar(gross, context.work);
  // A block is a prism in three ways, and a short one does not show which is meant.
  const bool stands = subject.form != Form::Beam && subject.form != Form::Member;
  const std::optional<Vec3> meant = subject.strip ? std::nullopt
                                    : stands      ? bodies.extrusion.value_or(bodies.up)
                                                  : bodies.extrusion;
  if (const std::optional<Bar> prism = meant ? prism_along(gross, *meant, context.work) : std::nullopt) {
    const bool across =
        bar && (!bar->section_area || (stands ? kStubbiest : 2) * prism->length < bar->length);
    if (subject.form == Form::Footing || (bar && !across)) bar = prism;
  }
  if (!bar) return;
  if (subject.form != Form::Footing) base[Length] = bar->length;
  if (bar->section_area) base[CrossSectionArea] = *bar->section_area;
  if (bar->side_area) base[OuterSurfaceArea] = *bar->side_area;
}

void measure_opening(const Bodies& bodies, std::size_t feature, const Panel& panel, bool in_wall,
                     Context& context, BaseQuantities& base) {
  const std::span<const Part> taken = bodies.taken[feature];
  const Mesh mesh = in_frame(taken, panel.frame);
  const Interval range = panel.strip.offsets(mesh, context.work).intersection(panel.faces);
  if (range.isEmpty()) return;
  const double depth = range.sizes()[0];
  const double level = panel.clear_of_faces(mesh, range.center()[0], context.work);
  const Strip::Elevation middle = panel.strip.cut(mesh, level, context.work);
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
  if (in_wall) {
    if (is_rectangle(middle.area, middle.extent.sizes())) sides = middle.extent.sizes();
  } else {
    const Vec3 x = panel.frame.linear().col(0);
    sides = rectangle_sides(outline_of(taken, mesh, panel, level, context, feature), {x.z(), x.x()},
                            context.tolerance);
    if (sides && !is_rectangle(middle.area, *sides)) sides.reset();
  }
  if (!sides) return;
  base[Width] = sides->x();
  base[Height] = sides->y();
}

}  // namespace netbody::takeoff
