#include "io/ifc/model/document.h"

#include <algorithm>
#include <set>

#include "io/ifc/model/map_conversion.h"
#include "kernel/core/sort.h"

namespace netbody::ifc {
namespace {

/// What stands in a storey or has voids is most likely an element, and must not go missing without a word.
void note_unknown_elements(const step::File& file, const Relations& relations, std::vector<Note>& notes) {
  std::set<std::string_view> classes;
  for (const Relation* relation : {&relations.containers, &relations.voids, &relations.wholes}) {
    for (const Association& link : relation->all()) {
      const std::optional<Instance> object = file.find(link.from);
      if (object && object->type() == Class::Unknown) classes.insert(object->class_name());
    }
  }
  if (classes.empty()) return;
  std::string note = "objects of unknown classes have no rows:";
  for (const std::string_view name : classes) note.append(" ").append(name);
  notes.push_back(kUnknownClasses.saying(std::move(note)));
}

}  // namespace

Document::Document(std::unique_ptr<const step::File> file)
    : file_(std::move(file)),
      units_(read_units(*file_, info_.coded_notes)),
      relations_(*file_, info_.coded_notes) {
  info_.schema = file_->schema_name();
  info_.length_unit = units_.length;
  info_.tolerance = read_tolerance(*file_, units_);
  info_.bytes = file_->text().size();
  info_.instances = file_->size();
  for (const std::string& damage : file_->damage()) info_.coded_notes.push_back(kDamagedFile.saying(damage));
  if (info_.schema.find("RC") != std::string::npos) info_.coded_notes.push_back(kReleaseCandidate.note());
  note_unknown_elements(*file_, relations_, info_.coded_notes);
  info_.map_conversion = read_map_conversion(*file_, units_, info_.coded_notes);
  for (const Note& note : info_.coded_notes) info_.notes.push_back(note.text);
}

const Materials& Document::materials() const {
  std::call_once(materials_once_, [this] { materials_.emplace(*file_, units_); });
  return *materials_;
}

const Properties& Document::properties() const {
  std::call_once(properties_once_, [this] { properties_.emplace(*file_, units_); });
  return *properties_;
}

const Classifications& Document::classifications() const {
  std::call_once(classifications_once_, [this] { classifications_.emplace(*file_); });
  return *classifications_;
}

const Appearance& Document::appearance() const {
  std::call_once(appearance_once_, [&] { appearance_.emplace(*file_); });
  return *appearance_;
}

Id Document::host_of(Id feature) const {
  for (const Relation* relation : {&relations_.voids, &relations_.projections}) {
    const auto found = std::ranges::find(relation->all(), feature, &Association::to);
    if (found != relation->all().end()) return found->from;
  }
  return 0;
}

Id Document::guide_curve(const std::string& tag) const {
  std::call_once(guides_once_, [&] {
    for (const Instance& curve : file_->instances_of(Class::IfcOffsetCurveByDistances))
      guides_.emplace(curve.label(Attr::Tag), curve.id());
    guides_.erase("");
  });
  const auto found = guides_.find(tag);
  return found == guides_.end() ? 0 : found->second;
}

std::optional<Id> Document::product_named(std::string_view global_id) const {
  std::call_once(global_ids_once_, [&] {
    for (const Instance& product : file_->instances_of(Class::IfcProduct)) {
      global_ids_.emplace_back(product.label(Attr::GlobalId), product.id());
    }
    compact_sort(global_ids_);
  });
  const auto found = std::ranges::lower_bound(global_ids_, std::pair(std::string(global_id), Id{0}));
  if (found == global_ids_.end() || found->first != global_id) return std::nullopt;
  return found->second;
}

}  // namespace netbody::ifc
