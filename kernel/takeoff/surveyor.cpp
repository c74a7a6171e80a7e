// The steps of one takeoff: resolve, put back what the body came cut by, find its shape, measure, divide and
// weigh.
#include "kernel/core/stopwatch.h"
#include "kernel/resolve/resolver.h"
#include "kernel/takeoff/dimensions.h"
#include "kernel/takeoff/materials.h"
#include "kernel/takeoff/restore.h"

namespace netbody {
namespace takeoff {
namespace {

using enum BaseQuantity;

/// Facets on a full circle with which a curved wall's chords are within 0.01% as far apart as its arcs. A
/// wall of large radius has so many anyway. Any other is meshed again, with twice as many.
constexpr int kEnoughSegments = 128;
constexpr int kFineSegments = 2 * kEnoughSegments;

/// Whether the panel has enough facets, and its two sides parallel ones. The corners that lie on the true
/// curve make the turns a little uneven, and vary the thickness by less than a facet's sag for each metre of
/// radius.
bool has_fine_facets(const Panel& panel, WorkBudget& work) {
  constexpr double kStep = kFullTurn / kEnoughSegments;
  return panel.strip.sharpest_turn() < 1.5 * kStep &&
         panel.strip.offsets(panel.gross, work).sizes()[0] <= panel.thickness() * (1 + kStep * kStep / 8);
}

Options keeping_all(Options options) {
  options.per_feature = options.keep_operands = true;
  return options;
}

Options finely(Options options) {
  options.circle_segments = std::max(options.circle_segments, kFineSegments);
  options.fixed_segments = true;
  return options;
}

Note incomplete(const std::exception& error) {
  const Note cause = failure_note(error);
  return cause.code == kInternalError.code
             ? NoteKind{Impact::None, kInternalError.code}.saying(cause.text)
             : kTakeoffIncomplete.saying("its takeoff is incomplete: " + cause.text);
}

bool has_note(const NetBody& body, Impact impact) {
  return std::ranges::count(body.coded_notes, impact, &Note::impact) != 0;
}

/// The element's z, unless that lies level in the world.
Vec3 up_of(const Transform& placement) {
  const Vec3 world = (placement.linear().inverse() * Vec3::UnitZ()).normalized();
  return world.head<2>().norm() > cosine_of(kParallelSine) ? world : Vec3::UnitZ();
}

/// Looks through groups of one item, and at the first operand of a boolean.
void find_extrusion(const Element& element, Bodies& bodies) {
  Transform frame = Transform::Identity();
  for (const Shape* shape = element.items.size() == 1 ? element.items[0].get() : nullptr; shape != nullptr;) {
    frame = frame * shape->position;
    if (const auto* extrusion = std::get_if<Extrusion>(&shape->geometry)) {
      bodies.profile_frame = frame;
      bodies.extrusion = (frame.linear() * extrusion->offset).normalized();
    }
    const auto* group = std::get_if<Group>(&shape->geometry);
    const auto* boolean = std::get_if<Boolean>(&shape->geometry);
    shape = group != nullptr && group->items.size() == 1       ? group->items[0].get()
            : boolean != nullptr && !boolean->operands.empty() ? boolean->operands[0].get()
                                                               : nullptr;
  }
}

Bodies bodies_of(const Element& element, const NetBody& body, const Restored& restored) {
  Bodies bodies{.gross = body.gross,
                .net = body.net,
                .net_volume = body.quantities.net_volume,
                .restored = !restored.fillings.empty(),
                .up = up_of(body.placement)};
  bodies.gross.insert(bodies.gross.end(), restored.fillings.begin(), restored.fillings.end());
  // A body that is net already has no gross quantities until its openings are back.
  if (restored.known && (body.quantities.gross_volume || bodies.restored))
    bodies.gross_volume =
        body.quantities.gross_volume.value_or(volume_of(body.gross)) + volume_of(restored.fillings);
  for (std::size_t i = 0; i < body.features.size(); ++i) {
    std::vector<Part>& taken = bodies.taken.emplace_back(body.features[i].taken);
    if (bodies.restored) taken.insert(taken.end(), restored.filled[i].begin(), restored.filled[i].end());
  }
  find_extrusion(element, bodies);
  return bodies;
}

class TakeoffSteps {
 public:
  TakeoffSteps(const Element& element, const Subject& subject, const NetBody& body, Context& context,
               Takeoff& takeoff)
      : element_(element),
        subject_(subject),
        body_(body),
        context_(context),
        takeoff_(takeoff),
        base_(takeoff.base) {}

