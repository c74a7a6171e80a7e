#include <fmt/core.h>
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

using Measured = std::map<Id, Quantities>;

/// Gives name-based UUIDs in IFC's 22 digits, so that an element's set keeps its GlobalId from run to run.
class GlobalIds {
 public:
  std::string make(const Instance& origin, std::string_view role) {
    std::string name = fmt::format("netbody/{}/{}/{}", kValidationSet, role, origin.label(Attr::GlobalId));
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
  Id set;
  Instance relationship;
  std::vector<Id> objects;
};

/// Takes the old validation sets away from the measured elements.
std::vector<Remainder> detach_old_sets(const step::File& file, const Measured& measured, Revision& revision) {
  std::vector<Remainder> remainders;
  std::set<Id> seen;
  for (auto& [relationship, objects, definitions, sets] : find_assignments(file)) {
    std::erase_if(sets, [](const Instance& set) { return set.label(Attr::Name) != kValidationSet; });
    if (sets.empty() || std::erase_if(objects, [&](Id id) { return measured.contains(id); }) == 0) continue;

    std::set<Id> old;
    for (const Instance& set : sets) {
      old.insert(set.id());
      if (!seen.insert(set.id()).second) continue;
      revision.remove_if_unused(set.id());
      std::vector<Id> members;
      set.references(members);
      for (const Id id : members) {
        const std::optional<Instance> member = file.find(id);
        if (member && member->is_a(Class::IfcPhysicalQuantity)) revision.remove_if_unused(id);
      }
    }

    std::erase_if(definitions, [&](Id id) { return old.contains(id); });
    if (!definitions.empty()) {
      revision.replace(relationship, relationship[Attr::RelatingPropertyDefinition],
                       "IFCPROPERTYSETDEFINITIONSET", definitions);
      if (objects.empty()) continue;
      revision.keep(*old.begin());
      for (const Id object : objects) revision.keep(object);
      remainders.push_back({*old.begin(), relationship, objects});
    } else if (objects.empty()) {
      revision.remove_if_unused(relationship.id());
    } else {
      revision.replace(relationship, relationship[Attr::RelatedObjects], "", objects);
    }
  }
  return remainders;
}

/// Adds the new instances. What the sets share comes first and is found again by a later run, which
/// therefore numbers the sets alike.
class SetWriter {
 public:
  SetWriter(const ifc::Document& document, Revision& revision)
      : file_(document.file()),
        version_(file_.schema().version()),
        revision_(revision),
        history_(version_ == schema::Version::Ifc2x3 ? fmt::format("#{}", owner_history()) : "$"),
        area_(unit(document.units().area, "AREAUNIT", "SQUARE_METRE")),
        volume_(unit(document.units().volume, "VOLUMEUNIT", "CUBIC_METRE")) {}

  void relate(const Instance& origin, const std::vector<Id>& objects, Id set) {
    revision_.add(fmt::format("IFCRELDEFINESBYPROPERTIES('{}',{},$,$,{},#{})",
                              global_ids_.make(origin, "relationship"), history_, reference_list(objects),
                              set));
  }

  void add_set(const Instance& element, const Quantities& quantities) {
    std::vector<Id> members;
    const auto values = values_of(quantities);
    for (const QuantityKind& kind : kQuantityKinds) {
      if (values[kind.place]) members.push_back(revision_.add(quantity(kind, *values[kind.place])));
    }
    const Id set = revision_.add(fmt::format("IFCELEMENTQUANTITY('{}',{},'{}',$,'BaseQuantities',{})",
                                             global_ids_.make(element, "set"), history_, kValidationSet,
                                             reference_list(members)));
    relate(element, {element.id()}, set);
  }

 private:
  struct Unit {
    double size;
    std::string reference;  ///< $ for the project's own.
  };

  /// Where the project states no such unit, each quantity names the SI unit itself.
  Unit unit(std::optional<double> stated, std::string_view type, std::string_view name) {
    if (stated) return {*stated, "$"};
    const std::string text = fmt::format("IFCSIUNIT(*,.{}.,$,.{}.)", type, name);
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
    if (kind.type == Class::IfcQuantityCount) {
      // IFC4X3 made IfcCountMeasure an integer. Before, it was a NUMBER, which is written as a real.
      const std::string count =
          version_ == schema::Version::Ifc4x3 ? fmt::format("{:.0f}", value) : real(value);
      return fmt::format("IFCQUANTITYCOUNT('{}',$,$,{}{})", kind.name, count, formula);
    }
    const bool is_area = kind.type == Class::IfcQuantityArea;
    const Unit& in = is_area ? area_ : volume_;
    if (!std::isfinite(value / in.size)) throw step::Error("a quantity is too large for the project's units");
    return fmt::format("IFCQUANTITY{}('{}',$,{},{}{})", is_area ? "AREA" : "VOLUME", kind.name, in.reference,
                       real(value / in.size), formula);
  }

  const step::File& file_;
  schema::Version version_;
  Revision& revision_;
  std::string history_;
  Unit area_;
  Unit volume_;
  GlobalIds global_ids_;
};

std::size_t write_sets(const ifc::Document& document, Measured measured, std::ostream& out) {
  Revision revision(document.file());
  const std::vector<Remainder> remainders = detach_old_sets(document.file(), measured, revision);
  std::erase_if(measured, [](const auto& element) {
    return std::ranges::none_of(values_of(element.second),
                                [](const auto& value) { return value.has_value(); });
  });
  if (!measured.empty() || !remainders.empty()) {
    SetWriter writer(document, revision);
    for (const Remainder& remainder : remainders) {
      writer.relate(remainder.relationship, remainder.objects, remainder.set);
    }
    for (const auto& [id, quantities] : measured) writer.add_set(document.file().get(id), quantities);
  }
  revision.write(out);
  return measured.size();
}

}  // namespace
}  // namespace audit

QuantityWriter::QuantityWriter(Model model) : model_(std::move(model)) {}

void QuantityWriter::add(const Record& record) { measured_.emplace_back(record.id, record.body.quantities); }

Result<std::size_t> QuantityWriter::write(std::ostream& out) const {
  try {
    // Of an element that was added twice, the later record counts.
    const std::size_t sets =
        audit::write_sets(model_.document(), {measured_.rbegin(), measured_.rend()}, out);
    if (!out.flush()) return Failure{"the model could not be written"};
    return sets;
  } catch (const step::Error& error) {
    return Failure{error.what()};
  } catch (const std::bad_alloc&) {
    return Failure{"there is not enough memory to write the model"};
  }
}

}  // namespace netbody
