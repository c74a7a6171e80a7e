#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "io/audit/rules.h"

namespace netbody::audit {
namespace {

/// Such as "#12 IfcWall (2O2Fr$t4X7Zf8NOew3FLOH)".
std::string describe(const step::File& file, Id id) {
  const std::optional<Instance> instance = file.find(id);
  if (!instance) return fmt::format("#{} (not in the file)", id);
  const std::string global_id = instance->label(Attr::GlobalId);
  return fmt::format("#{} {}{}", id, instance->class_name(), global_id.empty() ? "" : " (" + global_id + ")");
}

std::string describe(const step::File& file, std::span<const ifc::Association> links) {
  constexpr std::size_t kMostNamed = 3;
  std::string text;
  for (const ifc::Association& link : links.first(std::min(links.size(), kMostNamed))) {
    text += (text.empty() ? "" : " and ") + describe(file, link.to);
  }
  return links.size() > kMostNamed ? fmt::format("{} and {} more", text, links.size() - kMostNamed) : text;
}

/// Feature to host, for the hosts that are in the file.
ifc::Relation find_hosts(const ifc::Document& document) {
  std::vector<ifc::Association> links;
  for (const ifc::Relation* relation : {&document.relations().voids, &document.relations().projections}) {
    for (const ifc::Association& link : relation->all()) {
      if (document.file().find(link.from)) links.push_back({link.to, link.from});
    }
  }
  return ifc::Relation(std::move(links));
}

std::optional<Id> id_if_given(const Value& value) { return value ? std::optional(value.id()) : std::nullopt; }

class FeatureRules {
 public:
  FeatureRules(const ifc::Document& document, std::vector<Finding>& findings)
      : file_(document.file()),
        relations_(document.relations()),
        hosts_(find_hosts(document)),
        types_(relations_.type_features.inverse()),
        findings_(findings) {}

  void check(const Instance& feature) {
    check_relations(feature);
    try {
      if (feature[Attr::PredefinedType].is("USERDEFINED") && feature[Attr::ObjectType].string().empty()) {
        report("CorrectPredefinedType", feature, "is USERDEFINED but has no ObjectType");
      }
      if (feature.is_a(Class::IfcSurfaceFeature)) return;
      if (!feature[Attr::Representation]) report("NoShape", feature, "has no shape, so it changes no body");
      check_placement(feature);
    } catch (const step::Error& error) {
      report(kUnreadable, feature, fmt::format("cannot be checked: {}", error.what()));
    }
  }

 private:
  void report(std::string_view rule, const Instance& feature, std::string_view predicate) {
    findings_.push_back(finding(rule, feature, fmt::format("This {} {}.", feature.class_name(), predicate)));
  }

  void check_relations(const Instance& feature) {
    // A surface feature adheres to its host by other relationships, and changes no body.
    if (feature.is_a(Class::IfcSurfaceFeature)) return;
    const Id id = feature.id();
    const auto hosts = hosts_[id].empty() ? types_[id] : hosts_[id];
    if (hosts.empty()) report("NoHost", feature, "has no host, so it changes no element");
    if (hosts.size() > 1) {
      report("SeveralHosts", feature, "may have only one host, but has " + describe(file_, hosts));
    }
    if (feature.is_a(Class::IfcFeatureElementSubtraction)) {
      if (const auto voids = relations_.voids[id]; !voids.empty()) {
        report("HasNoSubtraction", feature, "is a void, but is itself voided by " + describe(file_, voids));
      }
      if (const auto filled = relations_.fillings[id]; !filled.empty()) {
        report("IsNotFilling", feature, "is a void, but fills " + describe(file_, filled));
      }
    }
    if (const auto places = relations_.containers[id]; !places.empty()) {
      report("NotContained", feature,
             "should belong only to its host, but is contained in " + describe(file_, places));
    }
  }

