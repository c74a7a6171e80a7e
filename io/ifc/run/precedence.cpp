#include "io/ifc/run/precedence.h"

#include <algorithm>

namespace netbody::ifc {
namespace {

/// No real assembly is nested so deeply. The bound also ends a cycle of wholes.
constexpr std::size_t kMostWholes = 64;

bool is_room(const Instance& product) {
  return product.is_a(Class::IfcSpace) || product.is_a(Class::IfcExternalSpatialElement);
}

/// Clearances, zones and openings are no material either. They must not take from a room.
bool is_imaginary(const Instance& product) {
  return product.is_a(Class::IfcVirtualElement) || product.is_a(Class::IfcSpatialZone) ||
         product.is_a(Class::IfcFeatureElementSubtraction) ||
         (product.is_a(Class::IfcSpatialStructureElement) && !product.is_a(Class::IfcSite) &&
          !is_room(product));
}

}  // namespace

Precedence::Precedence(const Document& document, const std::vector<std::string>& priority)
    : document_(document) {
  std::ranges::transform(priority, std::back_inserter(classes_),
                         [](const std::string& name) { return schema::class_named(name); });
  if (classes_.empty())
    classes_ = {Class::IfcPile,   Class::IfcFooting, Class::IfcSlab,
                Class::IfcColumn, Class::IfcBeam,    Class::IfcWall};
  std::vector<Association> links;
  gather(document.file(), Class::IfcRelInterferesElements, links,
         [](const Instance& relation, std::vector<Association>& found) {
           if (relation[Attr::ImpliedOrder].boolean_or(false))
             found.push_back({relation[Attr::RelatingElement].id(), relation[Attr::RelatedElement].id()});
         });
  yielding_ = Relation(std::move(links));
}

std::vector<Id> Precedence::with_wholes(Id element) const {
  std::vector<Id> ids;
  for (Id id = element; id != 0 && ids.size() < kMostWholes; id = document_.relations().wholes.first(id))
    ids.push_back(id);
  return ids;
}

Occupant Precedence::occupant_for(const Instance& product) const {
  const int listed = static_cast<int>(classes_.size());
  const int beyond = is_imaginary(product) ? 2 : is_room(product) ? 1 : 0;
  Occupant occupant{.id = product.id(), .rank = listed + beyond, .is_space = beyond > 0};
  for (const Id id : with_wholes(product.id())) {
    const std::optional<Instance> whole = document_.file().find(id);
    if (!whole || (id != product.id() && occupant.is_space)) break;
    const auto found = std::ranges::find_if(classes_, [&](Class type) { return whole->is_a(type); });
    if (found == classes_.end()) continue;
    occupant.rank = static_cast<int>(found - classes_.begin());
    break;
  }
  return occupant;
}

// What is said of a whole holds for its parts.
std::function<bool(Id, Id)> Precedence::stated_order() const {
  if (yielding_.all().empty()) return nullptr;
  return [this](Id first, Id second) {
    const std::vector<Id> keepers = with_wholes(second);
    return std::ranges::any_of(with_wholes(first), [&](Id loser) {
      return std::ranges::any_of(keepers, [&](Id keeper) {
        return std::ranges::binary_search(yielding_[loser], Association{loser, keeper});
      });
    });
  };
}

}  // namespace netbody::ifc
