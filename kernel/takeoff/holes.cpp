#include "kernel/takeoff/holes.h"

#include "kernel/polygon/outline.h"

namespace netbody::takeoff {
namespace {

/// More steps than this in the side of a hole are those of a curve.
constexpr std::size_t kMostSteps = 16;

std::vector<Loop> loops_of(const Mesh& unrolled, const Panel& panel, WorkBudget& work) {
  return panel.is_sectioned()
             ? section(unrolled, 1, panel.clear_of_faces(panel.gross, panel.level, work), work)
             : silhouette(unrolled, 1, work);
}

/// Whether no triangle lies over a point of the side.
bool is_open_at(const Mesh& unrolled, const Vec2& point, const Strip& strip, WorkBudget& work) {
  work.spend(unrolled.triangles.size());
  return std::ranges::none_of(unrolled.triangles, [&](const Triangle& t) {
    const auto corner = [&](int k) {
      return Vec2(Vec2(unrolled.vertices[t[k]].z(), unrolled.vertices[t[k]].x()) - point);
    };
    return cross(corner(0), corner(1)) >= 0 && cross(corner(1), corner(2)) >= 0 &&
           cross(corner(2), corner(0)) >= 0 && mesh::area_normal(unrolled, t).y() > kRounding &&
           !strip.is_torn(mesh::box_of(unrolled, t).sizes().x());
  });
}

/// The offsets between which the side of a hole has no step.
std::vector<double> steps_of(const Mesh& unrolled, const Interval& faces) {
  std::vector<double> all, steps{faces.min()[0]};
  for (const Vec3& vertex : unrolled.vertices) all.push_back(vertex.y());
  std::ranges::sort(all);
  for (const double offset : all) {
    if (offset > steps.back() + kNominalSlack && offset < faces.max()[0] - kNominalSlack)
      steps.push_back(offset);
  }
  if (steps.size() > kMostSteps) {
    steps.resize(kMostSteps);
    for (std::size_t i = 1; i < kMostSteps; ++i)
      steps[i] = steps[0] + faces.sizes()[0] * static_cast<double>(i) / kMostSteps;
  }
  steps.push_back(faces.max()[0]);
  return steps;
}

/// A hole may be rebated, so its volume is summed step by step.
void add_volumes(const Mesh& unrolled, const Panel& panel, std::vector<Hole>& holes, WorkBudget& work) {
  std::vector<Vec2> points;
  points.reserve(holes.size());
  for (const Hole& hole : holes) points.push_back(point_within(hole.outline));
  const std::vector<double> steps = steps_of(unrolled, panel.faces);
  for (std::size_t i = 1; i < steps.size(); ++i) {
    for (const Loop& loop : section(unrolled, 1, (steps[i - 1] + steps[i]) / 2, work)) {
      const double area = -polygon::signed_area(loop);
      if (area <= 0) continue;
      work.spend(points.size());
      const Rectangle bounds = rectangle_of(loop);
      if (panel.strip.is_torn(bounds.sizes().y())) continue;
      const auto own = std::ranges::find_if(
          points, [&](const Vec2& point) { return bounds.contains(point) && encloses({&loop, 1}, point); });
      if (own != points.end()) holes[own - points.begin()].volume += area * (steps[i] - steps[i - 1]);
    }
  }
}

/// The unrolled body and its loops. Items that lie side by side are united, if `may_unite`.
std::pair<Mesh, std::vector<Loop>> side_of(const Bodies& bodies, const Panel& panel, bool may_unite,
                                           Context& context) {
  Mesh unrolled = panel.strip.unrolled(panel.gross, context.work);
  std::vector<Loop> loops =
      panel.is_sectioned() ? loops_of(unrolled, panel, context.work) : panel.outline_seen(context.work);
  if (may_unite && bodies.gross.size() > 1 && outer_loops(loops).size() > 1) {
    unrolled = panel.strip.unrolled(in_frame(context.united(bodies.gross), panel.frame), context.work);
    loops = loops_of(unrolled, panel, context.work);
  }
  return {std::move(unrolled), std::move(loops)};
}

/// Those that the seam leaves whole, and whose bounds in the plane of the sections are wanted.
std::vector<Hole> whole_holes(const Bodies& bodies, const Panel& panel,
                              const std::function<bool(const Rectangle&)>& is_wanted, Context& context) {
  // What was put back lies in its hole, so that nothing sees through there.
  const auto [unrolled, loops] = side_of(bodies, panel, !bodies.restored, context);
  std::vector<Hole> holes;
  for (const Loop& loop : loops) {
    const double area = -polygon::signed_area(loop);
    if (area <= context.tolerance * length_of(loop)) continue;
    const Rectangle bounds = rectangle_of(loop);
    if (!panel.strip.is_torn(bounds.sizes().y()) && is_wanted(bounds) &&
        is_open_at(unrolled, point_within(loop), panel.strip, context.work))
      holes.push_back({Loop(loop.rbegin(), loop.rend()), area});
  }
  if (!holes.empty()) add_volumes(unrolled, panel, holes, context.work);
  return holes;
}

/// A ring is unrolled a second time, for the holes that reach its seam.
std::vector<Hole> find_holes(const Bodies& bodies, const Panel& panel, Context& context) {
  const double girth = panel.strip.length();
  const auto is_off_seam = [&](const Rectangle& bounds) {
    const double from = bounds.min().y() - context.tolerance, to = bounds.max().y() + context.tolerance;
    return !panel.strip.is_closed() || std::floor(from / girth) == std::floor(to / girth);
  };
  std::vector<Hole> holes = whole_holes(bodies, panel, is_off_seam, context);
  if (!panel.strip.is_closed()) return holes;
  Panel other = panel;
  other.strip = panel.strip.with_other_seam();
  std::ranges::move(whole_holes(bodies, other, std::not_fn(is_off_seam), context), std::back_inserter(holes));
  return holes;
}

}  // namespace

std::vector<Loop> side_loops(const Bodies& bodies, const Panel& panel, Context& context) {
  return side_of(bodies, panel, true, context).second;
}

std::vector<Hole> holes_of(const Bodies& bodies, const Panel& panel, Context& context) {
  if (bodies.genus == 0 && bodies.gross.size() == 1) return {};
  const Strip::Elevation middle = panel.strip.cut(
      panel.gross, panel.clear_of_faces(panel.gross, panel.level, context.work), context.work);
  if (panel.is_sectioned() &&
      (middle.extent.isEmpty() || agree(middle.area, middle.extent.volume(), kRounding)))
    return {};

  std::vector<Hole> holes = find_holes(bodies, panel, context);
  // Each hole of a solid panel is a handle, and a ring has one of its own.
  const std::size_t handles = holes.size() + (panel.strip.is_closed() ? 1 : 0);
  if (bodies.gross.size() == 1 && panel.fill == 1 && std::cmp_less(handles, bodies.genus))
    context.notes.push_back(kHolesInGross.note());
  if (!holes.empty()) context.notes.push_back(kHolesFilled.note());
  return holes;
}

}  // namespace netbody::takeoff
