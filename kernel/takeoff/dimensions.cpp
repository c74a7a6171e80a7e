// Of panels and bars.
#include "kernel/takeoff/dimensions.h"

#include "kernel/mesh/components.h"
#include "kernel/takeoff/fitting.h"
#include "kernel/takeoff/holes.h"

namespace netbody::takeoff {
namespace {

using enum BaseQuantity;

/// A pad fills at least this share of the rectangle around its plan, as a round one does.
constexpr double kLeastPadShare = 0.75;

/// Whether the top and the bottom are level from end to end. Holes in between do not count.
bool has_one_height(const Panel& panel, const Strip::Elevation& middle, double level, WorkBudget& work) {
  if (bounds_of(panel.gross.vertices).sizes().z() > middle.extent.sizes().y() + kNominalSlack) return false;
  return is_rectangle(middle.area, middle.extent.sizes()) ||
         (panel.strip.is_straight() &&
          is_rectangle(area_of(outer_loops(section(panel.gross, 1, level, work))), middle.extent.sizes()));
}

/// The overall sizes of a pad whose sides are stepped or sloped.
void measure_pad(const Bodies& bodies, Context& context, BaseQuantities& base) {
  Vec3 sizes = Vec3::Constant(HUGE_VAL);
  for (const ParallelFaces& family : main_families(in_frame(bodies.gross), context.work)) {
    if (are_parallel(family.normal, bodies.up)) continue;
    const Vec3 across = (family.normal - family.normal.dot(bodies.up) * bodies.up).normalized();
    const Vec3 own =
        bounds_of(in_frame(bodies.gross, frame_across(origin_of(bodies.gross), across, bodies.up)).vertices)
            .sizes();
    if (own.prod() < sizes.prod()) sizes = own;
  }
  if (base.at(GrossFootprintArea) < kLeastPadShare * sizes.x() * sizes.y()) return;
  base[Length] = sizes.head<2>().maxCoeff();
  base[Width] = sizes.head<2>().minCoeff();
  base[Height] = sizes.z();
}

}  // namespace

Transform plan_frame(const Bodies& bodies) {
  return frame_across(origin_of(bodies.gross), bodies.up.unitOrthogonal(), bodies.up);
}

void measure_wall(const Bodies& bodies, const std::optional<Panel>& panel, double hole_area, Context& context,
                  BaseQuantities& base) {
  const Transform plan = plan_frame(bodies);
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
  Strip::Elevation middle = panel->strip.cut(panel->gross, level, context.work);
  middle.area += hole_area;
  if (!middle.extent.isEmpty() && has_one_height(*panel, middle, level, context.work))
    base[Height] = middle.extent.sizes().y();
  if (const auto width = panel->constant ? panel->thickness() : usual_thickness(*panel, context.work))
    base[Width] = *width;
  base[Length] = panel->constant && !middle.extent.isEmpty() ? middle.extent.sizes().x()
                                                             : bounds_of(panel->gross.vertices).sizes().x();
  base[GrossSideArea] = panel->side_area(panel->gross, context.work) + hole_area;
  if (bodies.net_volume)
    base[NetSideArea] = panel->side_area(in_frame(bodies.net, panel->frame), context.work);
}

void measure_sheet(const Bodies& bodies, const Panel& panel, double hole_area, Context& context,
                   BaseQuantities& base) {
  base[GrossArea] = panel.side_area(panel.gross, context.work) + hole_area;
  if (bodies.net_volume) base[NetArea] = panel.side_area(in_frame(bodies.net, panel.frame), context.work);
  if (panel.constant) base[Width] = panel.thickness();
  if (!panel.strip.is_straight()) {
    const Vec2 sides = panel.strip.cut(panel.gross, 0, context.work).extent.sizes();
    if (!panel.strip.is_closed() && is_rectangle(base[GrossArea], sides)) base[Perimeter] = 2 * sides.sum();
    return;
  }
  const std::vector<Loop> outline = outer_loops(side_loops(bodies, panel, context));
  for (const Loop& loop : outline) base[Perimeter] += length_of(loop);
  if (const std::optional<Vec2> sides = rectangle_sides(outline, Vec2::UnitX(), context.tolerance)) {
    base[Length] = sides->maxCoeff();
    base[Depth] = sides->minCoeff();
  }
}

std::optional<double> upper_surface(std::span<const Part> parts, const Bodies& bodies, WorkBudget& work) {
  const Mesh standing = in_frame(parts, plan_frame(bodies));
  double area = 0, plan = 0;
  for (const Triangle& t : standing.triangles) {
    const Vec3 normal = mesh::area_normal(standing, t) / 2;
    if (normal.z() <= kSteepest * normal.norm()) continue;
    area += normal.norm();
    plan += normal.z();
  }
  return agree(plan, area_of(silhouette(standing, 2, work))) ? std::optional(area) : std::nullopt;
}

void measure_roof(const Bodies& bodies, const std::optional<Panel>& panel, Context& context,
                  BaseQuantities& base) {
  // From above, the upper edge of one pitch would show too.
  if (panel && panel->constant && panel->strip.is_straight()) {
    base[ProjectedArea] = base.at(GrossArea) * std::abs((panel->frame.linear() * bodies.up).y());
    return;
  }
  const std::vector<Part> whole = bodies.restored ? bodies.gross : context.united(bodies.gross);
  base[ProjectedArea] =
      area_of(outer_loops(silhouette(in_frame(whole, plan_frame(bodies)), 2, context.work)));
}

void measure_bar(const Bar& bar, bool tube, BaseQuantities& base) {
  base[Length] = bar.length;
  if (!bar.section) return;
  base[CrossSectionArea] = base[NetCrossSectionArea] = bar.section->area;
  base[GrossCrossSectionArea] = bar.section->outer_area;
  base[OuterSurfaceArea] = tube ? bar.section->outer_girth * bar.length : bar.side_area;
}

void measure_footing(const Bodies& bodies, const Subject& subject, const std::optional<Panel>& panel,
                     Context& context, BaseQuantities& base) {
  const bool is_strip = subject.strip || (panel && !panel->strip.is_straight());
  if (!is_strip && !(panel && panel->constant)) {
    base.erase(Length);
    base.erase(Width);
    measure_pad(bodies, context, base);
  }
  const Mesh gross = in_frame(bodies.restored ? context.united(bodies.gross) : bodies.gross);
  std::optional<Bar> bar;
  if (!is_strip) bar = prism_along(gross, bodies.extrusion.value_or(bodies.up), context.work);
  const bool is_long =
      base.contains(Length) && base.contains(Width) && base[Length] >= kSlender * base[Width];
  if (!bar && (is_strip || is_long)) {
    bar = panel && panel->strip.is_straight()
              ? straight_bar(gross, panel->frame.linear().row(0), context.work)
              : fit_bar(bodies, subject, context);
  } else if (!bar && base.contains(Length)) {
    base[CrossSectionArea] = base.at(GrossFootprintArea);
  }
  if (bar && is_strip) base.emplace(Length, bar->length);
  if (!bar || !bar->section) return;
  base[CrossSectionArea] = bar->section->area;
  base[OuterSurfaceArea] = bar->side_area;
}

std::string_view why_blank(Form form, BaseQuantity quantity) {
  if (form == Form::Door || form == Form::Window)
    return "neither its stated size nor a rectangular opening fits its body";
  if (form == Form::StairFlight) return "it has no even steps";
  if (form == Form::Railing) return "it has no one handrail";
  if (form == Form::ReinforcingElement) return "not all of it is bars";
  const bool is_sheet = std::ranges::count(standard_quantities(form), GrossArea) != 0;
  switch (quantity) {
    case Width:
      return "it has no one thickness";
    case Height:
      return "it has no one height";
    case Length:
    case Depth:
      return is_sheet ? "it is no flat rectangle" : "it is neither straight nor of one section along a path";
    case GrossSideArea:
    case NetSideArea:
      return "it is neither straight nor of one section along a path";
    case Perimeter:
      return "it is not flat";
    case GrossArea:
    case NetArea:
      return "it is neither flat nor a sheet with two opposite faces";
    case SideAreaByRule:
    case AreaByRule:
      return "not all its openings have an area, or it is unknown which of them join";
    default:
      return "it has no one cross-section";
  }
}

}  // namespace netbody::takeoff
