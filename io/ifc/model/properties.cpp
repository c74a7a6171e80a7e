#include "io/ifc/model/properties.h"

#include <algorithm>
#include <set>

#include "io/ifc/model/property_values.h"

namespace netbody::ifc {
namespace {

/// What a list, or a single reference, names. Of a damaged list, the members before the damage.
std::vector<Id> ids_named_by(const Instance& instance, Attr attribute) {
  std::vector<Id> ids;
  try {
    const Value value = instance[attribute];
    if (value.kind() == step::Kind::Reference) return {value.id()};
    if (value) value.ids(ids);
  } catch (const step::Error&) {
    return ids;
  }
  return ids;
}

/// Gathers one object's properties. Of two with the same set and name, the first stands.
class PropertyWalk {
 public:
  PropertyWalk(const Units& units, std::string_view name)
      : units_(units), name_(name), any_set_(name.starts_with("*.")) {}

  void add_set(const Instance& set) {
    if (!pay(set, 0)) return;
    set_ = set.label(Attr::Name);
    if (name_.empty() || any_set_ || name_.starts_with(set_ + '.')) add_members(set, "");
  }

  std::vector<Property> take() { return std::move(found_); }

 private:
  void add_members(const Instance& owner, const std::string& prefix) {
    constexpr std::size_t kDeepest = 8;
    if (path_.size() > kDeepest || std::ranges::count(path_, owner.id()) > 0) return;
    path_.push_back(owner.id());
    for (const Attr members : {Attr::HasProperties, Attr::Quantities, Attr::HasQuantities}) {
      for (const Id id : ids_named_by(owner, members)) {
        const std::optional<Instance> member = owner.file().find(id);
        if (member && pay(*member, set_.size() + prefix.size())) add(*member, prefix);
      }
    }
    path_.pop_back();
  }

  void add(const Instance& member, const std::string& prefix) {
    std::string name = prefix + member.label(Attr::Name);
    if (member.is_a(Class::IfcComplexProperty) || member.is_a(Class::IfcPhysicalComplexQuantity))
      return add_members(member, name + '.');
    if (!member.is_a(Class::IfcProperty) && !member.is_a(Class::IfcPhysicalQuantity)) return;
    if (!name_.empty() && name != name_.substr(any_set_ ? 2 : set_.size() + 1)) return;
    if (seen_.emplace(set_, name).second)
      found_.push_back({set_, std::move(name), read_property_value(member, units_)});
  }

  /// For reading an instance, and for the names that go before its own.
  bool pay(const Instance& instance, std::size_t names) {
    if (bytes_left_ > 0) bytes_left_ -= std::min(instance.text().size() + names, bytes_left_);
    return bytes_left_ > 0;
  }

  const Units& units_;
  std::string_view name_;
  bool any_set_;
  std::string set_;
  std::vector<Id> path_;
  std::set<std::pair<std::string, std::string>> seen_;
  std::vector<Property> found_;
  /// Complex properties that share their members can multiply a few lines without end.
  std::size_t bytes_left_ = 4U << 20U;
};

}  // namespace

Properties::Properties(const step::File& file, const Units& units) : file_(&file), units_(units) {
  std::vector<Association> assignments, sets;
  for (const Instance& relationship : file.instances_of(Class::IfcRelDefinesByProperties)) {
    for (const Id object : ids_named_by(relationship, Attr::RelatedObjects))
      assignments.push_back({object, relationship.id()});
    for (const Id set : ids_named_by(relationship, Attr::RelatingPropertyDefinition))
      sets.push_back({relationship.id(), set});
  }
  assignments_ = Relation(std::move(assignments));
  sets_ = Relation(std::move(sets));
}

std::vector<Id> Properties::sets_of(Id object) const {
  const std::optional<Instance> instance = file_->find(object);
  if (!instance) return {};
  std::vector<Id> sets = ids_named_by(*instance, Attr::HasPropertySets);
  for (const Association& assignment : assignments_[object]) {
    for (const Association& link : sets_[assignment.to]) sets.push_back(link.to);
  }
  return sets;
}

std::vector<Property> Properties::of(Id object, Id type, std::string_view name) const {
  PropertyWalk walk(units_, name);
  for (const Id owner : {object, type}) {
    for (const Id id : sets_of(owner)) {
      if (const std::optional<Instance> set = file_->find(id)) walk.add_set(*set);
    }
  }
  return walk.take();
}

}  // namespace netbody::ifc
