#include "kernel/takeoff/materials.h"

#include <numeric>

#include "kernel/curve/sampling.h"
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
    net_shares[i] = std::max(0.0, panel.strip.volume(net, from, to, context.work));
  }
  deal(bodies.gross_volume, gross_shares, &MaterialQuantities::gross_volume, takeoff);
  deal(bodies.net_volume, net_shares, &MaterialQuantities::net_volume, takeoff);
  takeoff.division = Division::Bands;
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
  estimate(bodies, thicknesses,
           std::string("the volumes of its layers are shares by thickness, since they ") +
               (subject.usage ? "do not fit its body" : "have no stated position"),
           context, takeoff);
}

/// The volume of each constituent's items. Nothing if a part belongs to none of them or to several.
std::optional<Shares> item_volumes(std::span<const Part> parts, const Subject& subject) {
  Shares volumes(subject.materials.size(), 0.0);
  for (const Part& part : parts) {
    const auto holds = [&](const Material& one) { return std::ranges::count(one.items, part.item) != 0; };
    if (std::ranges::count_if(subject.materials, holds) != 1) return std::nullopt;
    volumes[std::ranges::find_if(subject.materials, holds) - subject.materials.begin()] +=
        volume_of({&part, 1});
  }
  return volumes;
}

void divide_constituents(const Bodies& bodies, const Subject& subject, Context& context, Takeoff& takeoff) {
  context.work.spend(bodies.gross.size() * bodies.gross.size());
  const std::optional<Shares> gross = item_volumes(bodies.gross, subject),
                              net = item_volumes(bodies.net, subject);
  // Items that were fused or joined go by the name of the first.
  const auto is_there = [&](Id item) { return std::ranges::count(bodies.gross, item, &Part::item) != 0; };
  const bool apart = std::ranges::all_of(
      subject.materials, [&](const Material& one) { return std::ranges::all_of(one.items, is_there); });
  if (apart && net && (gross || bodies.restored)) {
    // What was put back belongs to no item.
    if (!bodies.restored) deal(bodies.gross_volume, *gross, &MaterialQuantities::gross_volume, takeoff);
    deal(bodies.net_volume, *net, &MaterialQuantities::net_volume, takeoff);
    takeoff.division = Division::Items;
    return;
  }
  Shares fractions;
  for (const Material& one : subject.materials) fractions.push_back(one.fraction.value_or(-1));
  // Fractions are rounded to whole percents.
  if (std::ranges::min(fractions) < 0 || std::abs(sum_of(fractions) - 1) > 0.005 * fractions.size())
    return context.notes.push_back(
        kMaterialsUndivided.saying("nothing says how much of it each of its materials is"));
  estimate(bodies, fractions, "the volumes of its constituents are shares by their stated fractions", context,
           takeoff);
}

}  // namespace

void divide_materials(const Bodies& bodies, const Subject& subject, const std::optional<Panel>& panel,
                      Context& context, Takeoff& takeoff) {
  if (subject.materials.empty()) return;
  if (subject.materials.size() == 1) return deal_alike(bodies, {1.0}, Division::Whole, takeoff);
  if (subject.materials[0].thickness) return divide_layers(bodies, subject, panel, context, takeoff);
  divide_constituents(bodies, subject, context, takeoff);
}

void weigh_materials(Takeoff& takeoff) {
  const auto weigh = [&](auto volume, auto weight, BaseQuantity whole) {
    std::optional<double> sum = takeoff.materials.empty() ? std::nullopt : std::optional(0.0);
    for (MaterialQuantities& one : takeoff.materials) {
      const std::optional<double> density = one.material.air_gap ? 0.0 : one.material.density;
      if (one.*volume && (density || one.*volume == 0.0)) one.*weight = *(one.*volume) * density.value_or(0);
      sum = sum && one.*weight ? std::optional(*sum + *(one.*weight)) : std::nullopt;
    }
    if (sum && std::isfinite(*sum)) takeoff.base[whole] = *sum;
  };
  weigh(&MaterialQuantities::gross_volume, &MaterialQuantities::gross_weight, BaseQuantity::GrossWeight);
  weigh(&MaterialQuantities::net_volume, &MaterialQuantities::net_weight, BaseQuantity::NetWeight);
}

}  // namespace netbody::takeoff
