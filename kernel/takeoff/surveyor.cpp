// The steps of one takeoff: resolve, put back what the body came cut by, measure, divide and weigh.
#include "kernel/core/stage_timer.h"
#include "kernel/resolve/resolver.h"
#include "kernel/takeoff/materials.h"
#include "kernel/takeoff/measuring.h"

namespace netbody {
namespace takeoff {
namespace {

using enum BaseQuantity;

Options keeping_all(Options options) {
  options.per_feature = options.keep_operands = true;
  return options;
}

Options finely(Options options) {
  options.circle_segments = std::max(options.circle_segments, 2 * kEnoughSegments);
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

void add_volumes(const NetBody& body, const Bodies& bodies, const Restored& restored, Takeoff& takeoff) {
  if (bodies.net_volume) takeoff.base[NetVolume] = *bodies.net_volume;
  if (bodies.gross_volume) takeoff.base[GrossVolume] = *bodies.gross_volume;
  for (std::size_t i = 0; i < body.features.size(); ++i) {
    const FeatureResult& feature = body.features[i];
    if (!bodies.taken[i].empty() ||
        (feature.volume && (restored.known || feature.outcome != Outcome::Missed)))
      takeoff.features[i][Volume] = volume_of(bodies.taken[i]);
  }
}

/// `fine` is the element's cut with more facets, which nobody has asked yet.
void take_off(const Task& task, resolution::Cut& fine, Context& context, Takeoff& takeoff) {
  const NetBody& body = task.body;
  if (body.gross.empty() || has_note(body, Impact::NoQuantities) || has_note(body, Impact::NoVolumes))
    return measure_without_solid(task, context, takeoff);
  const Restored restored = restore(task.element, body, up_of(body.placement), context);
  Bodies bodies = bodies_of(task.element, body, restored);
  add_volumes(body, bodies, restored, takeoff);
  std::optional<Panel> panel;
  try {
    measure_form(task, fine, bodies, panel, context, takeoff);
  } catch (const GeometryError& error) {
    context.notes.push_back(incomplete(error));
  }
  if (task.subject.of_parts) return;
  divide_materials(task.element, bodies, task.subject, panel, context, takeoff);
  weigh_materials(task.subject, takeoff);
}

/// The parts have the volumes and the meshes, and nothing may count twice.
void leave_to_parts(Survey& survey, std::span<const Note> own_notes) {
  const auto is_volume = [](const auto& value) { return dimension_of(value.first) == Dimension::Volume; };
  std::erase_if(survey.takeoff.base, is_volume);
  survey.takeoff.features.clear();
  survey.takeoff.materials.clear();
  survey.takeoff.of_parts = true;
  // What is wrong with a part is said in its own row.
  const NetBody parts =
      std::exchange(survey.body, {.status = Status::Ok, .placement = survey.body.placement});
  survey.body.times = parts.times;
  if (!parts.quantities.net_volume)
    resolution::add_note(survey.body, kTakeoffIncomplete.saying(
                                          "its takeoff is incomplete: not all its parts are sound solids"));
  for (const Note& note : own_notes) resolution::add_note(survey.body, note);
  resolution::add_note(survey.body, kMeasuredFromParts.note());
}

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
  std::vector<Note> own_notes;
  NetBody resolved = resolution::guarded(element, [&](NetBody& body) {
    // One budget pays for the body first, so a takeoff that runs out of it leaves the body as it is.
    WorkBudget work(state_->options.limits.work, &state_->cancelled);
    StageTimes times;
    resolution::Cut cut(resolution::job_for(element, state_->coarse, &state_->cache.breps, work), work,
                        times);
    resolution::Cut fine(resolution::job_for(element, state_->fine, nullptr, work), work, times);
    resolution::resolve_into(cut, &state_->cache, body);
    body.times = times;

    const StageTimer timer(state_->options, body.times.measuring);
    takeoff::Context context{&cut, state_->options.tolerance, work};
    Takeoff result = blank;
    try {
      takeoff::take_off({element, subject, body, state_->takeoff}, fine, context, result);
    } catch (const Cancelled&) {
      throw;
    } catch (const std::exception& error) {
      context.notes.push_back(takeoff::incomplete(error));
    }
    own_notes = std::move(context.notes);
    for (const Note& note : own_notes) resolution::add_note(body, note);
    taken = std::move(result);
  });
  takeoff::drop_unwanted(state_->options, resolved);
  Survey survey{std::move(resolved), taken ? *std::move(taken) : std::move(blank)};
  if (subject.of_parts) takeoff::leave_to_parts(survey, own_notes);
  return survey;
}

}  // namespace netbody
