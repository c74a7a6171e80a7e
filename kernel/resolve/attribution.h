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

struct Attribution {
  boolean::MeshPtr mesh;     ///< With no triangle that spans the faces of two contributors.
  std::vector<Id> features;  ///< For each of its triangles.
};

/// Finds the contributor on whose surface each part of `net` lies. Where the surfaces of several coincide,
/// that is the first of them. Throws GeometryError once `work` is spent.
Attribution attribute_faces(boolean::MeshPtr net, std::span<const Contributor> contributors, double tolerance,
                            WorkBudget& work);

}  // namespace netbody::resolution