  /// `fine` is the element's cut with more facets, which nobody has asked yet.
  void run(resolution::Cut& fine, const TakeoffOptions& options) {
    if (body_.gross.empty() || has_note(body_, Impact::NoQuantities) || has_note(body_, Impact::NoVolumes))
      return;
    if (body_.quantities.net_volume) base_[NetVolume] = *body_.quantities.net_volume;
    const Restored restored = restore(element_, body_, up_of(body_.placement), context_);
    bodies_ = bodies_of(element_, body_, restored);
    if (bodies_.gross_volume) base_[GrossVolume] = *bodies_.gross_volume;
    for (std::size_t i = 0; i < body_.features.size(); ++i) {
      const FeatureResult& feature = body_.features[i];
      if (!bodies_.taken[i].empty() ||
          (feature.volume && (restored.known || feature.outcome != Outcome::Missed)))
        takeoff_.features[i][Volume] = volume_of(bodies_.taken[i]);
    }
    try {
      keep_defined(measure(fine));
      for (std::size_t i = 0; panel_ && i < bodies_.taken.size(); ++i) {
        if (!bodies_.taken[i].empty())
          measure_opening(bodies_, i, *panel_, stands(), context_, takeoff_.features[i]);
      }
      if (options.min_opening_area) apply_rule(*options.min_opening_area);
    } catch (const GeometryError& error) {
      context_.notes.push_back(incomplete(error));
    }
    divide_materials(bodies_, subject_, panel_, context_, takeoff_);
    weigh_materials(takeoff_);
  }

 private:
  bool stands() const { return subject_.form == Form::Wall || subject_.form == Form::Footing; }

  BaseQuantities measure(resolution::Cut& fine) {
    BaseQuantities sizes;
    const Form form = subject_.form;
    if (stands()) {
      panel_ = straight_wall(bodies_, subject_.axis, context_);
      if (!panel_ || !panel_->constant) try_bent(fine);
      measure_wall(bodies_, panel_, context_, sizes);
      if (!panel_ && form == Form::Wall) irregular("it is neither straight nor of one thickness");
    } else if (form == Form::Slab || form == Form::Plate || form == Form::Covering) {
      panel_ = flat_sheet(bodies_, form, context_);
      panel_ ? measure_sheet(bodies_, *panel_, context_, sizes)
             : irregular("it is not flat and of one thickness");
    }
    if (form == Form::Footing) {
      if (!panel_ || !panel_->constant) sizes.erase(Length);
      panel_.reset();
    } else if (panel_ && bodies_.gross_volume && !bodies_.restored &&
               body_.quantities.genus_before_features.value_or(0) > 0 && panel_->strip.is_straight()) {
      context_.notes.push_back(kHolesInGross.note());
    }
    if (std::ranges::count(standard_quantities(form), CrossSectionArea) != 0) {
      measure_bar(bodies_, subject_, context_, sizes);
      if (!sizes.contains(CrossSectionArea)) irregular("it has no one cross-section");
      if (!bodies_.restored && !body_.quantities.gross_surface_area) sizes.erase(GrossSurfaceArea);
      if (body_.quantities.net_surface_area) sizes[NetSurfaceArea] = *body_.quantities.net_surface_area;
    }
    return sizes;
  }

  /// A curved wall may need finer facets to be measured than its volume does.
  void try_bent(resolution::Cut& fine) {
    const auto panel_of = [&](const Bodies& bodies, const Context& context) {
      return bent_panel(context.united(bodies.gross), bodies.up, context.tolerance, context.work);
    };
    Bodies bodies = bodies_;
    resolution::Cut* source = context_.cut;
    std::optional<Panel> panel = panel_of(bodies, context_);
    if (!bodies_.restored && !(panel && has_fine_facets(*panel, context_.work)) && source->is_curved()) {
      NetBody finer{.placement = body_.placement, .features = resolution::unapplied_features(element_)};
      resolution::resolve_into(fine, nullptr, finer);
      if (finer.quantities.net_volume && !finer.gross.empty()) {
        bodies = bodies_of(element_, finer, {});
        bodies.gross_volume = bodies_.gross_volume;
        bodies.net_volume = bodies_.net_volume;
        source = &fine;
        panel = panel_of(bodies, {source, context_.tolerance, context_.work});
      }
    }
    if (!panel || panel->strip.is_straight()) return;
    // Overlapping items count twice, as they do in the volume.
    panel->gross = in_frame(bodies.gross, panel->frame);
    context_.cut = source;
    bodies_ = std::move(bodies);
    panel_ = std::move(panel);
  }

  void irregular(const std::string& clause) {
    context_.notes.push_back(
        kIrregularShape.saying("some of its base quantities are not defined: " + clause));
  }

