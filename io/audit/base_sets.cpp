#include <netbody/audit.h>

#include "io/audit/quantity_sets.h"
#include "io/ifc/model/document.h"

namespace netbody::audit {

void BaseSets::add(const Record& record) {
  if (!record.takeoff) return;
  const Takeoff& takeoff = *record.takeoff;
  // The standard has sets only for the subtypes of IfcFlowSegment.
  const bool has_set = takeoff.form != Form::Other && record.ifc_class != "IfcFlowSegment";
  elements_[record.id] = {has_set ? "Qto_" + std::string(name_of(takeoff.form)) + "BaseQuantities" : "",
                          takeoff.form, takeoff.base};
  std::map<Id, Set> own;
  for (std::size_t i = 0; i < takeoff.features.size(); ++i) {
    if (!record.features.at(i).ifc_class.starts_with("IfcOpening")) continue;
    const auto [set, is_new] = own.try_emplace(
        record.body.features[i].id, Set{std::string(kOpeningSet), takeoff.form, takeoff.features[i]});
    if (!is_new) set->second.values.clear();
  }
  for (auto& [opening, set] : own) openings_[opening][record.id] = std::move(set);
}

std::map<Id, BaseSets::Set> BaseSets::all(const ifc::Document& document) const {
  if (openings_.empty()) return elements_;
  const ifc::Relation hosts_of = document.relations().voids.inverse();
  std::map<Id, Set> sets = elements_;
  for (const auto& [opening, hosts] : openings_) {
    // One that belongs to a type takes something else from each occurrence.
    const Id owner = hosts_of.first(opening);
    if (owner == 0 || document.relations().lineage(owner).in_type) continue;
    Set& set = sets[opening] = hosts.begin()->second;
    if (hosts.size() == 1) continue;
    set.values = {{BaseQuantity::Volume, 0}};
    for (const auto& [host, share] : hosts) {
      if (!share.values.contains(BaseQuantity::Volume)) {
        set.values.clear();
        break;
      }
      set.values[BaseQuantity::Volume] += share.values.at(BaseQuantity::Volume);
    }
  }
  return sets;
}

}  // namespace netbody::audit
