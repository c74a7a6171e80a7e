#include "io/audit/quantity_sets.h"

namespace netbody::audit {
namespace {

std::optional<Assignment> read_assignment(const Instance& relationship) {
  try {
    Assignment assignment{relationship};
    const Value definition = relationship[Attr::RelatingPropertyDefinition];
    if (definition.kind() == step::Kind::Reference) {
      assignment.definitions.push_back(definition.id());
    } else {
      definition.ids(assignment.definitions);
    }
    for (const Id id : assignment.definitions) {
      const std::optional<Instance> set = relationship.file().find(id);
      if (set && set->is_a(Class::IfcElementQuantity)) assignment.sets.push_back(*set);
    }
    if (assignment.sets.empty()) return std::nullopt;
    relationship[Attr::RelatedObjects].ids(assignment.objects);
    return assignment;
  } catch (const step::Error&) {
    return std::nullopt;
  }
}

}  // namespace

QuantityKind kind_of(BaseQuantity quantity, schema::Version version) {
  if (quantity == BaseQuantity::Count) return {name_of(quantity), std::nullopt};
  QuantityKind kind{name_of(quantity), dimension_of(quantity)};
  if (version == schema::Version::Ifc4x3 && quantity == BaseQuantity::GrossFootprintArea)
    kind.name = "GrossFootPrintArea";
  if (version == schema::Version::Ifc4x3 && quantity == BaseQuantity::NetFootprintArea)
    kind.name = "NetFootPrintArea";
  return kind;
}

std::optional<double> project_unit(const ifc::Units& units, Dimension dimension) {
  return std::array{std::optional(units.length), units.area, units.volume, units.mass}.at(
      static_cast<std::size_t>(dimension));
}

std::vector<Instance> sets_of_type(const step::File& file, Id type) {
  std::vector<Id> ids;
  try {
    const std::optional<Instance> instance = file.find(type);
    if (instance && (*instance)[Attr::HasPropertySets]) (*instance)[Attr::HasPropertySets].ids(ids);
  } catch (const step::Error&) {
    return {};
  }
  std::vector<Instance> sets;
  for (const Id id : ids) {
    const std::optional<Instance> set = file.find(id);
    if (set && set->is_a(Class::IfcElementQuantity)) sets.push_back(*set);
  }
  return sets;
}

std::vector<Assignment> find_assignments(const step::File& file) {
  std::vector<Assignment> assignments;
  for (const Instance& relationship : file.instances_of(Class::IfcRelDefinesByProperties)) {
    if (auto assignment = read_assignment(relationship)) assignments.push_back(std::move(*assignment));
  }
  return assignments;
}

}  // namespace netbody::audit