  /// Takes the sizes that the form has. Of a body that may lack a part, only the thickness and the net ones.
  void keep_defined(const BaseQuantities& sizes) {
    for (const BaseQuantity quantity : standard_quantities(subject_.form)) {
      if (sizes.contains(quantity) &&
          (bodies_.gross_volume || quantity == Width || name_of(quantity).starts_with("Net")))
        base_[quantity] = sizes.at(quantity);
    }
  }

  /// Asks for the element without its small openings, since they may overlap large ones.
  void apply_rule(double limit) {
    const BaseQuantity net = subject_.form == Form::Wall ? NetSideArea : NetArea;
    if (!base_.contains(net) || !bodies_.gross_volume) return;
    double area = 0;
    std::set<std::size_t> left_out;
    bool changed = false;
    for (std::size_t i = 0; i < element_.features.size(); ++i) {
      if (body_.features[i].outcome == Outcome::Skipped) left_out.insert(i);
      const BaseQuantities& opening = takeoff_.features[i];
      if (bodies_.taken[i].empty()) continue;
      if (!opening.contains(Area)) return;
      // One that is at the limit but for the tolerance is not deducted.
      if (opening.at(Area) > limit + 2 * context_.tolerance * std::sqrt(limit)) continue;
      if (volume_of(body_.features[i].taken) < opening.at(Volume) / 2) {
        area += panel_->side_area(in_frame(bodies_.taken[i], panel_->frame), context_.work);
      } else {
        left_out.insert(i);
        changed = true;
      }
    }
    if (changed) {
      const resolution::Tally without = context_.cut->body(left_out, resolution::Facets::AsTheyAre);
      const auto failed = std::ranges::find(without.features, Outcome::Failed, &FeatureResult::outcome);
      if (failed != without.features.end()) throw GeometryError(failed->reason->text, kBooleanFailed);
      area +=
          panel_->side_area(in_frame(without.parts(&resolution::Piece::net), panel_->frame), context_.work);
    } else {
      area += base_[net];
    }
    base_[subject_.form == Form::Wall ? SideAreaByRule : AreaByRule] = area;
  }

  const Element& element_;
  const Subject& subject_;
  const NetBody& body_;
  Context& context_;
  Takeoff& takeoff_;
  BaseQuantities& base_;
  Bodies bodies_;
  std::optional<Panel> panel_;
};

/// Leaves the body as a Resolver with these options would give it.
void drop_unwanted(const Options& options, NetBody& body) {
  if (!options.keep_operands) body.gross.clear();
  for (FeatureResult& feature : body.features) {
    if (!options.keep_operands) feature.parts.clear();
    if (!options.per_feature) feature.volume.reset();
    if (!options.keep_operands || !options.per_feature) feature.taken.clear();
  }
}

}  // namespace
}  // namespace takeoff

struct Surveyor::State {
  Options options;  ///< As the caller gave them.
  Options coarse;
  Options fine;
  TakeoffOptions takeoff;
  std::function<bool()> cancelled;
  resolution::Caches cache;
};

Surveyor::Surveyor(const Options& options, const TakeoffOptions& takeoff, std::function<bool()> cancelled)
    : state_(new State{options, takeoff::keeping_all(options), takeoff::finely(takeoff::keeping_all(options)),
                       takeoff, std::move(cancelled)}) {}

Surveyor::~Surveyor() = default;

Survey Surveyor::survey(const Element& element, const Subject& subject) const {
  Takeoff blank{.form = subject.form, .features = std::vector<BaseQuantities>(element.features.size())};
  for (const Material& material : subject.materials) blank.materials.push_back({material});
  std::optional<Takeoff> taken;
  NetBody resolved = resolution::guarded(element, [&](NetBody& body) {
    // One budget pays for the body first, so a takeoff that runs out of it leaves the body as it is.
    WorkBudget work(state_->options.limits.work, &state_->cancelled);
    StageTimes times;
    resolution::Cut cut(resolution::job_for(element, state_->coarse, work), work, times);
    resolution::Cut fine(resolution::job_for(element, state_->fine, work), work, times);
    resolution::resolve_into(cut, &state_->cache, body);
    body.times = times;

    const Stopwatch stopwatch(&body.times.measuring);
    takeoff::Context context{&cut, state_->options.tolerance, work};
    Takeoff result = blank;
    try {
      takeoff::TakeoffSteps(element, subject, body, context, result).run(fine, state_->takeoff);
    } catch (const Cancelled&) {
      throw;
    } catch (const std::exception& error) {
      context.notes.push_back(takeoff::incomplete(error));
    }
    for (Note& note : context.notes) resolution::add_note(body, std::move(note));
    taken = std::move(result);
  });
  takeoff::drop_unwanted(state_->options, resolved);
  return {std::move(resolved), taken ? *std::move(taken) : std::move(blank)};
}

}  // namespace netbody
