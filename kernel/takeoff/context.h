// What each step of one element's takeoff works with.
#pragma once

#include <netbody/takeoff.h>

#include "kernel/resolve/cut.h"

namespace netbody::takeoff {

struct Context {
  resolution::Cut* cut;  ///< The one that gave the bodies.
  double tolerance;
  WorkBudget& work;
  std::vector<Note> notes;
  /// Like Cut::united(), but with the openings put back. Empty unless there are such.
  std::function<boolean::MeshPtr(std::optional<std::size_t>)> united_when_restored;

  /// `parts` as one solid, with no faces between them. They must be the gross body, or else what the feature
  /// `taken_by` takes from it. Throws GeometryError.
  std::vector<Part> united(std::span<const Part> parts,
                           std::optional<std::size_t> taken_by = std::nullopt) const;
};

double volume_of(std::span<const Part> parts);

}  // namespace netbody::takeoff
