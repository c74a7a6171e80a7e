// Materials and surface colours. They never change a quantity, so damage to them is passed over.
#pragma once

#include <netbody/model.h>

#include "io/ifc/model/relations.h"

namespace netbody::ifc {

/// Representation item to IfcSurfaceStyle.
Relation item_styles(const step::File& file);

/// A style is named by the id of its IfcSurfaceStyle or IfcIndexedColourMap.
class Appearance {
 public:
  explicit Appearance(const step::File& file);

  /// The style of a representation item, or 0.
  Id style_of_item(Id item) const { return item_styles_.first(item); }

  struct Material {
    std::string names;  ///< Joined by ", ".
    Id style = 0;       ///< Of the first material that has one.
  };
  /// The materials of an occurrence, or else those of its type.
  Material material_of(Id occurrence, Id type) const;

 private:
  const step::File* file_;
  Relation item_styles_;
  Relation material_styles_;
  Relation materials_;
};

std::optional<Colour> colour_of(const step::File& file, Id style);

}  // namespace netbody::ifc
