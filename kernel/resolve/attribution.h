// Which feature made each face of a net body.
#pragma once

#include "kernel/boolean/csg.h"
#include "kernel/core/work.h"

namespace netbody::resolution {

/// A solid that went into a cut.
struct Contributor {
  const boolean::Csg* solid;
  Id feature = 0;        ///< 0 for the host.
  bool removed = false;  ///< Whether it was subtracted, so that its faces are turned in the result.
};

/// For each triangle of `net`, the feature of the contributor on whose surface it lies. Where the surfaces of
/// several coincide, that is the first of them. Throws GeometryError once `work` is spent.
std::vector<Id> attribute_faces(const Mesh& net, std::span<const Contributor> contributors, double tolerance,
                                WorkBudget& work);

}  // namespace netbody::resolution
