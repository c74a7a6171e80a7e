#include "kernel/boolean/exact_solid.h"

#include "kernel/boolean/clip/surface_crossing.h"
#include "kernel/boolean/exact/normal_form.h"
#include "kernel/mesh/components.h"

namespace netbody::boolean {

ExactSolid::ExactSolid(Space& space, std::size_t operand)
    : ExactSolid(&space, space.engine->add(space.operands.meshes.at(operand))) {}

std::vector<Evaluator::Handle> ExactSolid::handles_of(std::span<const ExactSolid> solids) const {
  std::vector<Evaluator::Handle> handles;
  handles.reserve(solids.size());
  for (const ExactSolid& solid : solids) {
    NETBODY_ASSERT(solid.space_ == space_);
    handles.push_back(solid.handle_);
  }
  return handles;
}

ExactSolid ExactSolid::union_of(std::span<const ExactSolid> solids) {
  NETBODY_ASSERT(!solids.empty());
  const ExactSolid& first = solids[0];
  return solids.size() == 1 ? first
                            : ExactSolid(first.space_, first.space_->engine->unite(first.handles_of(solids)));
}

ExactSolid ExactSolid::less(std::span<const ExactSolid> cutters, std::vector<bool>* hits) const {
  return cutters.empty() ? *this
                         : ExactSolid(space_, space_->engine->subtract(handle_, handles_of(cutters), hits));
}

ExactSolid ExactSolid::within(const ExactSolid& other) const {
  NETBODY_ASSERT(other.space_ == space_);
  return {space_, space_->engine->intersect(handle_, other.handle_)};
}

HalfEdgeMesh ExactSolid::mesh(Tracing tracing) const {
  Boundary boundary = space_->engine->boundary(handle_);
  space_->provenance.trace(boundary, tracing);
  return std::move(boundary.mesh);
}

std::optional<std::vector<ExactSolid>> ExactSolid::pieces(double thinnest) const {
  Boundary whole = space_->engine->boundary(handle_);
  const mesh::Components shells(whole.mesh);
  const std::vector<mesh::Extent> sizes = mesh::extents(whole.mesh, shells);
  std::vector<Polyhedron> chains = polyhedra_of(whole, shells.of_triangle, sizes.size(), space_->store);
  Clipper clipper(space_->store);
  std::vector<ExactSolid> found;
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    if (sizes[i].thickness() < thinnest) continue;
    if (sizes[i].volume < 0) return std::nullopt;
    normalize(space_->store, clipper, chains[i]);
    found.push_back({space_, space_->engine->add(std::move(chains[i]))});
  }
  return found;
}

}  // namespace netbody::boolean
