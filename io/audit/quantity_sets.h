// The quantities that a file stores, and how each kind is written in it.
#pragma once

#include <netbody/takeoff.h>

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "io/ifc/model/units.h"

namespace netbody::audit {

using step::Attr;
using step::Class;
using step::Instance;
using step::Value;

inline constexpr std::string_view kValidationSet = "Qto_BodyGeometryValidation";
inline constexpr std::string_view kOpeningSet = "Qto_OpeningElementBaseQuantities";

/// How the quantities of one dimension are written.
struct Notation {
  Class type;
  Attr value;
  int power;  ///< Of length; 0 for a count or a mass.
  std::string_view symbol;
};

inline constexpr Notation kCount{Class::IfcQuantityCount, Attr::CountValue, 0, ""};

/// In the order of Dimension.
inline constexpr std::array<Notation, 4> kNotations = {{
    {Class::IfcQuantityLength, Attr::LengthValue, 1, "m"},
    {Class::IfcQuantityArea, Attr::AreaValue, 2, "m²"},
    {Class::IfcQuantityVolume, Attr::VolumeValue, 3, "m³"},
    {Class::IfcQuantityWeight, Attr::WeightValue, 0, "kg"},
}};

struct QuantityKind {
  std::string_view name;
  std::optional<Dimension> dimension;  ///< Absent for a count.
  std::size_t place = 0;               ///< In values_of(), if it is one of those.
  bool gross = false;                  ///< Whether it is measured before the features.

  const Notation& notation() const {
    return dimension ? kNotations.at(static_cast<std::size_t>(*dimension)) : kCount;
  }
};

/// Those of the validation set, in the order in which the standard lists them.
inline constexpr std::array<QuantityKind, 6> kQuantityKinds = {{
    {"GrossSurfaceArea", Dimension::Area, 2, true},
    {"NetSurfaceArea", Dimension::Area, 3, false},
    {"GrossVolume", Dimension::Volume, 0, true},
    {"NetVolume", Dimension::Volume, 1, false},
    {"SurfaceGenusBeforeFeatures", std::nullopt, 4, true},
    {"SurfaceGenusAfterFeatures", std::nullopt, 5, false},
}};

/// With the name that a schema has for it.
QuantityKind kind_of(BaseQuantity quantity, schema::Version version);

/// The size of the project's unit, if it states one.
std::optional<double> project_unit(const ifc::Units& units, Dimension dimension);

/// The IfcElementQuantity that a type has. Nothing if it is too damaged to say.
std::vector<Instance> sets_of_type(const step::File& file, Id type);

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
