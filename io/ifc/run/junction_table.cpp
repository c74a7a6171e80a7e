#include "io/ifc/run/junction_table.h"

#include <netbody/threads.h>

#include <cmath>

#include "io/ifc/run/precedence.h"
#include "io/ifc/run/run.h"
#include "io/ifc/run/selection.h"

namespace netbody::ifc {
namespace {

/// Of the work, in a usual building.
constexpr double kShareOfResolving = 0.25;

/// Only what decides the net bodies, and the styles of those that are shown.
ModelOptions for_net_bodies(const ModelOptions& options, bool shown) {
  ModelOptions lean{options.geometry, options.tolerance,        options.selection,
                    options.threads,  options.details && shown, options.cancelled};
  lean.geometry.per_feature = lean.geometry.keep_operands = lean.geometry.face_features = false;
  lean.geometry.for_drawing &= shown;
  return lean;
}

}  // namespace

JunctionTable::JunctionTable(const Document& document, const ModelOptions& options, const Options& geometry)
    : selection_(options.selection),
      priority_(options.junctions.value().priority),
      own_bodies_(options.junctions.value().own_bodies) {
  const std::function<void(double)>& progress = options.junctions.value().progress;
  const Precedence precedence(document, priority_);
  const std::vector<Instance> products = *select(document.file(), selection_);
  std::vector<Occupant> occupants;
  occupants.reserve(products.size());
  const auto keep = [&](Record&& record, const Progress& so_far) {
    NetBody& body = occupants.emplace_back(precedence.occupant_for(products[so_far.done - 1])).body;
    body.quantities = record.body.quantities;
    body.placement = record.body.placement;
    body.net = std::move(record.body.net);
    // An element that has no usable placement lies nowhere, and not at the origin.
    if (!record.origin) occupants.pop_back();
    if (progress)
      progress(kShareOfResolving * static_cast<double>(so_far.done) / static_cast<double>(so_far.total));
    return true;
  };
  const ModelOptions lean = for_net_bodies(options, own_bodies_);
  Run(document, lean).stream(products, keep);

  JunctionSettings settings{geometry, own_bodies_, precedence.stated_order(), on_threads(options.threads)};
  if (progress) settings.progress = [&](double share) { progress(std::lerp(kShareOfResolving, 1.0, share)); };
  settings.cancelled = options.cancelled;
  Result<std::vector<std::optional<Junctions>>> found = junctions_of(occupants, settings);
  for (const Occupant& occupant : occupants) {
    ids_.push_back(occupant.id);
    if (found) continue;
    const Junctions blank{.notes = {kJunctionFailed.saying("no junction was found: " + found.error())}};
    junctions_.emplace_back(blank);
  }
  if (found) junctions_ = *std::move(found);
}

bool JunctionTable::holds_for(const ModelOptions& options) const {
  return options.junctions && options.selection == selection_ && options.junctions->priority == priority_ &&
         options.junctions->own_bodies == own_bodies_;
}

void JunctionTable::add_to(Record& record) const {
  const auto place = std::ranges::lower_bound(ids_, record.id);
  if (place == ids_.end() || *place != record.id) return;
  record.junctions = junctions_[place - ids_.begin()];
  if (!record.junctions) return;
  for (const Note& note : record.junctions->notes) {
    record.body.notes.push_back(note.text);
    record.body.coded_notes.push_back(note);
  }
  if (own_bodies_ && record.junctions->own_volume) record.body.net = record.junctions->own;
}

}  // namespace netbody::ifc
