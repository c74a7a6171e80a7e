// What the formats share of a takeoff: its columns and its totals.
#pragma once

#include <netbody/model.h>

#include <map>
#include <set>

#include "io/plain/describe.h"

namespace netbody::output {

/// A clearance or an imaginary boundary, which is no material and counts in no total.
inline constexpr std::string_view kVirtualElement = "IfcVirtualElement";

inline constexpr std::array kOpeningColumns{BaseQuantity::Width, BaseQuantity::Height, BaseQuantity::Depth,
                                            BaseQuantity::Area, BaseQuantity::Volume};

using plain::element_columns;
using plain::value_of;

/// Such as "m²".
std::string_view unit_of(BaseQuantity quantity);

struct Sum {
  std::optional<double> value;  ///< Of the terms that are known.
  std::size_t blanks = 0;

  void add(const std::optional<double>& term);
};

struct TakeoffTotal {
  std::size_t count = 0;  ///< Of elements.
  Sum gross_volume;
  Sum net_volume;
  Sum net_area;  ///< Of one side. What has no sides is left out, and is no blank.
  Sum net_weight;
};

struct TakeoffTotals {
  std::map<std::string, TakeoffTotal> materials;                      ///< Air gaps are left out.
  std::map<std::pair<std::string, std::string>, TakeoffTotal> types;  ///< By class and type.
  std::set<std::string> without_density;

  void add(const Record& record);
};

/// The name of a material or a type as a total shows it.
inline std::string name_or_none(const std::string& name) { return name.empty() ? "(none)" : name; }

}  // namespace netbody::output
