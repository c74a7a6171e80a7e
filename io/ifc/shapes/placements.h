// IfcObjectPlacement and its subtypes as the kernel's placement chains.
#pragma once

#include <netbody/placement.h>

#include <mutex>

#include "io/ifc/shapes/reader.h"

namespace netbody::ifc {

/// Safe to use from several threads.
class Placements {
 public:
  /// Of the options, only the limits and `strict` count.
  Placements(const Document& document, const Options& options);

  /// Where a product stands; at the world's origin if it does not say. Throws step::Error.
  Placement of(const Instance& product) const;

  /// The same for an IfcObjectPlacement.
  Placement resolve(const Instance& source) const;

 private:
  LocalPlacement read_link(Id id) const;
  LocalPlacement read_linear(Reader& reader, const Instance& source) const;
  std::optional<Id> placement_of_alignment(const Instance& curve) const;
  std::optional<Id> placement_of_grid(const Instance& placement) const;

  const Document& document_;
  Options options_;
  PlacementResolver resolver_;
  mutable std::once_flag grids_once_;
  mutable Relation grids_;  ///< Grid axis to grid.
  mutable std::once_flag alignments_once_;
  /// Curve to the placement of an alignment: first of one that shows it, then of one that rests on it too.
  mutable std::array<Relation, 2> alignments_;
};

}  // namespace netbody::ifc
