// The properties and stored quantities of a model's objects.
#pragma once

#include <netbody/properties.h>

#include <string_view>
#include <vector>

#include "io/ifc/model/relations.h"

namespace netbody::ifc {

/// Damage leaves a property out, or without a value. Nothing here throws step::Error.
class Properties {
 public:
  Properties(const step::File& file, const Units& units);

  /// Those of an object, then those of its type that it does not have itself. A `name` keeps only those that
  /// it names, as SET.PROPERTY or *.PROPERTY.
  std::vector<Property> of(Id object, Id type, std::string_view name = {}) const;

 private:
  std::vector<Id> sets_of(Id object) const;

  const step::File* file_;
  Units units_;
  // In two steps, since one relationship may give many sets to many objects.
  Relation assignments_;  ///< Object to IfcRelDefinesByProperties.
  Relation sets_;         ///< From that to each set.
};

}  // namespace netbody::ifc
