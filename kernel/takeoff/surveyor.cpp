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

/// Facets on a full circle for a curved wall. Its chords are then within 0.01% as far apart as its arcs.
constexpr int kFineSegments = 256;

Options keeping_all(Options options) {
  options.per_feature = options.keep_operands = true;
  return options;
}

Options finely(Options options) {
  options.circle_segments = std::max(options.circle_segments, kFineSegments);
  options.fixed_segments = true;
  return options;
}

/// For booleans on meshes, which the caller's rules of measurement must not change.
Options plainly(Options options) {
  options.min_void = 0;
  options.fuse_items = false;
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
  return world.head<2>().norm() > kParallel ? world : Vec3::UnitZ();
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

class Taker {
 public:
  Taker(const Element& element, const Subject& subject, const NetBody& body, Workshop& shop, Takeoff& takeoff)
      : element_(element),
        subject_(subject),
        body_(body),
        shop_(shop),
        takeoff_(takeoff),
        base_(takeoff.base) {}

  /// `coarse` gave the body. `fine` has more facets.
  void run(const Resolver& coarse, const Resolver& fine, const TakeoffOptions& options) {
    if (body_.gross.empty() || has_note(body_, Impact::NoQuantities) || has_note(body_, Impact::NoVolumes))
      return;
    if (body_.quantities.net_volume) base_[NetVolume] = *body_.quantities.net_volume;
    const Restored restored = restore(element_, body_, up_of(body_.placement), shop_);
    bodies_ = bodies_of(element_, body_, restored);
    if (bodies_.gross_volume) base_[GrossVolume] = *bodies_.gross_volume;
    for (std::size_t i = 0; i < body_.features.size(); ++i) {
      const FeatureResult& feature = body_.features[i];
      if (!bodies_.taken[i].empty() ||
          (feature.volume && (restored.known || feature.outcome != Outcome::Missed)))
        takeoff_.features[i][Volume] = volume_of(bodies_.taken[i]);
    }
    resolver_ = &coarse;
    try {
      keep_defined(measure(fine));
      for (std::size_t i = 0; panel_ && i < bodies_.taken.size(); ++i) {
        if (!bodies_.taken[i].empty())
          measure_opening(bodies_.taken[i], *panel_, stands(), shop_, takeoff_.features[i]);
      }
      if (options.min_opening_area) apply_rule(*options.min_opening_area);
    } catch (const GeometryError& error) {
      shop_.notes.push_back(incomplete(error));
    }
    divide_materials(bodies_, subject_, panel_, shop_, takeoff_);
    weigh_materials(takeoff_);
  }

 private:
  bool stands() const { return subject_.form == Form::Wall || subject_.form == Form::Footing; }

  BaseQuantities measure(const Resolver& fine) {
    BaseQuantities sizes;
    const Form form = subject_.form;
    if (stands()) {
      panel_ = straight_wall(bodies_, subject_.axis, shop_);
      if (!panel_ || !panel_->constant) try_bent(fine);
      measure_wall(bodies_, panel_, shop_, sizes);
      if (!panel_ && form == Form::Wall) irregular("it is neither straight nor of one thickness");
    } else if (form == Form::Slab || form == Form::Plate || form == Form::Covering) {
      panel_ = flat_sheet(bodies_, form, shop_);
      panel_ ? measure_sheet(bodies_, *panel_, shop_, sizes)
             : irregular("it is not flat and of one thickness");
    }
    if (form == Form::Footing) {
      if (!panel_ || !panel_->constant) sizes.erase(Length);
      panel_.reset();
    } else if (panel_ && bodies_.gross_volume && !bodies_.restored &&
               body_.quantities.genus_before_features.value_or(0) > 0 && panel_->strip.is_straight()) {
      shop_.notes.push_back(kHolesInGross.note());
    }
    if (std::ranges::count(standard_quantities(form), CrossSectionArea) != 0) {
      measure_bar(bodies_, subject_, shop_, sizes);
      if (!sizes.contains(CrossSectionArea)) irregular("it has no one cross-section");
      if (!bodies_.restored && !body_.quantities.gross_surface_area) sizes.erase(GrossSurfaceArea);
      if (body_.quantities.net_surface_area) sizes[NetSurfaceArea] = *body_.quantities.net_surface_area;
    }
    return sizes;
  }

  /// A curved wall is measured on finer facets than its volume needs.
  void try_bent(const Resolver& fine) {
    const auto bend = [&](const Bodies& bodies) {
      std::optional<Panel> panel =
          bent_panel(shop_.united(bodies.gross), bodies.up, shop_.tolerance, shop_.work);
      // Overlapping items count twice, as they do in the volume.
      if (panel) panel->gross = in_frame(bodies.gross, panel->frame);
      return panel;
    };
    const NetBody finer = bodies_.restored ? NetBody() : fine.resolve(element_);
    Bodies bodies = bodies_;
    if (finer.quantities.net_volume && !finer.gross.empty()) {
      bodies = bodies_of(element_, finer, {});
      bodies.gross_volume = bodies_.gross_volume;
      bodies.net_volume = bodies_.net_volume;
    }
    std::optional<Panel> panel = bend(bodies);
    if (!panel || panel->strip.is_straight()) return;
    if (finer.quantities.net_volume) resolver_ = &fine;
    bodies_ = std::move(bodies);
    panel_ = std::move(panel);
  }

  void irregular(const std::string& clause) {
    shop_.notes.push_back(kIrregularShape.saying("some of its base quantities are not defined: " + clause));
  }

  /// Takes the sizes that the form has. Of a body that may lack a part, only the thickness and the net ones.
  void keep_defined(const BaseQuantities& sizes) {
    for (const BaseQuantity quantity : standard_quantities(subject_.form)) {
      if (sizes.contains(quantity) &&
          (bodies_.gross_volume || quantity == Width || name_of(quantity).starts_with("Net")))
        base_[quantity] = sizes.at(quantity);
    }
  }

  /// Cuts the element again without its small openings, since they may overlap large ones.
  void apply_rule(double limit) {
    const BaseQuantity net = subject_.form == Form::Wall ? NetSideArea : NetArea;
    if (!base_.contains(net) || !bodies_.gross_volume) return;
    Element element = element_;
    double area = 0;
    bool changed = false;
    for (std::size_t i = 0; i < element.features.size(); ++i) {
      const BaseQuantities& opening = takeoff_.features[i];
      if (bodies_.taken[i].empty()) continue;
      if (!opening.contains(Area)) return;
      // One that is at the limit but for the tolerance is not deducted.
      if (opening.at(Area) > limit + 2 * shop_.tolerance * std::sqrt(limit)) continue;
      if (volume_of(body_.features[i].taken) < opening.at(Volume) / 2) {
        area += panel_->side_area(in_frame(bodies_.taken[i], panel_->frame), shop_.work);
      } else {
        element.features[i].skip_reason = "it is small";
        changed = true;
      }
    }
    area += changed ? panel_->side_area(in_frame(trusted(resolver_->resolve(element)).net, panel_->frame),
                                        shop_.work)
                    : base_[net];
    base_[subject_.form == Form::Wall ? SideAreaByRule : AreaByRule] = area;
  }

  const Element& element_;
  const Subject& subject_;
  const NetBody& body_;
  Workshop& shop_;
  Takeoff& takeoff_;
  BaseQuantities& base_;
  Bodies bodies_;
  std::optional<Panel> panel_;
  const Resolver* resolver_ = nullptr;  ///< The one that gave `bodies_`.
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
  State(const Options& geometry, const TakeoffOptions& rules, std::function<bool()> is_cancelled)
      : options(geometry),
        takeoff(rules),
        cancelled(std::move(is_cancelled)),
        coarse(takeoff::keeping_all(options), cancelled),
        fine(takeoff::finely(takeoff::keeping_all(options)), cancelled),
        plain(takeoff::plainly(takeoff::keeping_all(options)), cancelled) {}

  Options options;
  TakeoffOptions takeoff;
  std::function<bool()> cancelled;
  Resolver coarse;
  Resolver fine;
  Resolver plain;
};

Surveyor::Surveyor(const Options& options, const TakeoffOptions& takeoff, std::function<bool()> cancelled)
    : state_(std::make_unique<State>(options, takeoff, std::move(cancelled))) {}

Surveyor::~Surveyor() = default;

Survey Surveyor::survey(const Element& element, const Subject& subject) const {
  Survey survey{state_->coarse.resolve(element), {subject.form}};
  survey.takeoff.features.resize(element.features.size());
  for (const Material& material : subject.materials) survey.takeoff.materials.push_back({material});
  takeoff::Workshop shop{state_->plain, state_->options.tolerance,
                         WorkBudget(state_->options.limits.work, &state_->cancelled)};
  try {
    const Stopwatch stopwatch(&survey.body.times.measuring);
    takeoff::Taker(element, subject, survey.body, shop, survey.takeoff)
        .run(state_->coarse, state_->fine, state_->takeoff);
  } catch (const Cancelled&) {
    return {resolution::guarded(element, [](NetBody& /*body*/) { throw Cancelled(); }),
            {.form = subject.form, .features = std::vector<BaseQuantities>(element.features.size())}};
  } catch (const std::exception& error) {
    shop.notes.push_back(takeoff::incomplete(error));
  }
  for (Note& note : shop.notes) resolution::add_note(survey.body, std::move(note));
  takeoff::drop_unwanted(state_->options, survey.body);
  return survey;
}

}  // namespace netbody
