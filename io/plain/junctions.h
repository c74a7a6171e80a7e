// Junctions as plain values.
#pragma once

#include <netbody/model.h>

#include <array>

#include "io/plain/value.h"

namespace netbody::plain {

/// The keys of the JSON. The first is a volume, and the others are areas.
inline constexpr std::array<std::string_view, 5> kJunctionNames{"OwnVolume", "ContactArea", "FreeSideArea",
                                                                "FreeSoffitArea", "FreeTopArea"};

/// In that order.
std::array<std::optional<double>, kJunctionNames.size()> junction_values(const Record& record);

/// Such as "junctions.OwnVolume".
inline std::string junction_column(std::string_view name) { return std::string("junctions.").append(name); }

/// The `junctions` of an element in the JSON.
Value describe_junctions(const Record& record);

}  // namespace netbody::plain
