// What the formats share of a takeoff.
#pragma once

#include <netbody/model.h>

#include <array>
#include <set>
#include <string>
#include <string_view>

#include "io/plain/columns.h"
#include "io/plain/describe.h"
#include "io/plain/junctions.h"
#include "io/plain/totals.h"

namespace netbody::output {

inline constexpr std::array kOpeningColumns{BaseQuantity::Width, BaseQuantity::Height, BaseQuantity::Depth,
                                            BaseQuantity::Area, BaseQuantity::Volume};

using plain::Sum;
using plain::Total;
using plain::Totals;
using plain::value_of;

/// Such as "m²".
std::string_view unit_of(BaseQuantity quantity);

/// The names of the materials that count in the totals.
struct MaterialNames {
  std::set<std::string> all;
  std::set<std::string> without_density;

  void add(const Record& record);
};

/// The name of a material or a group as a total shows it.
inline std::string name_or_none(const std::string& name) { return name.empty() ? "(none)" : name; }

}  // namespace netbody::output
