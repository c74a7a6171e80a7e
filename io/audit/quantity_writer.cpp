#include <fmt/format.h>
#include <netbody/audit.h>

#include <algorithm>
#include <boost/uuid/name_generator_sha1.hpp>
#include <cmath>
#include <ostream>

#include "io/audit/quantity_sets.h"
#include "io/audit/revision.h"
#include "io/ifc/model/document.h"

namespace netbody {
namespace audit {
namespace {

/// The Description of the base quantities that netbody writes, by which a later run knows them.
constexpr std::string_view kOwnSet = "Measured by netbody";

/// By object and by the name of the set.
using Sets = std::map<std::pair<Id, std::string>, std::vector<std::pair<QuantityKind, double>>>;

/// Gives name-based UUIDs in IFC's 22 digits, so that an element's set keeps its GlobalId from run to run.
class GlobalIds {
 public:
  std::string make(const Instance& origin, std::string_view set, std::string_view role) {
    std::string name = fmt::format("netbody/{}/{}/{}", set, role, origin.label(Attr::GlobalId));
    // Real files repeat GlobalIds.
    if (!used_.insert(name).second) name += fmt::format("/{}", origin.id());
    const boost::uuids::uuid uuid = boost::uuids::name_generator_sha1(boost::uuids::ns::url())(name);

    constexpr std::string_view kDigits = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";
    std::string digits;
    unsigned bits = 0;
    unsigned count = 4;  // 22 digits hold four bits more than a UUID.
    for (const std::uint8_t byte : uuid) {
      bits = bits << 8U | byte;
      for (count += 8; count >= 6; count -= 6) digits += kDigits[(bits >> (count - 6)) & 63U];
    }
    return digits;
  }

 private:
  std::set<std::string> used_;
};

/// Twelve digits hide the rounding of the last bits. STEP wants a point in every real.
std::string real(double value) {
  std::string text = fmt::format("{:.12G}", value);
  if (text.find('.') == std::string::npos) text.insert(std::min(text.find('E'), text.size()), 1, '.');
  return text;
}

/// An old set that some objects must keep, though it leaves the relationship that gave it to them.
struct Remainder {
  Instance set;
  Instance relationship;
  std::vector<Id> objects;
};

/// Drops the base quantities that an element has from another program, itself or through its type.
void yield_to_exporter(const ifc::Document& document, std::span<const Assignment> assignments, Sets& sets) {
  const auto yield = [&](Id object, const Instance& set) {
    if (set.label(Attr::Name) != kValidationSet && set.label(Attr::Description) != kOwnSet)
      sets.erase({object, set.label(Attr::Name)});
  };
  for (const Assignment& assignment : assignments) {
    for (const Instance& set : assignment.sets) {
      for (const Id object : assignment.objects) yield(object, set);
    }
  }
  for (const ifc::Association& link : document.relations().types.all()) {
    for (const Instance& set : sets_of_type(document.file(), link.to)) yield(link.from, set);
  }
}

void remove_with_members(const Instance& set, Revision& revision) {
  revision.remove_if_unused(set.id());
  std::vector<Id> members;
  set.references(members);
  for (const Id id : members) {
    const std::optional<Instance> member = set.file().find(id);
    if (member && member->is_a(Class::IfcPhysicalQuantity)) revision.remove_if_unused(id);
  }
}

/// Takes from each object its old sets that have the name of a new one.
std::vector<Remainder> detach_old_sets(std::span<const Assignment> assignments, const Sets& sets,
                                       Revision& revision) {
  std::vector<Remainder> remainders;
  std::set<Id> seen;
  for (const auto& [relationship, objects, definitions, old_sets] : assignments) {
    std::vector<Remainder> left;
    std::vector<Id> others = definitions;
    for (const Instance& set : old_sets) {
      const std::string name = set.label(Attr::Name);
      std::vector<Id> keepers = objects;
      if (std::erase_if(keepers, [&](Id id) { return sets.contains({id, name}); }) == 0) continue;
      if (seen.insert(set.id()).second) remove_with_members(set, revision);
      if (std::erase(others, set.id()) != 0 && !keepers.empty())
        left.push_back({set, relationship, std::move(keepers)});
    }
    if (others.size() == definitions.size()) continue;
    if (definitions.size() == 1 && !left.empty()) {
      revision.replace(relationship, relationship[Attr::RelatedObjects], "", left[0].objects);
      continue;
    }
    if (others.empty()) {
      revision.remove_if_unused(relationship.id());
    } else {
      revision.replace(relationship, relationship[Attr::RelatingPropertyDefinition],
                       "IFCPROPERTYSETDEFINITIONSET", others);
    }
    for (const Remainder& remainder : left) {
      revision.keep(remainder.set.id());
      for (const Id object : remainder.objects) revision.keep(object);
      remainders.push_back(remainder);
    }
  }
  return remainders;
}

/// Adds the new instances. What the sets share comes first and is found again by a later run, which
/// therefore numbers the sets alike.
class SetWriter {
 public:
  SetWriter(const ifc::Document& document, bool with_weights, Revision& revision)
      : file_(document.file()),
        version_(file_.schema().version()),
        revision_(revision),
        history_(version_ == schema::Version::Ifc2x3 ? fmt::format("#{}", owner_history()) : "$"),
        units_{Unit{document.units().length}, unit(document.units().area, ".AREAUNIT.,$,.SQUARE_METRE."),
               unit(document.units().volume, ".VOLUMEUNIT.,$,.CUBIC_METRE."),
               with_weights ? unit(document.units().mass, ".MASSUNIT.,.KILO.,.GRAM.") : Unit{}} {}

