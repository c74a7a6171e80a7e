// Materials and surface colours. They never change a quantity, so damage to them is passed over.
#pragma once

#include <netbody/model.h>

#include "io/ifc/model/relations.h"

namespace netbody::ifc {

/// Representation item to IfcSurfaceStyle.
Relation item_styles(const step::File& file);

/// IfcMaterial to IfcSurfaceStyle.
Relation material_styles(const step::File& file);

/// A style is named by the id of its IfcSurfaceStyle or IfcIndexedColourMap. The latter stands for the colour
/// of its first face, and its other colours have their index above the bits of that id.
class Appearance {
 public:
  explicit Appearance(const step::File& file);

  /// The style of a representation item, or 0.
  Id style_of_item(Id item) const { return item_styles_.first(item); }

  /// That of the item's presentation layer, or 0. It counts only where nothing else gives a style.
  Id style_of_layer(Id item) const { return layer_styles_.first(item); }

  /// Whether any face or shell has a style of its own.
  bool styles_faces() const { return styles_faces_; }

  /// The style of each face of a face set, if an IfcIndexedColourMap gives them several. Otherwise empty.
  std::vector<Id> mapped_styles(Id face_set) const;

  struct Material {
    std::string names;              ///< Joined by ", ".
    Id style = 0;                   ///< Of the first material that has one.
    bool has_constituents = false;  ///< Whether single items may have materials with other styles.
  };
  /// The materials of an occurrence, or else those of its type.
  Material material_of(Id occurrence, Id type) const;

 private:
  const step::File* file_;
  Relation item_styles_;
  Relation material_styles_;
  Relation layer_styles_;
  Relation materials_;
  bool styles_faces_ = false;
};

std::optional<Colour> colour_of(const step::File& file, Id style);

}  // namespace netbody::ifc
