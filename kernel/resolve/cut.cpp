// The one loop. questions.cpp has the passes that it runs.
#include "kernel/resolve/cut.h"

#include "kernel/mesh/box_tree.h"
#include "kernel/resolve/refinement.h"

namespace netbody::resolution {

// It ends because each kind of amendment is bounded: see FacetTable, ItemCut::amend() and Refiner.
Tally Cut::settle(const std::function<Tally()>& pass, Facets facets) {
  Refiner refiner(job_.options, facets == Facets::AsNeeded);
  Amendments counts;
  std::unique_ptr<Stage> coarser;  // The last one that gave a tally, in case finer facets do worse.
  for (;;) {
    // Plan. Before anything is cut, curved faces that belong together must share their corners, and the
    // loops of a face must keep apart.
    if (!stage_->operands && !stage_->refusal) mesh();
    if (stage_->operands && !stage_->operands->facets_agree) {
      stage_->operands.reset();
      ++(stage_->table.refine_crossed() ? counts.finer_facets : counts.shared_facets);
      continue;
    }
    if (stage_->refusal && !coarser) throw GeometryError(*stage_->refusal);

    // Cut, and inspect each item. One that was declined or left too thin is amended, and the others keep
    // their results.
    std::optional<Tally> tally = stage_->refusal ? std::nullopt : std::optional(pass());
    if (amend_cuts(counts)) continue;

    // Inspect the whole, since the bounds hold for the sums over the items.
    if (!tally || !refiner.accept(*std::move(tally))) {
      stage_ = std::move(coarser);
      break;
    }
    std::optional<FacetTable> finer = refiner.finer_than(stage_->table);
    if (!finer) break;
    coarser = std::exchange(stage_, std::make_unique<Stage>(Stage{*std::move(finer)}));
    ++counts.finer_facets;
  }
  Tally tally = std::move(refiner).conclude();
  tally.amendments = counts;
  return tally;
}

void Cut::mesh() {
  const StageTimer timer(job_.options, times_.meshing);
  try {
    stage_->operands = mesh_operands(job_, stage_->table, breps_, work_);
  } catch (const GeometryError& error) {
    stage_->refusal = error;
    return;
  }
  const Operands& operands = *stage_->operands;
  if (!operands.facets_agree || (operands.voids.empty() && operands.projections.empty())) return;

  // A void meets an item if it comes near that or one of its projections.
  std::vector<Meeting>& meetings = stage_->meetings;
  meetings.resize(operands.host.size());
  std::vector<Box> items, voids;
  items.reserve(operands.host.size());
  voids.reserve(operands.voids.size());
  for (const Item& item : operands.host) items.push_back(item.csg.box);
  for (const Tool& tool : operands.voids) voids.push_back(tool.csg.box);
  for (const Tool& projection : operands.projections) {
    items[projection.base].extend(projection.csg.box);
    meetings[projection.base].projections.push_back(&projection);
  }
  for (const auto& [item, index] : mesh::box_pairs(items, voids)) {
    const Tool& tool = operands.voids[index];
    if (operands.applies(job_.element.features[tool.feature], operands.host[item]))
      meetings[item].voids.push_back(&tool);
  }
}

bool Cut::amend_cuts(Amendments& counts) {
  bool amended = false;
  for (boolean::ItemCut& cut : stage_->cuts) amended |= cut.amend(counts);
  return amended;
}

const Operands& Cut::operands() {
  if (!stage_->operands) settle([] { return Tally(); }, Facets::AsTheyAre);
  return *stage_->operands;
}

bool Cut::is_curved() {
  const auto any_curved = [](const auto& owners) {
    return std::ranges::any_of(owners, [](const auto& one) { return one.csg.is_curved(); });
  };
  return any_curved(operands().host) || any_curved(operands().projections) || any_curved(operands().voids);
}

boolean::ItemCut& Cut::add(boolean::Csg host, std::vector<boolean::Csg> cutters) {
  return stage_->cuts.emplace_back(std::move(host), std::vector<boolean::Csg>(), std::move(cutters),
                                   job_.options, work_, times_);
}

void Cut::ask(boolean::ItemCut& cut, const std::vector<bool>& applied,
              const std::function<void()>& question) {
  const auto pass = [&] {
    if (cut.result(applied) != nullptr) cut.ask([&] { return question(), true; });
    return Tally();
  };
  settle(pass, Facets::AsTheyAre);
}

}  // namespace netbody::resolution
