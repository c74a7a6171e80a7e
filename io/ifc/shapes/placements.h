// IfcObjectPlacement and its subtypes as the kernel's placement chains.
#pragma once

#include <netbody/placement.h>

#include <mutex>

#include "io/ifc/shapes/reader.h"

namespace netbody::ifc {

/// Safe to use from several threads.
class Placements {
 public:
  Placements(const Document& document, const Limits& limits);

  /// Where a product stands; at the world's origin if it does not say. Throws step::Error.
  Placement of(const Instance& product) const;

  /// The same for an IfcObjectPlacement.
  Placement resolve(const Instance& source) const;

 private:
  LocalPlacement read_link(Id id) const;
  std::optional<Id> placement_of_grid(const Instance& placement) const;

  const Document& document_;
  Limits limits_;
  PlacementResolver resolver_;
  mutable std::once_flag grids_once_;
  mutable Relation grids_;  ///< Grid axis to grid.
};

}  // namespace netbody::ifc
