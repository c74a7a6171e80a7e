// The quantities that a file stores, and how the six of Qto_BodyGeometryValidation are written in it.
#pragma once

#include <netbody/resolve.h>

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "io/step/file.h"

namespace netbody::audit {

using step::Attr;
using step::Class;
using step::Instance;
using step::Value;

inline constexpr std::string_view kValidationSet = "Qto_BodyGeometryValidation";

struct QuantityKind {
  std::string_view name;
  Class type;
  Attr value;
  std::size_t place;  ///< In values_of().
  bool gross;         ///< Whether it is measured before the features.
};

/// In the order in which the standard lists them.
inline constexpr std::array<QuantityKind, 6> kQuantityKinds = {{
    {"GrossSurfaceArea", Class::IfcQuantityArea, Attr::AreaValue, 2, true},
    {"NetSurfaceArea", Class::IfcQuantityArea, Attr::AreaValue, 3, false},
    {"GrossVolume", Class::IfcQuantityVolume, Attr::VolumeValue, 0, true},
    {"NetVolume", Class::IfcQuantityVolume, Attr::VolumeValue, 1, false},
    {"SurfaceGenusBeforeFeatures", Class::IfcQuantityCount, Attr::CountValue, 4, true},
    {"SurfaceGenusAfterFeatures", Class::IfcQuantityCount, Attr::CountValue, 5, false},
}};

/// An IfcRelDefinesByProperties that gives its objects at least one IfcElementQuantity.
struct Assignment {
  Instance relationship;
  std::vector<Id> objects;
  std::vector<Id> definitions;  ///< All that it gives them. Since IFC4 there may be several.
  std::vector<Instance> sets;   ///< The IfcElementQuantity among those.
};

/// In order of id. Leaves out a relationship that is too damaged to say what it relates.
std::vector<Assignment> find_assignments(const step::File& file);

}  // namespace netbody::audit
