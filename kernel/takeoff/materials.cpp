#include "kernel/takeoff/materials.h"

#include <numeric>
#include <set>

#include "kernel/curve/sampling.h"
#include "kernel/mesh/components.h"
#include "kernel/polygon/outline.h"
#include "kernel/resolve/resolver.h"
#include "kernel/takeoff/centre_line.h"

namespace netbody::takeoff {
namespace {

using Shares = std::vector<double>;

double sum_of(const Shares& shares) { return std::accumulate(shares.begin(), shares.end(), 0.0); }

/// Gives each material its share of `whole`.
void deal(const std::optional<double>& whole, const Shares& shares,
          std::optional<double> MaterialQuantities::* volume, Takeoff& takeoff) {
  const double sum = sum_of(shares);
  for (std::size_t i = 0; whole && i < shares.size(); ++i)
    takeoff.materials[i].*volume = sum > 0 ? *whole * shares[i] / sum : 0;
}

void deal_alike(const Bodies& bodies, const Shares& shares, Division division, Takeoff& takeoff) {
  deal(bodies.gross_volume, shares, &MaterialQuantities::gross_volume, takeoff);
  deal(bodies.net_volume, shares, &MaterialQuantities::net_volume, takeoff);
  takeoff.division = division;
  if (shares.size() > 1 && !takeoff.materials[0].material.thickness) return;
  for (const BaseQuantity area : {BaseQuantity::NetSideArea, BaseQuantity::NetArea}) {
    if (!takeoff.base.contains(area)) continue;
    for (MaterialQuantities& one : takeoff.materials) one.net_area = takeoff.base[area];
  }
}

/// Shares are an estimate, of which a strict takeoff gives only the note.
void estimate(const Bodies& bodies, const Shares& shares, const std::string& how, Context& context,
              Takeoff& takeoff) {
  const bool strict = context.cut->job().options.strict;
  if (!strict) deal_alike(bodies, shares, Division::Shares, takeoff);
  context.notes.push_back(kMaterialShares.saying(strict ? "left blank: " + how : how));
}

/// Layers on a panel. They start at the offset `start`, and follow each other toward `sign`.
struct Stack {
  double start = 0;
  int sign = 1;
};

/// Where the layers lie as the usage has it, on a flat panel that is thin along `across`.
Stack stated_stack(const LayerUsage& usage, const Panel& panel, const Vec3& origin, const Vec3& across) {
  const int turned = (panel.frame.linear() * across).y() > 0 ? 1 : -1;
  return {(panel.frame * origin).y() + turned * usage.offset, usage.positive ? turned : -turned};
}

/// Makes the layers meet the body's faces. False if they do not describe it.
bool fit(Stack& stack, double thickness, const Panel& panel, Context& context) {
  const double first = (stack.sign > 0 ? panel.faces.min() : panel.faces.max())[0];
  const double spare = panel.thickness() - thickness, gap = stack.sign * (stack.start - first);
  if (std::abs(spare) <= kNominalSlack) {
    if (std::abs(gap) > kNominalSlack) {
      if (context.cut->job().options.strict) return false;
      context.notes.push_back(kLayersMoved.note());
    }
    stack.start = first;
    return true;
  }
  // A body that falls or has ribs holds its layers and more. One of a single thickness contradicts them.
  if (panel.constant || gap < -kNominalSlack || gap > spare + kNominalSlack) return false;
  context.notes.push_back(kLayersStretched.note());
  return true;
}

/// What lies beyond the stack or beyond the ends of its path belongs to the nearest layer.
Layering layering_of(const Panel& panel, const Stack& stack, double scale, const Takeoff& takeoff) {
  Layering layering{panel.frame};
  Shares offsets{stack.start};
  for (const MaterialQuantities& one : takeoff.materials) {
    layering.materials.push_back(one.material);
    offsets.push_back(offsets.back() + stack.sign * scale * one.material.thickness.value_or(0));
  }
  const double low = panel.reach.min()[0] - kNominalSlack, high = panel.reach.max()[0] + kNominalSlack;
  const double first = offsets.front(), last = offsets.back();
  std::ranges::replace(offsets, first, stack.sign > 0 ? low : high);
  std::ranges::replace(offsets, last, stack.sign > 0 ? high : low);
  for (const double offset : offsets) {
    std::vector<Vec2>& path = layering.borders.emplace_back(panel.strip.path_at(offset));
    if (panel.strip.is_closed()) continue;
    path.front() += (high - low) * (path.front() - path[1]).normalized();
    path.back() += (high - low) * (path.back() - path[path.size() - 2]).normalized();
  }
  return layering;
}

/// `scale` is the thickness that the body has for each metre of its layers.
void cut_bands(const Bodies& bodies, const Panel& panel, const Stack& stack, double scale,
               const Shares& thicknesses, Context& context, Takeoff& takeoff) {
  const Mesh net = in_frame(bodies.net, panel.frame);
  const auto is_thick = [](double thickness) { return thickness > 0; };
  Shares gross_shares(thicknesses.size(), 0.0), net_shares = gross_shares;
  double at = stack.start;
  for (std::size_t i = 0; i < thicknesses.size(); ++i) {
    double from = at, to = at + stack.sign * scale * thicknesses[i];
    at = to;
    if (bodies.net_volume) {
      const double level = panel.clear_of_faces(net, (from + to) / 2, context.work);
      takeoff.materials[i].net_area = panel.strip.cut(net, level, context.work).area;
    }
    if (!is_thick(thicknesses[i])) continue;
    const auto here = thicknesses.begin() + i;
    if (std::none_of(thicknesses.begin(), here, is_thick))
      from = (stack.sign > 0 ? panel.reach.min() : panel.reach.max())[0];
    if (std::none_of(here + 1, thicknesses.end(), is_thick))
      to = (stack.sign > 0 ? panel.reach.max() : panel.reach.min())[0];
    if (from > to) std::swap(from, to);
    gross_shares[i] = std::max(0.0, panel.strip.volume(panel.gross, from, to, context.work));
    net_shares[i] = bodies.net_volume == bodies.gross_volume && !bodies.restored && bodies.taken.empty()
                        ? gross_shares[i]
                        : std::max(0.0, panel.strip.volume(net, from, to, context.work));
  }
  deal(bodies.gross_volume, gross_shares, &MaterialQuantities::gross_volume, takeoff);
  deal(bodies.net_volume, net_shares, &MaterialQuantities::net_volume, takeoff);
  takeoff.division = Division::Bands;
  takeoff.layering = layering_of(panel, stack, scale, takeoff);
}

bool cut_bent_layers(const Bodies& bodies, const Subject& subject, const Panel& panel,
                     const Shares& thicknesses, Context& context, Takeoff& takeoff) {
  const double thickness = sum_of(thicknesses);
  if (subject.usage->direction != 1 || subject.axis.empty() ||
      std::abs(panel.thickness() - thickness) > kNominalSlack + kChordSlack * thickness)
    return false;
  std::vector<Vec2> axis;
  for (const Vec3& point : sample_densely(subject.axis, context.tolerance))
    axis.emplace_back((panel.frame * point).head<2>());
  const int sign = panel.strip.runs_with(axis, context.work) == subject.usage->positive ? 1 : -1;
  cut_bands(bodies, panel, {-sign * panel.thickness() / 2, sign}, panel.thickness() / thickness, thicknesses,
            context, takeoff);
  return true;
}

bool cut_flat_layers(const Bodies& bodies, const Subject& subject, const std::optional<Panel>& panel,
                     const Shares& thicknesses, Context& context, Takeoff& takeoff) {
  const LayerUsage& usage = *subject.usage;
  Vec3 origin = Vec3::Zero(), across = Vec3::Unit(usage.direction);
  if (usage.direction == 1 && !subject.axis.empty()) {
    origin = start_of(subject.axis);
    across = Vec3::UnitZ().cross(end_of(subject.axis) - origin).normalized();
    const auto strays = [&](const Vec3& point) {
      return std::abs(across.dot(point - origin)) > kNominalSlack;
    };
    if (across.isZero() || std::ranges::any_of(sample_densely(subject.axis, context.tolerance), strays))
      return false;
  } else if (usage.direction == 2 && bodies.profile_frame) {
    origin = bodies.profile_frame->translation();
    across = bodies.profile_frame->linear().col(2).normalized();
  }
  // Layers that do not follow the thickness that the body shows are a mistake.
  if (panel && std::abs((panel->frame.linear() * across).y()) < cosine_of(kParallelSine)) return false;
  const Panel flat =
      panel ? *panel : flat_panel(bodies.gross, across, bodies.up, context.tolerance, context.work);
  Stack stack = stated_stack(usage, flat, origin, across);
  if (!fit(stack, sum_of(thicknesses), flat, context)) return false;
  cut_bands(bodies, flat, stack, 1, thicknesses, context, takeoff);
  return true;
}

/// An air gap takes no share of a body that has only the volume of the other layers.
void leave_out_open_gaps(const Subject& subject, const std::optional<Panel>& panel, Shares& thicknesses,
                         WorkBudget& work) {
  Shares solid = thicknesses;
  for (std::size_t i = 0; i < solid.size(); ++i) solid[i] = subject.materials[i].air_gap ? 0 : solid[i];
  if (!panel || solid == thicknesses || !(sum_of(solid) > 0)) return;
  const double thickness = mesh::volume(panel->gross) / panel->side_area(panel->gross, work);
  if (std::abs(thickness - sum_of(solid)) < std::abs(thickness - sum_of(thicknesses))) thicknesses = solid;
}

void divide_layers(const Bodies& bodies, const Subject& subject, const std::optional<Panel>& panel,
                   Context& context, Takeoff& takeoff) {
  Shares thicknesses;
  for (const Material& layer : subject.materials) thicknesses.push_back(layer.thickness.value_or(0));
  if (!(sum_of(thicknesses) > 0) || std::ranges::min(thicknesses) < 0)
    return context.notes.push_back(kMaterialsUndivided.saying("its layers have no thickness"));
  if (subject.usage && (subject.usage->direction < 0 || subject.usage->direction > 2))
    throw GeometryError("the direction of its layers is no axis", kInvalidOptions);
  if (subject.usage && (panel && !panel->strip.is_straight()
                            ? cut_bent_layers(bodies, subject, *panel, thicknesses, context, takeoff)
                            : cut_flat_layers(bodies, subject, panel, thicknesses, context, takeoff)))
    return;
  if (subject.inherited &&
      !(panel && panel->constant && std::abs(panel->thickness() - sum_of(thicknesses)) <= kNominalSlack))
    return context.notes.push_back(kMaterialsUndivided.saying("the layers of its whole do not fit its body"));
  leave_out_open_gaps(subject, panel, thicknesses, context.work);
  estimate(bodies, thicknesses,
           std::string("the volumes of its layers are shares by thickness, since they ") +
               (subject.usage ? "do not fit its body" : "have no stated position"),
           context, takeoff);
}

/// The shapes that are among `items`, or lie within such. Groups keep their place and lose their other
/// shapes.
std::vector<ShapePtr> only(std::span<const ShapePtr> shapes, std::span<const Id> items, WorkBudget& work) {
  std::vector<ShapePtr> kept;
  for (const ShapePtr& shape : shapes) {
    work.spend(items.size());
    const auto* group = std::get_if<Group>(&shape->geometry);
    if (std::ranges::count(items, shape->id) != 0) {
      kept.push_back(shape);
    } else if (std::vector<ShapePtr> inner =
                   group ? only(group->items, items, work) : std::vector<ShapePtr>();
               !inner.empty()) {
      kept.push_back(share({Group{std::move(inner)}, shape->position, shape->id}));
    }
  }
  return kept;
}

/// The gross and the net volume of a constituent's items. Nothing if they cannot be told from the others.
std::optional<Vec2> item_volumes(const Element& element, const Bodies& bodies, const Material& material,
                                 Context& context) {
  const auto volume_in = [&](std::span<const Part> parts) {
    double volume = 0;
    for (const Part& part : parts)
      volume += std::ranges::count(material.items, part.item) != 0 ? volume_of({&part, 1}) : 0;
    return volume;
  };
  context.work.spend(bodies.gross.size() * material.items.size());
  const auto is_there = [&](Id item) { return std::ranges::count(bodies.gross, item, &Part::item) != 0; };
  if (std::ranges::all_of(material.items, is_there)) {
    const double net = volume_in(bodies.net);
    return Vec2(bodies.gross_volume == bodies.net_volume ? net : volume_in(bodies.gross), net);
  }
  // Items that were fused or joined go by the name of the first, and the solids of a Group go by their own.
  const resolution::Job& job = context.cut->job();
  if (job.options.fuse_items ||
      std::ranges::any_of(element.features, [](const Feature& f) { return !f.only_items.empty(); }))
    return std::nullopt;
  const Element own{element.placement, only(element.items, material.items, context.work), element.features};
  resolution::Cut cut(resolution::job_for(own, job.options, job.breps, context.work), context.work,
                      context.cut->times());
  NetBody body{.features = resolution::unapplied_features(own)};
  resolution::resolve_into(cut, nullptr, body);
  if (!body.quantities.gross_volume || !body.quantities.net_volume) return std::nullopt;
  return Vec2(*body.quantities.gross_volume, *body.quantities.net_volume);
}

/// Gives each constituent the volume of its items. False if they overlap, or cannot be told apart.
bool divide_by_items(const Element& element, const Bodies& bodies, const Subject& subject, Context& context,
                     Takeoff& takeoff) {
  if (std::ranges::all_of(subject.materials, [](const Material& one) { return one.items.empty(); }))
    return false;
  std::set<Id> all;
  Shares gross, net;
  for (const Material& one : subject.materials) {
    const std::optional<Vec2> volumes = item_volumes(element, bodies, one, context);
    const std::set<Id> own(one.items.begin(), one.items.end());
    if (!volumes || !std::ranges::all_of(own, [&](Id item) { return all.insert(item).second; })) return false;
    gross.push_back(volumes->x());
    net.push_back(volumes->y());
  }
  const double whole = bodies.net_volume ? *bodies.net_volume : volume_of(bodies.net);
  const bool complete = agree(sum_of(net), whole, kVolumeBound);
  // Of several constituents, one with no items may well have those that are left.
  const bool each_has_items =
      std::ranges::none_of(subject.materials, [](const Material& one) { return one.items.empty(); });
  if (!complete && (sum_of(net) > whole || !each_has_items)) return false;
  // What was put back belongs to no item.
  if (bodies.gross_volume && !bodies.restored && !bodies.filled)
    deal(complete ? *bodies.gross_volume : sum_of(gross), gross, &MaterialQuantities::gross_volume, takeoff);
  if (bodies.net_volume)
    deal(complete ? *bodies.net_volume : sum_of(net), net, &MaterialQuantities::net_volume, takeoff);
  takeoff.division = Division::Items;
  if (!complete) context.notes.push_back(kMaterialsUndivided.saying("some of its items have no material"));
  return true;
}

void divide_constituents(const Element& element, const Bodies& bodies, const Subject& subject,
                         Context& context, Takeoff& takeoff) {
  if (divide_by_items(element, bodies, subject, context, takeoff)) return;
  Shares fractions;
  for (const Material& one : subject.materials) fractions.push_back(one.fraction.value_or(-1));
  // Fractions are rounded to whole percents.
  const double rest = 1 - sum_of(fractions), slack = 0.005 * static_cast<double>(fractions.size());
  if (std::ranges::min(fractions) < 0 || rest < -slack || (rest > slack && fractions.size() > 1))
    return context.notes.push_back(
        kMaterialsUndivided.saying("nothing says how much of it each of its materials is"));
  Bodies stated{.gross_volume = bodies.gross_volume, .net_volume = bodies.net_volume};
  for (std::optional<double>* volume : {&stated.gross_volume, &stated.net_volume}) {
    if (*volume && rest > slack) **volume *= sum_of(fractions);
  }
  estimate(stated, fractions,
           "the volumes of its constituents are shares by their stated fractions or widths", context,
           takeoff);
  if (rest > slack) takeoff.materials[0].net_area.reset();
}

/// The loops of a profile, with the outer ones counter-clockwise.
std::vector<Loop> sampled_loops(const Profile& profile, double tolerance) {
  std::vector<Loop> loops;
  const auto add = [&](const Curve& curve, bool is_hole) {
    Loop& loop = loops.emplace_back();
    for (const Vec3& point : sample_densely(curve, tolerance)) loop.emplace_back(point.head<2>());
    if ((polygon::signed_area(loop) < 0) != is_hole) std::ranges::reverse(loop);
  };
  for (const Region& region : profile) {
    add(region.outer, false);
    for (const Curve& hole : region.holes) add(hole, true);
  }
  return loops;
}

/// Gives each material the part of the body that its profile sweeps. False if they do not hold the body.
bool divide_by_profiles(const Bodies& bodies, const Subject& subject, Context& context, Takeoff& takeoff) {
  if (!bodies.profile_frame || !bodies.extrusion ||
      !are_parallel(*bodies.extrusion, bodies.profile_frame->linear().col(2).normalized()))
    return false;
  const Transform frame = bodies.profile_frame->inverse();
  const Mesh gross = in_frame(bodies.gross, frame), net = in_frame(bodies.net, frame);
  Shares gross_shares, net_shares, swept;
  for (const Material& one : subject.materials) {
    const std::vector<Loop> loops = sampled_loops(one.profile, context.tolerance);
    gross_shares.push_back(std::abs(volume_over(gross, loops, context.work)));
    net_shares.push_back(std::abs(volume_over(net, loops, context.work)));
    swept.push_back(area_of(loops) * bounds_of(gross.vertices).sizes().z());
  }
  const double volume = std::abs(mesh::volume(gross));
  if (!agree(sum_of(gross_shares), volume)) return false;
  // The facets of a round body stray from its true profiles, by much for a thin tube. A prism can do without.
  for (std::size_t i = 0; agree(sum_of(swept), volume) && i < swept.size(); ++i)
    net_shares[i] *= gross_shares[i] > 0 ? swept[i] / gross_shares[i] : 0;
  if (agree(sum_of(swept), volume)) gross_shares = swept;
  deal(bodies.gross_volume, gross_shares, &MaterialQuantities::gross_volume, takeoff);
  deal(bodies.net_volume, net_shares, &MaterialQuantities::net_volume, takeoff);
  takeoff.division = Division::Profiles;
  return true;
}

}  // namespace

void divide_materials(const Element& element, const Bodies& bodies, const Subject& subject,
                      const std::optional<Panel>& panel, Context& context, Takeoff& takeoff) {
  if (subject.materials.empty()) return;
  const Material& first = subject.materials[0];
  if (subject.materials.size() == 1 && first.items.empty() && first.fraction.value_or(1) >= 1)
    return deal_alike(bodies, {1.0}, Division::Whole, takeoff);
  if (first.thickness) return divide_layers(bodies, subject, panel, context, takeoff);
  if (!first.profile.empty() && divide_by_profiles(bodies, subject, context, takeoff)) return;
  divide_constituents(element, bodies, subject, context, takeoff);
}

void weigh_materials(const Subject& subject, Takeoff& takeoff) {
  using enum BaseQuantity;
  BaseQuantities& base = takeoff.base;
  // A section may be drawn more simply than it is, so its own mass says how dense the body is.
  std::optional<double> as_drawn;
  if (subject.mass_per_length && base.contains(Length) && base.contains(GrossVolume) &&
      base[GrossVolume] > 0 && std::ranges::count(standard_quantities(subject.form), OuterSurfaceArea) != 0)
    as_drawn = *subject.mass_per_length * base[Length] / base[GrossVolume];

  const auto weigh = [&](auto volume, auto weight, BaseQuantity whole_volume, BaseQuantity whole_weight) {
    bool known = !takeoff.materials.empty();
    double sum = 0, divided = 0;
    for (MaterialQuantities& one : takeoff.materials) {
      const std::optional<double> density = one.material.air_gap ? 0.0
                                            : as_drawn           ? as_drawn
                                                                 : one.material.density;
      if (one.*volume && (density || one.*volume == 0.0)) one.*weight = *(one.*volume) * density.value_or(0);
      known = known && one.*weight;
      sum += (one.*weight).value_or(0);
      divided += (one.*volume).value_or(0);
    }
    if (!base.contains(whole_volume)) return;
    known = as_drawn || (known && agree(divided, base[whole_volume], kVolumeBound));
    if (as_drawn) sum = *as_drawn * base[whole_volume];
    if (known && std::isfinite(sum)) base[whole_weight] = sum;
  };
  weigh(&MaterialQuantities::gross_volume, &MaterialQuantities::gross_weight, GrossVolume, GrossWeight);
  weigh(&MaterialQuantities::net_volume, &MaterialQuantities::net_weight, NetVolume, NetWeight);
  if (subject.form == Form::ReinforcingElement && base.contains(NetWeight)) base[Weight] = base[NetWeight];
}

}  // namespace netbody::takeoff
