// What elements are made of, as a takeoff needs it: layers, constituents and densities.
#pragma once

#include <netbody/densities.h>
#include <netbody/takeoff.h>

#include "io/ifc/model/relations.h"

namespace netbody::ifc {

/// Object or type to its material definition.
Relation material_associations(const step::File& file);

class Materials {
 public:
  Materials(const step::File& file, const Units& units);

  /// Sets the materials and the usage of `subject`, from the product or else from its type. Constituents get
  /// their items from among those of `element`, and remarks go to its notes. Throws step::Error.
  void describe(const Instance& product, Id type, const Densities& densities, bool strict, Element& element,
                Subject& subject) const;

 private:
  Material material(const Instance& stated, const Densities& densities) const;
  /// Of a layer, a constituent or a profile.
  Material material_of(const Instance& part, const Densities& densities) const;
  std::optional<double> stated_density(Id material) const;
  std::vector<Material> layers(const Instance& set, const Densities& densities, bool strict,
                               Element& element) const;
  std::vector<Material> constituents(const Instance& set, const Instance& product, const Densities& densities,
                                     const Element& element) const;

  const step::File& file_;
  double length_unit_;
  std::optional<double> density_unit_;  ///< Absent if it is damaged.
  Relation definitions_;
  Relation properties_;  ///< Material to IfcMaterialProperties.
  Relation aspects_;     ///< A product's shape, or a representation map, to IfcShapeAspect.
};

}  // namespace netbody::ifc
