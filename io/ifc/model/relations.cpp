#include "io/ifc/model/relations.h"

#include <algorithm>
#include <bit>
#include <charconv>
#include <numeric>

#include "kernel/core/sort.h"

namespace netbody::ifc {
namespace {

/// Every instance that the text of a damaged one mentions.
std::vector<Instance> mentioned_by(const Instance& damaged) {
  std::vector<Instance> mentioned;
  const std::string_view text = damaged.text();
  for (std::size_t at = text.find('#', 1); at != std::string_view::npos; at = text.find('#', at + 1)) {
    Id id = 0;
    std::from_chars(text.data() + at + 1, text.data() + text.size(), id);
    if (const std::optional<Instance> instance = damaged.file().find(id)) mentioned.push_back(*instance);
  }
  return mentioned;
}

/// Reads the relationships of one class after another, and keeps those that are damaged.
struct LinkReader {
  const step::File& file;
  std::vector<Note>& notes;
  std::vector<Instance> damaged;

  /// Links from the `one` attribute to each object of the `other`, which may be a list.
  std::vector<Association> read(Class type, Attr one, Attr other) {
    constexpr std::size_t kMostNotes = 20;
    std::vector<Association> links;
    std::vector<Id> ids;
    for (const Instance& relationship : file.instances_of(type)) {
      try {
        ids.clear();
        const Id from = relationship[one].id();
        const Value related = relationship[other];
        if (related.kind() == step::Kind::List) {
          related.ids(ids);
        } else {
          ids.push_back(related.id());
        }
        for (const Id to : ids) links.push_back({from, to});
      } catch (const step::Error& error) {
        if (damaged.size() < kMostNotes)
          notes.push_back(
              kDamagedRelationship.saying(std::string("left out ") + error.what(), relationship.id()));
        damaged.push_back(relationship);
      }
    }
    return links;
  }
};

std::vector<Association> flipped(std::vector<Association> links) {
  for (Association& link : links) std::swap(link.from, link.to);
  return links;
}

bool is_a(const step::File& file, Id id, Class base) {
  const std::optional<Instance> instance = file.find(id);
  return instance && instance->is_a(base);
}

Relation find_type_features(const step::File& file, const Relations& relations) {
  std::vector<Association> features;
  for (const Association& link : relations.parts.all()) {
    if (is_a(file, link.from, Class::IfcTypeObject) &&
        (is_a(file, link.to, Class::IfcFeatureElementSubtraction) ||
         is_a(file, link.to, Class::IfcFeatureElementAddition) || !file.find(link.to))) {
      features.push_back(link);
    }
  }
  return Relation(std::move(features));
}

Relation find_cutters(const Relations& relations) {
  std::vector<Association> cutters(relations.voids.all().begin(), relations.voids.all().end());
  // A projection has one host. Taking no more keeps a damaged file from multiplying the links.
  const Relation hosts = relations.projections.inverse();
  for (const auto& [projection, feature] : relations.voids.all()) {
    if (const Id host = hosts.first(projection)) cutters.push_back({host, feature});
  }
  return Relation(std::move(cutters));
}

Relation find_doubts(const std::vector<Instance>& damaged, const Relations& relations) {
  const auto hands_down_features = [&](const Instance& object) {
    return !relations.cutters[object.id()].empty() || !relations.type_features[object.id()].empty();
  };
  const Relation hosts = relations.projections.inverse();
  std::vector<Association> doubts;
  for (const Instance& relationship : damaged) {
    const std::vector<Instance> objects = mentioned_by(relationship);
    const bool inherits =
        relationship.is_a(Class::IfcRelAggregates) || relationship.is_a(Class::IfcRelDefinesByType);
    const bool matters = inherits ? std::ranges::any_of(objects, hands_down_features)
                                  : relationship.is_a(Class::IfcRelVoidsElement) ||
                                        relationship.is_a(Class::IfcRelProjectsElement);
    for (const Instance& object : objects) {
      if (matters && object.is_a(Class::IfcElement) && !(inherits && hands_down_features(object))) {
        doubts.push_back({object.id(), relationship.id()});
        if (const Id host = hosts.first(object.id())) doubts.push_back({host, relationship.id()});
      }
    }
  }
  return Relation(std::move(doubts));
}

}  // namespace

Relation::Relation(std::vector<Association> links) : links_(std::move(links)) {
  if (!std::ranges::is_sorted(links_)) std::ranges::sort(links_);
  links_.erase(std::ranges::unique(links_).begin(), links_.end());
  if (links_.empty()) return;
  shift_ = std::bit_width((links_.back().from - links_.front().from) / links_.size() / 2);
  buckets_.resize(bucket_of(links_.back().from) + 2);
  for (const Association& link : links_) ++buckets_[bucket_of(link.from) + 1];
  std::partial_sum(buckets_.begin(), buckets_.end(), buckets_.begin());
}

std::span<const Association> Relation::operator[](Id from) const {
  if (links_.empty() || from < links_.front().from || from > links_.back().from) return {};
  const std::size_t bucket = bucket_of(from);
  const Association* const end = links_.data() + buckets_[bucket + 1];
  const std::span near(links_.data() + buckets_[bucket], end);
  const Association* const first =
      near.data() + count_leading(near, [&](const Association& link) { return link.from < from; });
  if (first == end || first->from != from) return {};
  if (first + 1 == end || first[1].from != from) return {first, 1};
  return {first, std::ranges::upper_bound(first, end, from, {}, &Association::from)};
}

Id Relation::first(Id from) const {
  const std::span<const Association> links = (*this)[from];
  return links.empty() ? 0 : links.front().to;
}

Relation Relation::inverse() const { return Relation(flipped(links_)); }

Relations::Relations(const step::File& file, std::vector<Note>& notes) {
  LinkReader reader{file, notes};
  voids = Relation(
      reader.read(Class::IfcRelVoidsElement, Attr::RelatingBuildingElement, Attr::RelatedOpeningElement));
  projections =
      Relation(reader.read(Class::IfcRelProjectsElement, Attr::RelatingElement, Attr::RelatedFeatureElement));
  cutters = find_cutters(*this);
  fillings = Relation(
      reader.read(Class::IfcRelFillsElement, Attr::RelatedBuildingElement, Attr::RelatingOpeningElement));
  parts = Relation(reader.read(Class::IfcRelAggregates, Attr::RelatingObject, Attr::RelatedObjects));
  wholes = parts.inverse();
  types =
      Relation(flipped(reader.read(Class::IfcRelDefinesByType, Attr::RelatingType, Attr::RelatedObjects)));
  containers = Relation(flipped(
      reader.read(Class::IfcRelContainedInSpatialStructure, Attr::RelatingStructure, Attr::RelatedElements)));
  type_features = find_type_features(file, *this);
  doubts = find_doubts(reader.damaged, *this);
  trace_lineages(file);
}

Lineage Relations::lineage(Id part) const {
  const std::span<const Association> links = wholes[part];
  return links.empty() ? Lineage{} : lineages_[links.data() - wholes.all().data()];
}

// Climbs from each part to the first whole that is already known, then hands the lineage back down, so that
// a chain of any depth takes one pass.
void Relations::trace_lineages(const step::File& file) {
  enum class State : char { New, Climbing, Known };
  const std::span<const Association> links = wholes.all();
  lineages_.resize(links.size());
  std::vector<State> states(links.size(), State::New);
  std::vector<std::size_t> climb;
  for (const Association& start : links) {
    Lineage lineage;
    for (std::span<const Association> up = wholes[start.from]; !up.empty(); up = wholes[up.front().to]) {
      const std::size_t index = up.data() - links.data();
      if (states[index] == State::Known) lineage = lineages_[index];
      if (states[index] == State::Climbing && is_a(file, links[index].from, Class::IfcElement)) {
        lineage.cycle = links[*std::min_element(std::ranges::find(climb, index), climb.end())].from;
      }
      if (states[index] != State::New) break;
      states[index] = State::Climbing;
      climb.push_back(index);
    }
    for (; !climb.empty(); climb.pop_back()) {
      lineage = lineages_[climb.back()] = inherit(file, links[climb.back()], lineage);
      states[climb.back()] = State::Known;
    }
  }
}

Lineage Relations::inherit(const step::File& file, const Association& link, Lineage above) const {
  const auto [part, whole] = link;
  if (is_a(file, whole, Class::IfcTypeObject)) return {.in_type = true};
  if (is_a(file, whole, Class::IfcBuildingStorey)) return {.place = whole};
  if (const Id container = containers.first(whole)) above.place = container;
  if (is_a(file, part, Class::IfcDoor) || is_a(file, part, Class::IfcWindow) || !fillings[part].empty()) {
    above.voided_whole = 0;
  } else if (!cutters[whole].empty() || !doubts[whole].empty() ||
             !type_features[types.first(whole)].empty()) {
    above.voided_whole = whole;
  }
  return above;
}

}  // namespace netbody::ifc