  void relate(const Instance& origin, const std::vector<Id>& objects, std::string_view name, Id set) {
    revision_.add(fmt::format("IFCRELDEFINESBYPROPERTIES('{}',{},$,$,{},#{})",
                              global_ids_.make(origin, name, "relationship"), history_,
                              reference_list(objects), set));
  }

  void add_set(const Instance& element, std::string_view name, const Sets::mapped_type& values) {
    std::vector<Id> members;
    for (const auto& [kind, value] : values) members.push_back(revision_.add(quantity(kind, value)));
    const Id set = revision_.add(fmt::format("IFCELEMENTQUANTITY('{}',{},'{}',{},'BaseQuantities',{})",
                                             global_ids_.make(element, name, "set"), history_, name,
                                             name == kValidationSet ? "$" : fmt::format("'{}'", kOwnSet),
                                             reference_list(members)));
    relate(element, {element.id()}, name, set);
  }

 private:
  struct Unit {
    double size = 1;
    std::string reference = "$";  ///< $ for the project's own.
  };

  /// Where the project states no such unit, each quantity names the SI unit itself.
  Unit unit(std::optional<double> stated, std::string_view si_unit) {
    if (stated) return {*stated};
    const std::string text = fmt::format("IFCSIUNIT(*,{})", si_unit);
    for (const Instance& existing : file_.instances_of(Class::IfcSIUnit)) {
      if (existing.text().ends_with(text + ';')) return {1, fmt::format("#{}", existing.id())};
    }
    return {1, fmt::format("#{}", revision_.add(text))};
  }

  /// IFC2X3 demands one, and has no way to say that the user and the date are unknown.
  Id owner_history() {
    const std::vector<Instance> histories = file_.instances_of(Class::IfcOwnerHistory);
    if (!histories.empty()) return histories.front().id();
    const Id person = revision_.add("IFCPERSON($,'Unknown',$,$,$,$,$,$)");
    const Id organization = revision_.add("IFCORGANIZATION($,'netbody',$,$,$)");
    const Id user = revision_.add(fmt::format("IFCPERSONANDORGANIZATION(#{},#{},$)", person, organization));
    const Id program =
        revision_.add(fmt::format("IFCAPPLICATION(#{},'{}','netbody','netbody')", organization, version()));
    return revision_.add(fmt::format("IFCOWNERHISTORY(#{},#{},$,.NOCHANGE.,$,$,$,0)", user, program));
  }

