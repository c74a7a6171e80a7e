#include "kernel/takeoff/measuring.h"

#include "kernel/mesh/components.h"
#include "kernel/resolve/resolver.h"
#include "kernel/takeoff/curved_sheet.h"
#include "kernel/takeoff/dimensions.h"
#include "kernel/takeoff/fitting.h"
#include "kernel/takeoff/openings.h"
#include "kernel/takeoff/rule.h"

namespace netbody::takeoff {
namespace {

using enum BaseQuantity;

/// Whether the panel has enough facets, and its two sides parallel ones. The corners that lie on the true
/// curve make the turns a little uneven, and vary the thickness by less than a facet's sag for each metre of
/// radius.
bool has_fine_facets(const Panel& panel, WorkBudget& work) {
  constexpr double kStep = kFullTurn / kEnoughSegments;
  return panel.strip.sharpest_turn() < 1.5 * kStep &&
         panel.strip.offsets(panel.gross, work).sizes()[0] <= panel.thickness() * (1 + kStep * kStep / 8);
}

bool defines(Form form, BaseQuantity quantity) {
  return std::ranges::count(standard_quantities(form), quantity) != 0;
}

/// One note for each reason, such as "Length and Depth are blank: it is no flat rectangle".
void explain_blanks(Form form, std::span<const BaseQuantity> blanks, Context& context) {
  std::map<std::string_view, std::vector<std::string_view>> names;
  for (const BaseQuantity quantity : blanks) names[why_blank(form, quantity)].push_back(name_of(quantity));
  for (const auto& [reason, list] : names) {
    std::string text(list[0]);
    for (std::size_t i = 1; i < list.size(); ++i)
      text.append(i + 1 < list.size() ? ", " : " and ").append(list[i]);
    text.append(list.size() > 1 ? " are blank: " : " is blank: ").append(reason);
    context.notes.push_back(kIrregularShape.saying(std::move(text)));
  }
}

class Measuring {
 public:
  Measuring(const Task& task, resolution::Cut& fine, Bodies& bodies, std::optional<Panel>& panel,
            Context& context, Takeoff& takeoff)
      : task_(task),
        form_(task.subject.form),
        fine_(fine),
        bodies_(bodies),
        panel_(panel),
        context_(context),
        takeoff_(takeoff) {}

  void run() {
    if (task_.subject.of_parts) drop_built_in_parts(bodies_, context_);
    measure_element();
    std::vector<BaseQuantity> blanks = keep_defined();
    for (std::size_t i = 0; i < bodies_.taken.size(); ++i) {
      if (!bodies_.taken[i].empty()) measure_void(i);
    }
    const auto [net, by_rule] =
        form_ == Form::Wall ? std::pair(NetSideArea, SideAreaByRule) : std::pair(NetArea, AreaByRule);
    if (task_.options.min_opening_area && takeoff_.base.contains(net) && bodies_.gross_volume) {
      const std::optional<double> area = area_by_rule(takeoff_.base[net], *task_.options.min_opening_area);
      if (area) takeoff_.base[by_rule] = *area;
      if (!area) blanks.push_back(by_rule);
    }
    explain_blanks(form_, blanks, context_);
  }

 private:
  void measure_element() {
    if (form_ == Form::Wall || form_ == Form::Footing) {
      measure_upright();
    } else if (defines(form_, GrossArea)) {
      measure_as_sheet();
      if (form_ == Form::Roof) measure_roof(bodies_, panel_, context_, sizes_);
    } else if (defines(form_, OuterSurfaceArea)) {
      if (const std::optional<Bar> bar = fit_bar(bodies_, task_.subject, context_))
        measure_bar(*bar, !defines(form_, GrossSurfaceArea), sizes_);
    } else if (form_ == Form::Space) {
      measure_space(bodies_, context_, sizes_);
    } else if (form_ == Form::StairFlight) {
      measure_flight(bodies_, sizes_);
    } else if (form_ == Form::Railing) {
      measure_railing(bodies_, context_, sizes_);
    } else if (form_ == Form::ReinforcingElement) {
      measure_reinforcement(task_.element, bodies_, context_, sizes_);
    } else if (defines(form_, Area)) {
      measure_filling(task_.element, task_.body, bodies_.up, task_.subject, context_, sizes_);
    }
    if (!defines(form_, GrossSurfaceArea)) return;
    const Quantities& whole = task_.body.quantities;
    if (bodies_.restored) {
      sizes_[GrossSurfaceArea] = mesh::area(in_frame(context_.united(bodies_.gross)));
    } else if (whole.gross_surface_area) {
      sizes_[GrossSurfaceArea] = *whole.gross_surface_area;
    }
    if (whole.net_surface_area) sizes_[NetSurfaceArea] = *whole.net_surface_area;
  }

