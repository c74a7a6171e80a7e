// The classes of IFC2X3, IFC4 and IFC4X3: their names, supertypes and attributes. All tables are constants.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "io/schema/names.h"

namespace netbody::schema {

enum class Version { Ifc2x3, Ifc4, Ifc4x3 };

/// In the schema's spelling, such as IfcWallStandardCase. Empty for Class::Unknown.
std::string_view name_of(Class type);
std::string_view name_of(Attr attribute);

/// The class of that name, in any letter case, or Class::Unknown.
Class class_named(std::string_view name);

/// A class in one schema. generate.py writes these fields in this order.
struct Layout {
  std::uint16_t rank;      ///< In a depth-first walk of the class tree.
  std::uint16_t rank_end;  ///< One past the rank of its last subtype.
  std::uint16_t supertype;
  std::uint16_t first_attribute;
  std::uint8_t attribute_count;
  bool declared;
};

/// One schema. A class that it lacks is borrowed from the nearest schema that has it.
class Schema {
 public:
  /// `exact` is false for a file of an older or pre-release schema, which these tables only approximate.
  explicit Schema(Version version = Version::Ifc4, bool exact = true);

  /// The nearest schema to a name from FILE_SCHEMA, such as IFC2X_FINAL or IFC4X3_ADD2, if it is one of IFC.
  static std::optional<Schema> named(std::string_view identifier);

  Version version() const { return version_; }

  /// Whether `type` is `base` or a subtype of it. IfcBuildingElement and IfcBuiltElement are synonyms.
  bool is_a(Class type, Class base) const {
    return layout(type).rank >= layout(base).rank && layout(type).rank < layout(base).rank_end;
  }

  /// Class::Unknown for a root.
  Class supertype(Class type) const { return static_cast<Class>(layout(type).supertype); }

  /// Inherited attributes included.
  std::size_t attribute_count(Class type) const { return layout(type).attribute_count; }

  /// Whether an instance of `type` may be read with that many attributes.
  bool accepts_count(Class type, std::size_t count) const;

  /// Whether that many are too few, or more than any schema has.
  bool is_miscount(Class type, std::size_t count) const;

  /// Where the attribute stands, from 0, if the class has it in this schema.
  std::optional<std::size_t> position(Class type, Attr attribute) const;
  std::optional<Attr> attribute(Class type, std::size_t position) const;

 private:
  const Layout& layout(Class type) const { return layouts_[static_cast<std::size_t>(type)]; }

  const Layout* layouts_;
  Version version_;
  bool exact_;
};

}  // namespace netbody::schema
