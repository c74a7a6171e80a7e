#include <fmt/format.h>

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
  std::string title;                       ///< For messages.
  std::map<std::string, Instance> values;  ///< By name.
  std::string damage;                      ///< Why its members cannot be read.
};

Stored read_quantity(const Instance& quantity, const QuantityKind& kind, const ifc::Units& units) {
  const Notation& notation = kind.notation();
  if (!quantity.is_a(notation.type))
    quantity.fail(fmt::format("{} must be an {}", kind.name, schema::name_of(notation.type)));
  const double value = quantity[notation.value].number();
  if (!kind.dimension) return {value};
  if (const Value unit = quantity[Attr::Unit]) return {value * ifc::size_of_unit(unit.instance())};
  if (const std::optional<double> unit = project_unit(units, *kind.dimension)) return {value * *unit};
  return {value, value * std::pow(units.length, notation.power)};
}

StoredSet read_set(const Instance& set) {
  StoredSet stored{set.label(Attr::Name)};
  stored.title = stored.name.empty() ? fmt::format("the unnamed set #{}", set.id()) : stored.name;
  std::vector<Id> members;
  try {
    set[Attr::Quantities].ids(members);
  } catch (const step::Error& error) {
    stored.damage = error.what();
  }
  for (const Id member : members) {
    if (const std::optional<Instance> quantity = set.file().find(member))
      stored.values.insert_or_assign(quantity->label(Attr::Name), *quantity);
  }
  return stored;
}

/// What the geometry gives for one quantity.
struct Expected {
  enum class Bound { Exact, AtLeast, AtMost };
  QuantityKind kind;
  std::optional<double> value;
  Bound bound = Bound::Exact;
  std::optional<double> other;  ///< Where the standard does not say which of two sides it is.
};

void expect_base(const BaseSets::Set& base, bool voided, std::vector<Expected>& expected) {
  using enum BaseQuantity;
  const bool opening = base.name == kOpeningSet;
  const std::array sides = opening ? std::array{Width, Height} : std::array{Length, Depth};
  for (const auto& [quantity, value] : base.values) {
    std::erase_if(expected, [&](const Expected& one) { return one.kind.name == name_of(quantity); });
    Expected one{kind_of(quantity, schema::Version::Ifc4), value};
    // The standard does not say at what height a footprint is cut, so doors may be deducted.
    if (quantity == NetFootprintArea && voided) one.bound = Expected::Bound::AtMost;
    if (base.form != Form::Wall && std::ranges::count(sides, quantity) != 0 && base.values.contains(sides[1]))
      one.other = base.values.at(sides[quantity == sides[0] ? 1 : 0]);
    expected.push_back(one);
    // Files of each schema are found with the spelling of the other.
    one.kind = kind_of(quantity, schema::Version::Ifc4x3);
    if (one.kind.name != name_of(quantity)) expected.push_back(one);
  }
}

/// In other sets than the validation set and the base quantities, only the volumes mean the same. Exporters
/// give their sets many names, or none, so any may hold those.
std::vector<Expected> expected_in(const StoredSet& set, const Measurement& measurement) {
  std::vector<Expected> expected;
  const auto measured = values_of(measurement.quantities);
  for (const QuantityKind& kind : kQuantityKinds) {
    if (set.name != kValidationSet && kind.dimension != Dimension::Volume) continue;
    Expected& one = expected.emplace_back(Expected{kind, measured[kind.place]});
    if (!measurement.may_be_precut || !kind.gross) continue;
    // Putting a void back adds volume, and may change the area and the genus either way.
    one.bound = Expected::Bound::AtLeast;
    if (kind.dimension != Dimension::Volume) one.value.reset();
  }
  if (measurement.base &&
      (set.name == "BaseQuantities" || (!set.name.empty() && set.name == measurement.base->name)))
    expect_base(*measurement.base, measurement.voided, expected);
  return expected;
}

/// The sentence for a stored value that disagrees, without its start.
std::optional<std::string> disagreement(const Expected& expected, const Stored& stored, double threshold) {
  const double measured = *expected.value;
  if (!expected.kind.dimension) {
    if (stored.value == measured) return std::nullopt;
    return fmt::format("is {}, but the geometry gives {}", stored.value, measured);
  }
  if (expected.bound == Expected::Bound::AtLeast && stored.value > measured) return std::nullopt;
  double value = stored.value;
  if (stored.other_reading && std::abs(*stored.other_reading - measured) < std::abs(value - measured)) {
    value = *stored.other_reading;
  }
  // Stored values are decimals, so even a threshold of zero allows for their rounding.
  const auto is_near = [&](double right) {
    return std::abs(value - right) <= std::fmax(threshold, kRounding) * right;
  };
  if (is_near(measured) || is_near(expected.other.value_or(measured)) ||
      (expected.bound == Expected::Bound::AtMost && value < measured))
    return std::nullopt;
  const std::string_view unit = expected.kind.notation().symbol;
  const std::string share =
      measured > 0 ? fmt::format(" ({:+.2f}%)", 100 * (value - measured) / measured) : "";
  return fmt::format("is {:.6g} {}{}, but the geometry gives {:.6g} {}", value, unit, share, measured, unit);
}

void compare(const Instance& element, const StoredSet& set, const Measurement& measurement,
             const ifc::Units& units, double threshold, std::vector<Finding>& findings) {
  std::string damage = set.damage;
  std::vector<Finding> wrong;
  for (const Expected& expected : expected_in(set, measurement)) {
    const auto quantity = set.values.find(std::string(expected.kind.name));
    if (quantity == set.values.end()) continue;
    try {
      const Stored stored = read_quantity(quantity->second, expected.kind, units);
      if (const auto text = expected.value ? disagreement(expected, stored, threshold) : std::nullopt)
        wrong.push_back(finding("StoredQuantity", element,
                                fmt::format("{} in {} {}.", quantity->first, set.title, *text)));
    } catch (const step::Error& error) {
      damage = error.what();
    }
  }
  if (!damage.empty())
    findings.push_back(
        finding(kUnreadable, element, fmt::format("Not all of {} can be checked: {}.", set.title, damage)));
  findings.insert(findings.end(), wrong.begin(), wrong.end());
}

/// A type's set as an occurrence inherits it: less the values that its own set of that name overrides.
StoredSet inherited(StoredSet set, std::span<const StoredSet* const> own) {
  for (const StoredSet* other : own) {
    if (other->title == set.title)
      std::erase_if(set.values, [&](const auto& value) { return other->values.contains(value.first); });
  }
  set.title += " of its type";
  return set;
}

}  // namespace

void check_stored_quantities(const ifc::Document& document, const std::map<Id, Measurement>& measured,
                             double threshold, std::vector<Finding>& findings) {
  const step::File& file = document.file();
  std::map<Id, StoredSet> sets;
  const auto stored = [&](const Instance& set) {
    const auto [known, is_new] = sets.try_emplace(set.id());
    if (is_new) known->second = read_set(set);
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
    for (const StoredSet* set : sets_of[id])
      compare(*element, *set, measurement, document.units(), threshold, findings);
    const Id type = document.relations().types.first(id);
    if (type == 0) continue;
    if (types.insert(type).second) {
      for (const Instance& set : sets_of_type(file, type)) sets_of[type].push_back(stored(set));
    }
    for (const StoredSet* set : sets_of[type])
      compare(*element, inherited(*set, sets_of[id]), measurement, document.units(), threshold, findings);
  }
}

}  // namespace netbody::audit