  void check_placement(const Instance& feature) {
    const Value placement = feature[Attr::ObjectPlacement];
    if (!placement) return;
    const auto parent = id_if_given(placement.instance(Class::IfcObjectPlacement)[Attr::PlacementRelTo]);
    const std::string placed =
        parent ? "is placed relative to " + describe(file_, *parent) : "is placed absolutely";
    if (const auto types = types_[feature.id()]; !types.empty()) {
      if (!parent) return;
      report("TypeFeaturePlacement", feature,
             fmt::format("{}, but as a feature of {} it should be placed absolutely", placed,
                         describe(file_, types)));
      return;
    }
    // The standard lets an opening, unlike other features, be placed in the world's frame.
    if (!parent && feature.is_a(Class::IfcOpeningElement)) return;
    const auto hosts = hosts_[feature.id()];
    const auto is_parent = [&](const ifc::Association& host) {
      return id_if_given(file_.get(host.to)[Attr::ObjectPlacement]) == parent;
    };
    if (!hosts.empty() && std::ranges::none_of(hosts, is_parent)) {
      report("PlacementRelTo", feature,
             fmt::format("{}, not relative to its host {}", placed, describe(file_, hosts)));
    }
  }

  const step::File& file_;
  const ifc::Relations& relations_;
  ifc::Relation hosts_;
  ifc::Relation types_;  ///< Feature to the type that aggregates it.
  std::vector<Finding>& findings_;
};

/// Whether an element has a shape that the voids of its whole may cut.
bool may_be_cut(const ifc::Document& document, Id id) {
  const std::optional<Instance> part = document.file().find(id);
  if (!part || !part->is_a(Class::IfcElement) || part->is_a(Class::IfcFeatureElement)) return false;
  if (document.relations().cutters[id].empty() && document.relations().lineage(id).voided_whole == 0)
    return false;
  try {
    return static_cast<bool>((*part)[Attr::Representation]);
  } catch (const step::Error&) {
    return true;
  }
}

/// The wholes with a part, at any depth, that was not measured.
std::set<Id> find_incomplete_wholes(const ifc::Document& document, const std::map<Id, Cuts>& cuts) {
  const ifc::Relation& wholes = document.relations().wholes;
  std::set<Id> incomplete;
  for (const auto& [part, whole] : wholes.all()) {
    if (cuts.contains(part) || !may_be_cut(document, part)) continue;
    for (Id above = whole; incomplete.insert(above).second;) above = wholes.first(above);
  }
  return incomplete;
}

}  // namespace

void check_features(const ifc::Document& document, std::vector<Finding>& findings) {
  FeatureRules rules(document, findings);
  for (const Instance& feature : document.file().instances_of(Class::IfcFeatureElement)) rules.check(feature);
}

void check_cuts(const ifc::Document& document, const std::map<Id, Cuts>& cuts,
                std::vector<Finding>& findings) {
  const step::File& file = document.file();
  const auto report = [&](std::string_view rule, Id id, const std::string& predicate) {
    if (const std::optional<Instance> feature = file.find(id)) {
      findings.push_back(
          finding(rule, *feature, fmt::format("This {} {}.", feature->class_name(), predicate)));
    }
  };

  // A whole's void is tried on the parts near it. It misses if it misses them all, or if there are none.
  std::map<Id, bool> always_missed;
  std::set<Id> wholes;
  const ifc::Relations& relations = document.relations();
  for (const auto& [element, result] : cuts) {
    for (Id whole = relations.lineage(element).voided_whole; whole != 0 && wholes.insert(whole).second;
         whole = relations.lineage(whole).voided_whole) {
      for (const ifc::Association& link : relations.cutters[whole]) always_missed.try_emplace(link.to, true);
    }
    const auto cut = std::ranges::count(result.voids, Outcome::Cut, &std::pair<Id, Outcome>::second);
    for (const auto& [feature, outcome] : result.voids) {
      always_missed.try_emplace(feature, true).first->second &= outcome == Outcome::Missed;
      if (!result.consumed || outcome != Outcome::Cut) continue;
      report("ConsumesHost", feature,
             fmt::format("removes all of {}{}", describe(file, element),
                         cut > 1 ? ", with its other voids" : ""));
    }
  }

  const ifc::Relation hosts = find_hosts(document);
  const std::set<Id> incomplete = find_incomplete_wholes(document, cuts);
  const auto is_incomplete = [&](const ifc::Association& host) { return incomplete.contains(host.to); };
  for (const auto& [feature, missed] : always_missed) {
    if (!missed || std::ranges::any_of(hosts[feature], is_incomplete)) continue;
    report("MissesHost", feature,
           hosts[feature].empty() ? "takes nothing from any occurrence of its type"
                                  : "takes nothing from its host " + describe(file, hosts[feature]));
  }
}

}  // namespace netbody::audit
