// The readings of walls and sheets.
#include <netbody/curve_operations.h>

#include "kernel/mesh/components.h"
#include "kernel/takeoff/fitting.h"

namespace netbody::takeoff {
namespace {

/// The cosine of 10 degrees. A face that is tilted less is within kDetailShare of its true size in plan.
constexpr double kLevel = 0.985;

/// The cosine of 30 degrees. On a slab that is tilted less, what stands out squarely is a rib and no second
/// pitch.
constexpr double kLying = 0.866;

bool lies(Form form) { return form == Form::Slab || form == Form::Roof; }

/// The direction of the thickness, as the Axis of a wall or the usage of its layers has it.
std::optional<Vec3> stated_normal(const Bodies& bodies, const Subject& subject, double tolerance) {
  const int direction = subject.usage ? subject.usage->direction : 1;
  if (direction == 1 && !subject.axis.empty()) {
    const Vec3 normal = bodies.up.cross(end_of(subject.axis) - start_of(subject.axis));
    return normal.norm() > tolerance && normal.allFinite() ? std::optional(normal.normalized())
                                                           : std::nullopt;
  }
  if (!subject.usage || direction < 0 || direction > 2) return std::nullopt;
  return direction == 2 && bodies.profile_frame ? bodies.profile_frame->linear().col(2).normalized()
                                                : Vec3(Vec3::Unit(direction));
}

bool is_as_thick_as_its_layers(const Panel& panel, const Subject& subject) {
  double sum = 0;
  for (const Material& layer : subject.materials) sum += layer.thickness.value_or(0);
  return panel.constant && std::abs(sum - panel.thickness()) <= kNominalSlack;
}

/// Square metres of the faces on one side of a panel, but for its rim.
struct SideFaces {
  double whole = 0;
  double projected = 0;
  double square = 0;  ///< Of those that are all but square to the view.
};

std::array<SideFaces, 2> faces_of_sides(const Panel& panel) {
  std::array<SideFaces, 2> sides;
  for (const Triangle& t : panel.gross.triangles) {
    const Vec3 normal = mesh::area_normal(panel.gross, t) / 2;
    const double area = normal.norm(), projected = std::abs(normal.y());
    if (projected < kSteepest * area) continue;
    SideFaces& side = sides[normal.y() > 0 ? 1 : 0];
    side.whole += area;
    side.projected += projected;
    if (projected > kLevel * area) side.square += projected;
  }
  return sides;
}

/// Whether one side of a panel is as large as it seems when it is seen square on.
bool has_a_square_side(const Panel& panel, double seen) {
  return std::ranges::any_of(faces_of_sides(panel), [&](const SideFaces& side) {
    const double most = (1 - kEdgeShare) * seen;
    return side.square >= most || (side.projected >= most && agree(side.whole, side.projected, kDetailShare));
  });
}

}  // namespace

std::optional<Vec3> thinnest_way(const Mesh& mesh, const std::function<double(const Vec3&)>& weight,
                                 WorkBudget& work) {
  std::optional<Vec3> best;
  double least = HUGE_VAL;
  // The largest faces come first, and give way only to a clear gain.
  for (const ParallelFaces& family : main_families(mesh, work)) {
    const double thickness = extent_along(mesh, family.normal) / weight(family.normal);
    if (thickness < (1 - kEdgeShare) * least) std::tie(best, least) = std::pair(family.normal, thickness);
  }
  return best;
}

void drop_built_in_parts(Bodies& bodies, Context& context) {
  // The gross and the net body share most of their meshes, and each is asked about several times.
  std::map<const Mesh*, double> known;
  const auto volume = [&](const Part& part) {
    const auto [entry, is_new] = known.try_emplace(part.mesh.get());
    if (is_new) entry->second = mesh::volume(*part.mesh);
    return entry->second * part.transform.linear().determinant();
  };
  const Part largest = std::ranges::max(bodies.gross, {}, volume);
  const std::optional<Vec3> across =
      thinnest_way(in_frame({&largest, 1}), [](const Vec3&) { return 1; }, context.work);
  const Transform frame = frame_across(origin_of({&largest, 1}), across.value(), bodies.up);
  const Mesh bearer = in_frame({&largest, 1}, frame);
  const std::vector<Loop> outline = outer_loops(silhouette(bearer, 1, context.work));
  const double least = kDetailShare * mesh::volume(bearer);
  const auto is_built_in = [&](const Part& part) {
    if (part.mesh->vertices.empty() || volume(part) >= least) return false;
    const Vec3 middle = frame * part.transform * bounds_of(part.mesh->vertices).center();
    return encloses(outline, {middle.z(), middle.x()});
  };
  std::erase_if(bodies.gross, is_built_in);
  std::erase_if(bodies.net, is_built_in);
}

std::optional<Panel> straight_wall(const Bodies& bodies, const Subject& subject, Context& context) {
  std::optional<Panel> best;
  const auto is_constant = [&](const Vec3& normal) {
    Panel panel = flat_panel(bodies.gross, normal, bodies.up, context.tolerance, context.work);
    const bool constant = panel.constant;
    if (constant || (!best && runs_straight(panel, context.work))) best = std::move(panel);
    return constant;
  };
  const auto is_upright = [&](const Vec3& normal) { return std::abs(normal.dot(bodies.up)) < kUpright; };
  // Only the model tells the thickness of a wall that is shorter than that.
  const std::optional<Vec3> stated = stated_normal(bodies, subject, context.tolerance);
  if (stated && is_upright(*stated) && is_constant(*stated)) {
    if (!subject.axis.empty() || is_as_thick_as_its_layers(*best, subject)) return best;
    best.reset();
  }
  const std::optional<Vec3> side = thinnest_way(in_frame(bodies.gross), is_upright, context.work);
  if (!side || is_constant(*side)) return best;
  // A battered wall stands upright, though its largest face leans.
  if (std::abs(side->dot(bodies.up)) > kRounding) {
    std::optional<Panel> leaning = std::exchange(best, std::nullopt);
    is_constant((*side - side->dot(bodies.up) * bodies.up).normalized());
    if (!best) return leaning;
  }
  return best;
}

std::optional<Panel> flat_sheet(const Bodies& bodies, const Subject& subject, Context& context) {
  const auto panel_across = [&](const Vec3& normal) {
    return flat_panel(bodies.gross, normal, bodies.up, context.tolerance, context.work);
  };
  if (const std::optional<Vec3> stated = stated_normal(bodies, subject, context.tolerance)) {
    if (Panel panel = panel_across(*stated); is_as_thick_as_its_layers(panel, subject)) return panel;
  }
  const auto weight = [&](const Vec3& normal) {
    return lies(subject.form) && std::abs(normal.dot(bodies.up)) > kSteepest ? kSlender : 1;
  };
  const Mesh gross = in_frame(bodies.gross);
  std::optional<Vec3> normal = thinnest_way(gross, weight, context.work);
  if (!normal) return std::nullopt;
  Panel panel = panel_across(*normal);
  if (panel.constant) return panel;
  // Of two faces that are not quite parallel, the one that the rim is square to shows no rim.
  if (const Vec3 truest = truest_near(*normal, main_families(gross, context.work)); truest != *normal)
    panel = panel_across(*(normal = truest));
  // One with a fall or a downstand still has a face. One that goes round a corner fills little of its extent,
  // though on a lying slab that is only an upstand.
  const double seen = panel.area_seen(context.work);
  const bool is_lying = lies(subject.form) && std::abs(normal->dot(bodies.up)) > kLying;
  const bool is_full = 2 * mesh::volume(panel.gross) >= panel.thickness() * seen;
  if ((is_lying || is_full) && has_a_square_side(panel, seen)) return panel;
  return std::nullopt;
}

AreasToBeat areas_to_beat(const std::optional<Panel>& flat, const Bodies& bodies, const Subject& subject,
                          Context& context) {
  if (!flat) return {0, 0};
  if (is_as_thick_as_its_layers(*flat, subject)) return {};
  // A cavity is narrower than its leaves, and cores take up to two thirds of a slab.
  const bool is_loose = flat->fill < (lies(subject.form) ? 1.0 / 3 : 2.0 / 3);
  if (subject.form == Form::Wall || subject.form == Form::Footing)
    return flat->constant && !is_loose ? AreasToBeat() : AreasToBeat{.bent = 0};

  const bool is_lying = lies(subject.form) && std::abs((flat->frame.linear() * bodies.up).y()) > kLying;
  const double side = flat->side_area(flat->gross, context.work);
  // A slab that slopes on both its sides goes on as a ramp, which is no upstand.
  const auto slopes = [](const SideFaces& faces) {
    return faces.square < faces.projected * (1 - kDetailShare);
  };
  const bool is_ramp = !flat->constant && std::ranges::all_of(faces_of_sides(*flat), slopes);
  const double least = side * (is_lying && !is_loose ? kSlender : 1 + kDetailShare);
  // No reading has more than half of the surface. One across a solid panel has only its rim.
  const double most = mesh::area(flat->gross) / 2 - (flat->constant && !is_loose ? side : 0);
  const std::optional<double> area = most > least ? std::optional(least) : std::nullopt;
  return {is_ramp ? (1 - kDetailShare) * side : area, area};
}

std::vector<Vec3> axes_of_bending(const Mesh& mesh, WorkBudget& work) {
  std::vector<Vec3> axes{main_axis(mesh, work)};
  const std::vector<ParallelFaces> families = main_families(mesh, work);
  if (families.size() < 2 || are_parallel(families[0].normal, families[1].normal)) return axes;
  const Vec3 fold = families[0].normal.cross(families[1].normal).normalized();
  if (!are_parallel(fold, axes[0])) axes.push_back(fold);
  return axes;
}

bool may_stand(const Panel& flat, const Subject& subject) {
  const Vec3 sizes = bounds_of(flat.gross.vertices).sizes();
  return !flat.constant || 2 * flat.fill >= 1 || is_as_thick_as_its_layers(flat, subject) ||
         kSlender / 2 * sizes.y() <= std::min(sizes.x(), sizes.z());
}

}  // namespace netbody::takeoff
