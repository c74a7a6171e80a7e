// Whether surfaces pass through each other. Touching does not count, nor does anything within `tolerance`
// metres of it, so plain doubles decide.
#pragma once

#include "kernel/core/work.h"
#include "kernel/mesh/half_edge_mesh.h"

namespace netbody::measure {

/// On a mesh of very many long, thin triangles a search is abandoned before its time grows quadratic.
enum class Verdict { No, Abandoned, Yes };

/// Whether one triangle of a closed mesh passes through another.
Verdict crosses_itself(const HalfEdgeMesh& mesh, double tolerance, WorkBudget& work);

/// A closed mesh with its box, so that it is measured once however many others it is held against.
struct BoxedMesh {
  explicit BoxedMesh(const Mesh& closed) : mesh(closed), box(bounds_of(closed.vertices)) {}

  const Mesh& mesh;
  Box box;
};

/// Whether two closed meshes share volume: their surfaces cross, or a point just behind a face of one lies
/// within the other. Such points are a sample, so a yes is certain and a no is nearly so.
Verdict overlap(const BoxedMesh& first, const BoxedMesh& second, double tolerance, WorkBudget& work);

}  // namespace netbody::measure
