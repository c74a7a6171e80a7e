#include "kernel/resolve/free_form.h"

#include "kernel/boolean/untangle.h"
#include "kernel/measure/interference.h"
#include "kernel/mesh/components.h"

namespace netbody::resolution {
namespace {

constexpr NoteKind kTooTangledToSearch{Impact::None, kSearchAbandoned.code,
                                       "it is too tangled to search for faces that cross"};

/// The shells of a closed mesh. Nothing if it has only one, or if some are cavities: those need the shell
/// around them.
std::vector<HalfEdgeMesh> separate_shells(const HalfEdgeMesh& mesh) {
  if (mesh.shells == 1) return {};
  const mesh::Components shells(mesh);
  if (std::ranges::any_of(mesh::extents(mesh, shells),
                          [](const mesh::Extent& size) { return size.volume <= 0; }))
    return {};
  std::vector<HalfEdgeMesh> solids = mesh::split(mesh, shells.of_triangle, shells.first.size());
  for (HalfEdgeMesh& solid : solids) solid.shells = 1;
  return solids;
}

}  // namespace

std::vector<Tessellation> solids_in(Tessellation meshed, double tolerance, WorkBudget& work) {
  std::vector<Tessellation> solids;
  if (meshed.closed) {
    for (HalfEdgeMesh& shell : separate_shells(meshed.mesh))
      solids.push_back({std::move(shell), true, std::exchange(meshed.notes, {})});
  }
  if (solids.empty()) solids.push_back(std::move(meshed));
  for (Tessellation& solid : solids) {
    if (!solid.closed) continue;
    const measure::Verdict crosses = measure::crosses_itself(solid.mesh, tolerance, work);
    if (crosses == measure::Verdict::Abandoned) note(solid.notes, kTooTangledToSearch);
    if (crosses != measure::Verdict::Yes) continue;
    solid = {boolean::untangled(solid.mesh, work), true, std::move(solid.notes)};
    note(solid.notes, kCrossesItself);
  }
  return solids;
}

}  // namespace netbody::resolution
