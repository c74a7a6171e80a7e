#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <span>

#include "io/audit/rules.h"
#include "kernel/core/tolerance.h"

namespace netbody::audit {
namespace {

/// A stored value in SI units.
struct Stored {
  double value = 0;
  /// Where no unit is stated, `value` takes SI units and this takes the power of the unit of length.
  std::optional<double> other_reading;
};

struct StoredSet {
  std::string name;
  std::array<std::optional<Stored>, kQuantityKinds.size()> values;
  std::string damage;  ///< Why one of the values cannot be read.
};

Stored read_quantity(const Instance& quantity, const QuantityKind& kind, const ifc::Units& units) {
  if (!quantity.is_a(kind.type)) {
    quantity.fail(fmt::format("{} must be an {}", kind.name, schema::name_of(kind.type)));
  }
  const double value = quantity[kind.value].number();
  if (kind.type == Class::IfcQuantityCount) return {value};
  if (const Value unit = quantity[Attr::Unit]) return {value * ifc::size_of_unit(unit.instance())};
  const bool is_area = kind.type == Class::IfcQuantityArea;
  if (const std::optional<double> unit = is_area ? units.area : units.volume) return {value * *unit};
  return {value, value * std::pow(units.length, is_area ? 2 : 3)};
}

/// In other sets than the validation set, only the volumes mean the same. Exporters give the base quantities
/// many names, or none, so any set may hold them.
StoredSet read_set(const Instance& set, const ifc::Units& units) {
  StoredSet stored{set.label(Attr::Name)};
  const bool all = stored.name == kValidationSet;
  if (stored.name.empty()) stored.name = fmt::format("the unnamed set #{}", set.id());
  std::vector<Id> members;
  const auto attempt = [&](const auto& read) {
    try {
      read();
    } catch (const step::Error& error) {
      stored.damage = error.what();
    }
  };
  attempt([&] { set[Attr::Quantities].ids(members); });
  for (const Id member : members) {
    const std::optional<Instance> quantity = set.file().find(member);
    if (!quantity) continue;
    const auto kind = std::ranges::find(kQuantityKinds, quantity->label(Attr::Name), &QuantityKind::name);
    if (kind == kQuantityKinds.end() || (!all && kind->type != Class::IfcQuantityVolume)) continue;
    attempt([&] { stored.values[kind - kQuantityKinds.begin()] = read_quantity(*quantity, *kind, units); });
  }
  return stored;
}

/// The sentence for a stored value that disagrees, without its start.
std::optional<std::string> disagreement(const QuantityKind& kind, const Stored& stored, double measured,
                                        bool may_be_precut, double threshold) {
  // Putting a void back adds volume, and may change the area and the genus either way.
  if (may_be_precut && kind.gross && (kind.type != Class::IfcQuantityVolume || stored.value > measured))
    return std::nullopt;
  if (kind.type == Class::IfcQuantityCount) {
    if (stored.value == measured) return std::nullopt;
    return fmt::format("is {}, but the geometry gives {}", stored.value, measured);
  }
  double value = stored.value;
  if (stored.other_reading && std::abs(*stored.other_reading - measured) < std::abs(value - measured)) {
    value = *stored.other_reading;
  }
  // Stored values are decimals, so even a threshold of zero allows for their rounding.
  if (std::abs(value - measured) <= std::fmax(threshold, kRounding) * measured) return std::nullopt;
  const std::string_view unit = kind.type == Class::IfcQuantityArea ? "m²" : "m³";
  const std::string share =
      measured > 0 ? fmt::format(" ({:+.2f}%)", 100 * (value - measured) / measured) : "";
  return fmt::format("is {:.6g} {}{}, but the geometry gives {:.6g} {}", value, unit, share, measured, unit);
}

void compare(const Instance& element, const StoredSet& set, const Measurement& measurement, double threshold,
             std::vector<Finding>& findings) {
  if (!set.damage.empty()) {
    findings.push_back(finding(kUnreadable, element,
                               fmt::format("Not all of {} can be checked: {}.", set.name, set.damage)));
  }
  const auto measured = values_of(measurement.quantities);
  for (std::size_t i = 0; i < measured.size(); ++i) {
    const std::optional<double>& value = measured[kQuantityKinds[i].place];
    if (!set.values[i] || !value) continue;
    if (const auto text =
            disagreement(kQuantityKinds[i], *set.values[i], *value, measurement.may_be_precut, threshold)) {
      findings.push_back(finding("StoredQuantity", element,
                                 fmt::format("{} in {} {}.", kQuantityKinds[i].name, set.name, *text)));
    }
  }
}

/// Nothing if the type is too damaged to say.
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

/// A type's set as an occurrence inherits it: less the values that its own set of that name overrides.
StoredSet inherited(StoredSet set, std::span<const StoredSet* const> own) {
  for (const StoredSet* other : own) {
    for (std::size_t i = 0; i < set.values.size(); ++i) {
      if (other->name == set.name && other->values[i]) set.values[i].reset();
    }
  }
  set.name += " of its type";
  return set;
}

}  // namespace

void check_stored_quantities(const ifc::Document& document, const std::map<Id, Measurement>& measured,
                             double threshold, std::vector<Finding>& findings) {
  const step::File& file = document.file();
  std::map<Id, StoredSet> sets;
  const auto stored = [&](const Instance& set) {
    const auto [known, is_new] = sets.try_emplace(set.id());
    if (is_new) known->second = read_set(set, document.units());
    return &known->second;
  };
  std::map<Id, std::vector<const StoredSet*>> sets_of;  // By element or type.
  for (const Assignment& assignment : find_assignments(file)) {
    for (const Instance& set : assignment.sets) {
      for (const Id object : assignment.objects) sets_of[object].push_back(stored(set));
    }
  }
  std::set<Id> types;
  for (const auto& [id, measurement] : measured) {
    const std::optional<Instance> element = file.find(id);
    if (!element) continue;
    for (const StoredSet* set : sets_of[id]) compare(*element, *set, measurement, threshold, findings);
    const Id type = document.relations().types.first(id);
    if (type == 0) continue;
    if (types.insert(type).second) {
      for (const Instance& set : sets_of_type(file, type)) sets_of[type].push_back(stored(set));
    }
    for (const StoredSet* set : sets_of[type])
      compare(*element, inherited(*set, sets_of[id]), measurement, threshold, findings);
  }
}

}  // namespace netbody::audit
