// What each step of one element's takeoff works with.
#pragma once

#include <netbody/takeoff.h>

#include "kernel/core/work.h"

namespace netbody::takeoff {

struct Workshop {
  /// For booleans on meshes. It weighs each void and keeps the operands.
  const Resolver& resolver;
  double tolerance;
  WorkBudget work;
  std::vector<Note> notes;

  /// The solids as one, with no faces between them. Throws GeometryError.
  std::vector<Part> united(std::span<const Part> parts) const;
};

/// The part as a shape in the element's frame, named `id`.
ShapePtr shape_of(const Part& part, Id id = 0);

/// The result of a boolean that a takeoff needs. Throws GeometryError with its cause unless it has volumes.
NetBody trusted(NetBody body);

double volume_of(std::span<const Part> parts);

}  // namespace netbody::takeoff
