// What elements are made of, as a takeoff needs it: layers, constituents and densities.
#pragma once

#include <netbody/densities.h>
#include <netbody/takeoff.h>

#include "io/ifc/model/constituents.h"

namespace netbody::ifc {

/// Object or type to its material definition.
Relation material_associations(const step::File& file);

class Materials {
 public:
  Materials(const step::File& file, const Units& units);

  /// The material definition of a product, or else that of its type, or 0.
  Id definition_of(Id product, Id type) const;

  /// Sets the materials and the usage of `subject`. Constituents get their items from among those of
  /// `element`, and remarks go to its notes. Of a profile set, gives each member's IfcProfileDef. Throws
  /// step::Error.
  std::vector<Id> describe(const Instance& product, Id definition, const Densities& densities, bool strict,
                           Element& element, Subject& subject) const;

  /// Kilograms in a metre of an IfcProfileDef, if the model states that.
  std::optional<double> mass_per_length(Id profile) const;

 private:
  Material material(const Instance& stated, const Densities& densities) const;
  /// Of a layer, a constituent or a profile.
  Material material_of(const Instance& part, const Densities& densities) const;
  std::vector<Material> layers(const Instance& set, const Densities& densities, bool strict,
                               Element& element) const;

  const step::File& file_;
  double length_unit_;
  std::optional<double> density_unit_;  ///< Absent if it is damaged.
  std::optional<double> linear_mass_unit_;
  Relation definitions_;
  Relation properties_;  ///< Material to IfcMaterialProperties.
  Relation profile_properties_;
  Relation styles_;
  Constituents constituents_;
};

}  // namespace netbody::ifc
