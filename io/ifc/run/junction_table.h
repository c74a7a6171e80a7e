// The junctions of a model's selected elements. They are found in a pass of their own, which keeps nothing of
// an element but its net meshes, and keeps those only until it ends.
#pragma once

#include "io/ifc/model/document.h"

namespace netbody::ifc {

class JunctionTable {
 public:
  /// `options` must be sound, and must ask for junctions. `geometry` has the model's tolerance.
  JunctionTable(const Document& document, const ModelOptions& options, const Options& geometry);

  /// Whether other options with the same geometry would give the same table.
  bool holds_for(const ModelOptions& options) const;

  /// Gives the record its junctions and their notes.
  void add_to(Record& record) const;

 private:
  Selection selection_;
  std::vector<std::string> priority_;
  bool own_bodies_;
  std::vector<Id> ids_;  ///< Ascending.
  std::vector<std::optional<Junctions>> junctions_;
};

}  // namespace netbody::ifc