  std::string quantity(const QuantityKind& kind, double value) const {
    const std::string_view formula = version_ == schema::Version::Ifc2x3 ? "" : ",$";
    if (!kind.dimension) {
      // IFC4X3 made IfcCountMeasure an integer. Before, it was a NUMBER, which is written as a real.
      const std::string count =
          version_ == schema::Version::Ifc4x3 ? fmt::format("{:.0f}", value) : real(value);
      return fmt::format("IFCQUANTITYCOUNT('{}',$,$,{}{})", kind.name, count, formula);
    }
    constexpr std::array kKeywords{"LENGTH", "AREA", "VOLUME", "WEIGHT"};
    const auto dimension = static_cast<std::size_t>(*kind.dimension);
    const Unit& in = units_.at(dimension);
    if (!std::isfinite(value / in.size)) throw step::Error("a quantity is too large for the project's units");
    return fmt::format("IFCQUANTITY{}('{}',$,{},{}{})", kKeywords.at(dimension), kind.name, in.reference,
                       real(value / in.size), formula);
  }

  const step::File& file_;
  schema::Version version_;
  Revision& revision_;
  std::string history_;
  std::array<Unit, 4> units_;  ///< By Dimension.
  GlobalIds global_ids_;
};

Sets sets_of(std::span<const std::pair<Id, Quantities>> measured,
             const std::map<Id, BaseSets::Set>& base_sets, schema::Version version) {
  Sets sets;
  for (const auto& [id, quantities] : measured) {
    // Of an element that was added twice, the later record counts.
    Sets::mapped_type& set = sets[{id, std::string(kValidationSet)}] = {};
    const auto values = values_of(quantities);
    for (const QuantityKind& kind : kQuantityKinds) {
      if (values[kind.place]) set.emplace_back(kind, *values[kind.place]);
    }
  }
  for (const auto& [id, base] : base_sets) {
    if (base.name.empty()) continue;
    Sets::mapped_type& set = sets[{id, base.name}];
    for (const auto& [quantity, value] : base.values) {
      if (base.name == kOpeningSet || std::ranges::count(standard_quantities(base.form), quantity) != 0)
        set.emplace_back(kind_of(quantity, version), value);
    }
  }
  return sets;
}

std::size_t write_sets(const ifc::Document& document, Sets sets, ExportersSets exporters_sets,
                       std::ostream& out) {
  Revision revision(document.file());
  const std::vector<Assignment> assignments = find_assignments(document.file());
  const auto is_base = [](const auto& set) { return set.first.second != kValidationSet; };
  if (exporters_sets == ExportersSets::Replace) {
    // An exporter's set is not given up for an empty one.
    std::erase_if(sets, [&](const auto& set) { return is_base(set) && set.second.empty(); });
  } else if (std::ranges::any_of(sets, is_base)) {
    yield_to_exporter(document, assignments, sets);
  }
  const std::vector<Remainder> remainders = detach_old_sets(assignments, sets, revision);
  std::erase_if(sets, [](const auto& set) { return set.second.empty(); });
  if (!sets.empty() || !remainders.empty()) {
    const bool with_weights = std::ranges::any_of(sets, [](const auto& set) {
      return std::ranges::any_of(set.second,
                                 [](const auto& one) { return one.first.dimension == Dimension::Mass; });
    });
    SetWriter writer(document, with_weights, revision);
    for (const Remainder& remainder : remainders)
      writer.relate(remainder.relationship, remainder.objects, remainder.set.label(Attr::Name),
                    remainder.set.id());
    for (const auto& [key, values] : sets) writer.add_set(document.file().get(key.first), key.second, values);
  }
  revision.write(out);
  return sets.size();
}

}  // namespace
}  // namespace audit

QuantityWriter::QuantityWriter(Model model, ExportersSets exporters_sets)
    : model_(std::move(model)), exporters_sets_(exporters_sets) {}

void QuantityWriter::add(const Record& record) {
  measured_.emplace_back(record.id, record.body.quantities);
  // The base quantities of such a whole would take in its parts.
  if (std::ranges::count(record.body.coded_notes, ifc::kProjectionsOnly.code, &Note::code) == 0)
    base_sets_.add(record);
}

Result<std::size_t> QuantityWriter::write(std::ostream& out) const {
  try {
    const std::size_t sets = audit::write_sets(model_.document(),
                                               audit::sets_of(measured_, base_sets_.all(model_.document()),
                                                              model_.document().file().schema().version()),
                                               exporters_sets_, out);
    if (!out.flush()) return Failure{"the model could not be written"};
    return sets;
  } catch (const step::Error& error) {
    return Failure{error.what()};
  } catch (const std::bad_alloc&) {
    return Failure{"there is not enough memory to write the model"};
  }
}

}  // namespace netbody
