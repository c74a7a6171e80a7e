// Representation items as neutral shapes: chooses each item's reader, and builds booleans and mappings.
#pragma once

#include <netbody/shape.h>

#include <map>

#include "io/ifc/shapes/map_claims.h"
#include "io/ifc/shapes/reader.h"
#include "kernel/core/recent_cache.h"

namespace netbody::ifc {

struct SharedShape {
  ShapePtr shape;  ///< Null if it holds nothing but curves.
  Reader::Cost cost;
};

/// An instance, and the Reader::magnitude() at which it was read.
using ShapeKey = std::pair<Id, int>;

/// The representation maps that were used last, so that their occurrences share one Group and the kernel
/// meshes it once.
using MapCache = RecentCache<ShapeKey, SharedShape>;

/// Whether an item is a point, a curve, a text or a box, which add nothing to a body.
bool is_drawing(const Instance& item);

/// Reads the shapes of one element.
class ItemReader {
 public:
  /// Shapes get their styles if `appearance` is not null. With `claims`, reading may throw MapIsClaimed.
  ItemReader(Reader& reader, MapCache& maps, const Appearance* appearance,
             MapClaims::Holder* claims = nullptr)
      : reader_(reader), maps_(maps), appearance_(appearance), claims_(claims) {}

  /// Appends the solids and surfaces of a representation. An item that cannot be read becomes Unusable.
  void read(const Instance& representation, std::vector<ShapePtr>& shapes);

 private:
  ShapePtr read_item(const Value& reference);
  ShapePtr read_shape(const Instance& item);
  Shape read_solid(const Instance& item);
  Shape read_tessellation(const Instance& set);
  Shape read_boundary(const Instance& item);
  Group read_group(const Value& items);
  ShapePtr read_mapped(const Instance& item);
  ShapePtr read_map(const Instance& map);
  ShapePtr read_operand(const Value& reference);
  ShapePtr read_boolean(const Instance& result);
  ShapePtr finish(Shape shape, const Instance& item) const;

  Reader& reader_;
  MapCache& maps_;
  const Appearance* appearance_;
  MapClaims::Holder* claims_;
  /// Maps and booleans. Without it, one that names another twice would take exponential time.
  std::map<ShapeKey, SharedShape> known_;
};

ShapePtr unusable(Id id, std::string reason, std::string_view code);
ShapePtr unusable(Id id, const std::runtime_error& error);

}  // namespace netbody::ifc
