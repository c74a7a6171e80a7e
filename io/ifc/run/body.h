// Which of a product's representations are its body.
#pragma once

#include <vector>

#include "io/ifc/model/relations.h"

namespace netbody::ifc {

/// What a representation is for, from the least fit to be a body to the most.
enum class Purpose {
  Other,      ///< An axis, a box, a footprint and the like.
  Reference,  ///< A feature's shape that is not to be subtracted.
  Surface,    ///< A sectioned surface, which the standard gives the identifier 'Surface'.
  Mesh,       ///< A body whose voids are cut already.
  Unnamed,    ///< Solids under no identifier, or under one that the standard does not know.
  Fallback,   ///< A faceted stand-in for the body.
  Body,
};

struct Body {
  Purpose purpose = Purpose::Other;
  /// Several if the exporter has spread the body over them, within one context.
  std::vector<Instance> representations;

  bool exists() const { return purpose > Purpose::Reference; }
};

/// The representations that come nearest to a body. Throws step::Error if damage may have hidden it.
Body find_body(const Instance& product);

/// What stands in for a 'Body' that cannot be used. It does not exist if there is no such pair.
Body find_fallback(const Instance& product);

}  // namespace netbody::ifc