  void measure_upright() {
    panel_ = straight_wall(bodies_, task_.subject, context_);
    const std::optional<double> least = areas_to_beat(panel_, bodies_, task_.subject, context_).bent;
    if (least && !try_bent(bodies_.up, *least) && panel_ && !may_stand(*panel_, task_.subject))
      panel_.reset();
    count_parts_once();
    measure_wall(bodies_, panel_, form_ == Form::Wall ? fill_holes() : 0, context_, sizes_);
    if (form_ == Form::Wall) return;
    measure_footing(bodies_, task_.subject, panel_, context_, sizes_);
    panel_.reset();
  }

  void measure_as_sheet() {
    panel_ = flat_sheet(bodies_, task_.subject, context_);
    const AreasToBeat least = areas_to_beat(panel_, bodies_, task_.subject, context_);
    const auto is_bent_about = [&](const Vec3& axis) { return try_bent(axis, *least.bent); };
    if (least.bent &&
        std::ranges::none_of(axes_of_bending(in_frame(bodies_.gross), context_.work), is_bent_about)) {
      if (least.curved && try_curved(*least.curved)) return;
      if (panel_ && !may_stand(*panel_, task_.subject)) panel_.reset();
    }
    if (form_ == Form::Roof && !(panel_ && panel_->constant)) try_upper_surface();
    count_parts_once();
    if (panel_) measure_sheet(bodies_, *panel_, fill_holes(), context_, sizes_);
  }

  /// Takes the body as a panel that is bent about `axis`, if it is one of more than the `least` area. A
  /// curved one may need finer facets to be measured than its volume does.
  bool try_bent(const Vec3& axis, double least) {
    const auto panel_of = [&](const Bodies& bodies, const Context& context) {
      return bent_panel(context.united(bodies.gross), axis, context.tolerance, context.work);
    };
    Bodies bodies = bodies_;
    resolution::Cut* source = context_.cut;
    std::optional<Panel> panel = panel_of(bodies, context_);
    if (!bodies_.restored && !(panel && has_fine_facets(*panel, context_.work)) && source->is_curved()) {
      NetBody finer{.placement = task_.body.placement,
                    .features = resolution::unapplied_features(task_.element)};
      resolution::resolve_into(fine_, nullptr, finer);
      if (finer.quantities.net_volume && !finer.gross.empty()) {
        bodies = bodies_of(task_.element, finer, {});
        bodies.gross_volume = bodies_.gross_volume;
        bodies.net_volume = bodies_.net_volume;
        source = &fine_;
        panel = panel_of(bodies, {source, context_.tolerance, context_.work});
      }
    }
    if (!panel || panel->strip.is_straight() || !(panel->side_area(panel->gross, context_.work) > least))
      return false;
    // Overlapping items count twice, as they do in the volume.
    panel->gross = in_frame(bodies.gross, panel->frame);
    context_.cut = source;
    bodies_ = std::move(bodies);
    panel_ = std::move(panel);
    return true;
  }

  /// Measures the body as a curved sheet, if it is one of more than the `least` area.
  bool try_curved(double least) {
    sheet_ = curved_sheet(in_frame(context_.united(bodies_.gross)), context_.work);
    if (sheet_ && !(sheet_->area > least)) sheet_.reset();
    if (!sheet_) return false;
    panel_.reset();
    sizes_[GrossArea] = sheet_->area;
    if (sheet_->thickness) sizes_[Width] = *sheet_->thickness;
    if (bodies_.genus > 0 && !bodies_.restored) context_.notes.push_back(kHolesInGross.note());
    if (!bodies_.net_volume) return true;
    if (bodies_.net_volume == bodies_.gross_volume || bodies_.net.empty()) {
      sizes_[NetArea] = bodies_.net.empty() ? 0 : sheet_->area;
    } else if (const std::optional<CurvedSheet> net = curved_sheet(in_frame(bodies_.net), context_.work);
               net && bodies_.net.size() == 1) {
      sizes_[NetArea] = net->area;
    }
    return true;
  }

  /// A roof that is a mass, and no sheet, has the area of its top. That goes before what is seen of it.
  void try_upper_surface() {
    const std::optional<double> gross = upper_surface(bodies_.gross, bodies_, context_.work);
    if (!gross || (panel_ && agree(*gross, panel_->area_seen(context_.work)))) return;
    panel_.reset();
    sizes_[GrossArea] = *gross;
    if (bodies_.genus > 0 && !bodies_.restored) context_.notes.push_back(kHolesInGross.note());
    if (const auto net = upper_surface(bodies_.net, bodies_, context_.work)) sizes_[NetArea] = *net;
  }

  /// Where the parts of a whole overlap, they count once, unlike the items of one body.
  void count_parts_once() {
    if (!panel_ || !task_.subject.of_parts || !bodies_.overlap || bodies_.gross.size() == 1) return;
    if (!panel_->strip.is_straight()) throw GeometryError("it is bent, and its parts overlap");
    panel_->overlaps = true;
  }

  /// Puts the volume of the body's own holes back, and gives their area.
  double fill_holes() {
    if (panel_ && bodies_.gross_volume) holes_ = holes_of(bodies_, *panel_, context_);
    double area = 0;
    for (const Hole& hole : holes_) {
      area += hole.area;
      takeoff_.base[GrossVolume] = *bodies_.gross_volume += hole.volume;
    }
    bodies_.filled = !holes_.empty();
    return area;
  }

