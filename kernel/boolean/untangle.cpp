#include "kernel/boolean/untangle.h"

#include "kernel/boolean/rounding/rounding.h"
#include "kernel/boolean/winding/positive_part.h"

namespace netbody::boolean {

HalfEdgeMesh untangled(const HalfEdgeMesh& mesh, WorkBudget& work) {
  ExactStore store(work);
  Boundary solid =
      positive_part(plain_boundary({static_cast<const Mesh&>(mesh), mesh::match_edges(mesh)}, store), store);
  std::optional<HalfEdgeMesh> tidied =
      without_rounding_details(solid.mesh, solid.planes, store.planes(), Bends::Keep);
  HalfEdgeMesh result = tidied ? mesh::linked(*std::move(tidied)) : std::move(solid.mesh);
  for (const std::uint32_t label : result.surfaces) {
    if (const auto found = mesh.curved.find(label); found != mesh.curved.end()) result.curved.insert(*found);
  }
  NETBODY_AUDIT(mesh::is_closed(result));
  return result;
}

}  // namespace netbody::boolean
