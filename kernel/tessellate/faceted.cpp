// Cuts the polygons of a Faceted into triangles.
#include <ranges>

#include "kernel/mesh/weld.h"
#include "kernel/polygon/face_filler.h"
#include "kernel/tessellate/solids.h"

namespace netbody::tessellation {
namespace {

/// The faces from `begin` to `end` as a welded mesh, with a label for each flat face from `label` on.
Mesh mesh_faces(const Faceted& faceted, std::size_t begin, std::size_t end, std::uint32_t label,
                bool keep_curls, const Faceting& faceting, ShapeNotes& notes) {
  const auto first_loop = [&](std::size_t face) -> std::size_t {
    return face == 0 ? 0 : faceted.face_ends[face - 1];
  };
  const auto first_corner = [&](std::size_t loop) -> std::size_t {
    return loop == 0 ? 0 : faceted.loop_ends[loop - 1];
  };
  const std::size_t loops = first_loop(end) - first_loop(begin);
  const std::size_t corners = first_corner(first_loop(end)) - first_corner(first_loop(begin));
  const std::size_t triangles = std::max(corners + 2 * loops, 4 * (end - begin)) - 4 * (end - begin);
  faceting.budget.require_room(triangles);
  Mesh mesh;
  mesh.triangles.reserve(triangles);
  mesh.surfaces.reserve(triangles);
  mesh::Welder welder(faceted.points, 0, mesh.vertices);
  const auto welded = std::views::transform([&](std::uint32_t point) { return welder.vertex_of(point); });
  polygon::FaceFiller filler(mesh.vertices, faceting);
  for (std::size_t face = begin; face < end; ++face) {
    for (std::size_t loop = first_loop(face); loop < first_loop(face + 1); ++loop)
      filler.add_loop(std::span(faceted.corners).first(first_corner(loop + 1)).subspan(first_corner(loop)) |
                      welded);
    const bool flat = filler.project();
    if (!filler.fill(mesh.triangles)) {
      if (keep_curls && filler.fill_with_curls(mesh.triangles)) {
        note(notes, kKeptCurl);
      } else {
        filler.repair(mesh.triangles, notes);
      }
    }
    if (!flat) note(notes, kSplitWarpedFace);
    while (mesh.surfaces.size() < mesh.triangles.size()) mesh.surfaces.push_back(flat ? label : label++);
    if (flat) ++label;
  }
  return mesh;
}

void check_ends(const std::vector<std::uint32_t>& ends, std::size_t size) {
  if (!std::ranges::is_sorted(ends) || (!ends.empty() && ends.back() > size)) {
    throw GeometryError("the lists of loops and faces do not match");
  }
}

Tessellation faces_as_solid(const Faceted& faceted, bool keep_curls, const Faceting& faceting) {
  const std::size_t faces = faceted.face_ends.size();
  const std::size_t first_void = std::min<std::size_t>(faceted.first_void_face, faces);
  ShapeNotes notes;
  Mesh outer = mesh_faces(faceted, 0, first_void, 0, keep_curls, faceting, notes);
  if (outer.triangles.empty() && !notes.empty())
    throw GeometryError("the outline of a face crosses itself", kSelfIntersection);
  if (outer.triangles.empty() && first_void > 0) throw GeometryError("no face has an area", kNoSize);
  Mesh cavities;
  if (first_void < faces && !outer.surfaces.empty())
    cavities = mesh_faces(faceted, first_void, faces, outer.surfaces.back() + 1, keep_curls, faceting, notes);
  Tessellation solid = repair::assemble(std::move(outer), std::move(cavities), faceting);
  for (const NoteKind& kind : notes) note(solid.notes, kind);
  return solid;
}

}  // namespace

Tessellation tessellate_faces(const Faceted& faceted, const Faceting& faceting) {
  check_ends(faceted.loop_ends, faceted.corners.size());
  check_ends(faceted.face_ends, faceted.loop_ends.size());
  Tessellation solid = faces_as_solid(faceted, false, faceting);
  if (solid.closed || !(has(solid.notes, kJoinedOutline) || has(solid.notes, kLeftOutFace))) return solid;
  // The repair of a face may have taken away edges that its neighbours have.
  Tessellation as_given = faces_as_solid(faceted, true, faceting);
  return as_given.closed ? as_given : solid;
}

}  // namespace netbody::tessellation
