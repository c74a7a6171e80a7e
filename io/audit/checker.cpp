#include <netbody/audit.h>

#include <algorithm>

#include "io/audit/rules.h"

namespace netbody {

Checker::Checker(Model model, double threshold) : model_(std::move(model)), threshold_(threshold) {}

void Checker::add(const Record& record) {
  Measured measured{record.id, record.body.status, record.body.quantities};
  // What is stored on such a whole takes in its parts.
  if (std::ranges::count(record.body.coded_notes, ifc::kProjectionsOnly.code, &Note::code) != 0)
    measured.quantities = {};
  else
    base_sets_.add(record);
  for (const FeatureResult& feature : record.body.features) {
    if (feature.kind == FeatureKind::Void) measured.voids.emplace_back(feature.id, feature.outcome);
  }
  measured_.push_back(std::move(measured));
}

std::vector<Finding> Checker::findings() const {
  std::map<Id, audit::Cuts> cuts;
  std::map<Id, audit::Measurement> quantities;
  for (const Measured& measured : measured_) {
    cuts[measured.id] = {measured.status == Status::Empty, measured.voids};
    quantities[measured.id] = {measured.quantities,
                               std::ranges::any_of(measured.voids,
                                                   [](const auto& each) {
                                                     return each.second == Outcome::Skipped ||
                                                            each.second == Outcome::Missed;
                                                   }),
                               !measured.voids.empty()};
  }
  for (auto& [id, set] : base_sets_.all(model_.document())) quantities[id].base = std::move(set);
  std::vector<Finding> findings;
  audit::check_features(model_.document(), findings);
  audit::check_linear_placements(model_.document(), findings);
  audit::check_cuts(model_.document(), cuts, findings);
  audit::check_stored_quantities(model_.document(), quantities, threshold_, findings);
  std::ranges::stable_sort(findings, {}, &Finding::id);
  return findings;
}

}  // namespace netbody
