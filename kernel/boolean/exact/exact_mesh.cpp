#include "kernel/boolean/exact/exact_mesh.h"

#include <algorithm>

#include "kernel/boolean/exact/normal_form.h"

namespace netbody::boolean {
namespace {

Triangle corners_of(const ExactMesh& exact, std::uint32_t t) {
  const auto& [a, b, c] = exact.mesh->triangles[t];
  return {exact.points[a], exact.points[b], exact.points[c]};
}

/// The chain of the triangles that are not loose. Its edges toward the others go to `rim`.
Polyhedron chain_of(ExactMesh& exact, ExactStore& store, Clipper& clipper, Polyhedron& rim) {
  const HalfEdgeMesh& mesh = *exact.mesh;
  std::vector<PlaneId>& planes = exact.planes;
  bool fell_apart = false;
  std::size_t count = 0;
  for (std::uint32_t t = 0; t < planes.size(); ++t) {
    if (planes[t] == kNone) continue;
    const auto is_on_plane = [&](PointId point) { return store.side(point, planes[t]) == 0; };
    if (!std::ranges::all_of(corners_of(exact, t), is_on_plane)) planes[t] = kNone;
    fell_apart |= store.plane(exact.plane_of(t, store)).derived();
    store.add_source({planes[t], exact.first_surface + mesh.surfaces[t], corners_of(exact, t), exact.sign});
    ++count;
  }

  Polyhedron solid;
  solid.reserve(count);
  for (std::uint32_t h = 0; h < mesh.twins.size(); ++h) {
    if (planes[h / 3] == kNone) continue;
    const PlaneId left = planes[h / 3], right = planes[mesh.twins[h] / 3];
    if (left == right || (right != kNone && h > mesh.twins[h])) continue;
    (right == kNone ? rim : solid)
        .push_back(
            {exact.points[mesh::source_of(mesh, h)], exact.points[mesh::target_of(mesh, h)], left, right});
  }
  // What was thinner than the tolerance has collapsed, and must leave no edges behind.
  if (fell_apart) {
    normalize(store, clipper, solid);
  } else {
    clipper.cancel(solid);
  }
  return solid;
}

}  // namespace

PlaneId ExactMesh::plane_of(std::uint32_t triangle, ExactStore& store) {
  if (planes[triangle] == kNone)
    planes[triangle] = store.through(corners_of(*this, triangle), first_surface + mesh->surfaces[triangle]);
  return planes[triangle];
}

Polyhedron polyhedron_of(ExactMesh& exact, ExactStore& store, Clipper& clipper) {
  for (std::uint32_t t = 0; t < exact.planes.size(); ++t) exact.plane_of(t, store);
  Polyhedron rim;
  Polyhedron solid = chain_of(exact, store, clipper, rim);
  NETBODY_AUDIT(is_closed_chain(store, solid));
  return solid;
}

std::optional<Boundary> boundary_of(ExactMesh& exact, ExactStore& store, Clipper& clipper) {
  // With no planes, nothing has to be joined, and the mesh keeps its twins.
  if (std::ranges::all_of(exact.planes, [](PlaneId plane) { return plane == kNone; })) {
    Boundary whole{{static_cast<const Mesh&>(*exact.mesh), exact.mesh->twins, exact.mesh->shells},
                   exact.points,
                   exact.planes};
    for (std::size_t v = 0; v < whole.points.size(); ++v)
      whole.mesh.vertices[v] = store.point(whole.points[v]).at;
    for (std::uint32_t& label : whole.mesh.surfaces) label += exact.first_surface;
    return whole;
  }
  Patches loose;
  Polyhedron solid = chain_of(exact, store, clipper, loose.rim);
  loose.triangles.reserve(exact.planes.size());
  loose.surfaces.reserve(exact.planes.size());
  for (std::uint32_t t = 0; t < exact.planes.size(); ++t) {
    if (exact.planes[t] != kNone) continue;
    loose.triangles.push_back(corners_of(exact, t));
    loose.surfaces.push_back(exact.first_surface + exact.mesh->surfaces[t]);
  }
  loose.planes.assign(loose.triangles.size(), kNone);
  return boundary_of(store, clipper, std::move(solid), std::move(loose));
}

}  // namespace netbody::boolean