  /// Takes the sizes that the form has, and gives those that its shape leaves blank. Of a body that may lack
  /// a part, it takes only the thickness and the net ones. Other notes speak of what a doubtful body leaves
  /// blank.
  std::vector<BaseQuantity> keep_defined() {
    std::vector<BaseQuantity> blanks;
    for (const BaseQuantity quantity : standard_quantities(form_)) {
      const bool is_net = name_of(quantity).starts_with("Net") && quantity != NetCrossSectionArea;
      const bool is_known =
          is_net ? bodies_.net_volume.has_value() : bodies_.gross_volume || quantity == Width;
      const Dimension dimension = dimension_of(quantity);
      if (!is_known || dimension == Dimension::Volume || dimension == Dimension::Mass) continue;
      if (sizes_.contains(quantity)) {
        takeoff_.base[quantity] = sizes_.at(quantity);
      } else if (quantity != GrossSurfaceArea && quantity != NetSurfaceArea) {
        blanks.push_back(quantity);
      }
    }
    return blanks;
  }

  void measure_void(std::size_t feature) {
    BaseQuantities& base = takeoff_.features[feature];
    if (panel_) {
      measure_opening(bodies_, feature, *panel_, form_ == Form::Wall, context_, base);
    } else if (sheet_ || defines(form_, OuterSurfaceArea)) {
      measure_opening(bodies_, feature, context_, base);
    }
  }

  /// Nothing if an opening has no area to be judged by, or if it is unknown which of them join.
  std::optional<double> area_by_rule(double net_area, double limit) {
    std::set<std::size_t> left_out;
    std::vector<std::size_t> voids;
    for (std::size_t i = 0; i < bodies_.taken.size(); ++i) {
      if (task_.body.features[i].outcome == Outcome::Skipped) left_out.insert(i);
      if (bodies_.taken[i].empty()) continue;
      if (!takeoff_.features[i].contains(Area)) return std::nullopt;
      voids.push_back(i);
    }
    if (!panel_) {
      // The openings of a curved sheet cannot be told to join, so none of them may be small.
      const auto is_small = [&](std::size_t i) {
        return is_within_limit(takeoff_.features[i].at(Area), limit, context_.tolerance);
      };
      if (bodies_.genus > 0 || (voids.size() > 1 && std::ranges::any_of(voids, is_small)))
        return std::nullopt;
      return voids.size() == 1 && is_small(voids[0]) ? sheet_.value().area : net_area;
    }

    const std::optional<Undeducted> undeducted =
        judge_openings(bodies_, *panel_, takeoff_.features, holes_, limit, context_);
    if (!undeducted) return std::nullopt;
    double area = undeducted->hole_area;
    const std::size_t skipped = left_out.size();
    for (const std::size_t i : undeducted->features) {
      // One that the body came cut by is added. Any other is left out of the cut, since it may overlap a
      // niche.
      if (volume_of(task_.body.features[i].taken) < takeoff_.features[i].at(Volume) / 2) {
        area += panel_->side_area(in_frame(bodies_.taken[i], panel_->frame), context_.work);
      } else {
        left_out.insert(i);
      }
    }
    if (left_out.size() == skipped) return area + net_area;
    resolution::Tally without = context_.cut->body(left_out, resolution::Facets::AsTheyAre);
    const auto failed = std::ranges::find(without.features, Outcome::Failed, &FeatureResult::outcome);
    if (failed != without.features.end()) throw GeometryError(failed->reason->text, kBooleanFailed);
    return area + panel_->side_area(in_frame(without.take_parts(&resolution::Piece::net), panel_->frame),
                                    context_.work);
  }

  const Task& task_;
  Form form_;
  resolution::Cut& fine_;
  Bodies& bodies_;
  std::optional<Panel>& panel_;
  Context& context_;
  Takeoff& takeoff_;
  BaseQuantities sizes_;  ///< All that were measured, whether or not the form has them.
  std::optional<CurvedSheet> sheet_;
  std::vector<Hole> holes_;
};

}  // namespace

void measure_form(const Task& task, resolution::Cut& fine, Bodies& bodies, std::optional<Panel>& panel,
                  Context& context, Takeoff& takeoff) {
  Measuring(task, fine, bodies, panel, context, takeoff).run();
}

void measure_without_solid(const Task& task, Context& context, Takeoff& takeoff) {
  const Form form = task.subject.form;
  if (!defines(form, Area) || task.body.net.empty()) return;
  measure_filling(task.element, task.body, up_of(task.body.placement), task.subject, context, takeoff.base);
  std::vector<BaseQuantity> blanks;
  for (const BaseQuantity quantity : standard_quantities(form)) {
    if (!takeoff.base.contains(quantity)) blanks.push_back(quantity);
  }
  explain_blanks(form, blanks, context);
}

}  // namespace netbody::takeoff
