// The rules behind netbody::Checker. docs/checks.md describes each.
#pragma once

#include <netbody/audit.h>

#include <map>
#include <vector>

#include "io/audit/quantity_sets.h"
#include "io/ifc/model/document.h"

namespace netbody::audit {

/// An instance whose damage keeps a rule from being applied.
inline constexpr std::string_view kUnreadable = "Unreadable";

inline Finding finding(std::string_view rule, const Instance& about, std::string message) {
  return {std::string(rule), about.id(), about.label(Attr::GlobalId), std::move(message)};
}

/// How each feature is related and placed.
void check_features(const ifc::Document& document, std::vector<Finding>& findings);

/// Each CartesianPosition that disagrees with its curve.
void check_linear_placements(const ifc::Document& document, std::vector<Finding>& findings);

/// What the voids did to one element.
struct Cuts {
  bool consumed = false;
  std::vector<std::pair<Id, Outcome>> voids;
};

/// Voids that miss their hosts or consume them. The keys, here and below, are elements.
void check_cuts(const ifc::Document& document, const std::map<Id, Cuts>& cuts,
                std::vector<Finding>& findings);

struct Measurement {
  Quantities quantities;
  /// Whether a void was skipped or took nothing. The body may then come with that void cut, and what an
  /// exporter stores as gross is more than the body shows.
  bool may_be_precut = false;
  bool voided = false;
  std::optional<BaseSets::Set> base;  ///< If there was a takeoff.
};

void check_stored_quantities(const ifc::Document& document, const std::map<Id, Measurement>& measured,
                             double threshold, std::vector<Finding>& findings);

}  // namespace netbody::audit
