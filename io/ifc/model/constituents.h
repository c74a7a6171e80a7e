// How much of an element each of its constituents is. Exporters say that in three ways.
#pragma once

#include <netbody/takeoff.h>

#include "io/ifc/model/relations.h"

namespace netbody::ifc {

class Constituents {
 public:
  explicit Constituents(const step::File& file);

  /// Gives each constituent the items of the shape aspect of its name, or else those whose surface style is
  /// named after it or its material. Those without fractions get them from the Width of the complex quantity
  /// of their name. Equal names are paired in their order. Throws step::Error.
  void place(const Instance& product, const Element& element, std::span<const std::string> names,
             std::vector<Material>& materials) const;

 private:
  void add_styled_items(std::span<const std::vector<Id>> paths, std::span<const std::string> names,
                        std::vector<Material>& materials) const;
  void add_fractions(Id product, std::span<const std::string> names, std::vector<Material>& materials) const;

  const step::File& file_;
  Relation aspects_;  ///< A product's shape, or a representation map, to IfcShapeAspect.
  Relation item_styles_;
  Relation quantity_sets_;  ///< Product to IfcElementQuantity. Empty if the file has no complex quantity.
};

}  // namespace netbody::ifc
