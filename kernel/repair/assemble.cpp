// A mesh that is closed as it stands costs one pass over its edges and one over its triangles. Only the
// others are repaired.
#include "kernel/repair/assemble.h"

#include <optional>

#include "kernel/mesh/box_tree.h"
#include "kernel/mesh/weld.h"
#include "kernel/repair/rules.h"

namespace netbody::repair {
namespace {

void close_cracks(HalfEdgeMesh& mesh, const Faceting& faceting, ShapeNotes& notes) {
  if (has_no_border(mesh)) return;
  // Where details are finer than the tolerance, closing the cracks that rounding left may spare them.
  bool detailed = false;
  for (std::uint32_t h = 0; h < mesh.twins.size() && !detailed; ++h) {
    detailed = !mesh::joins_two(mesh.twins, h) &&
               (mesh.vertices[mesh::source_of(mesh, h)] - mesh.vertices[mesh::target_of(mesh, h)]).norm() <
                   fine_detail(faceting.tolerance);
  }
  for (const double distance : {faceting.negligible(), faceting.tolerance}) {
    if (distance < faceting.tolerance && !detailed) continue;
    for (const auto rule : {weld_cracks, split_t_junctions}) {
      rule(mesh, distance, faceting, notes);
      if (has_no_border(mesh)) return;
    }
  }
}

/// Returns whether no border is left.
bool close_mesh(HalfEdgeMesh& mesh, const Faceting& faceting, ShapeNotes& notes) {
  try {
    // A double is known only once its outline is whole, but two copies of a face can hide a crack.
    for (int round = 0; round < 2; ++round) {
      close_cracks(mesh, faceting, notes);
      if (!remove_doubled_faces(mesh, faceting.tolerance, notes)) break;
    }
  } catch (const mesh::TooTangled&) {
    note(notes, {Impact::None, kSearchAbandoned.code, "it is too tangled to search for cracks"});
  }
  if (!has_no_border(mesh)) return false;
  if (!mesh::is_manifold(mesh.twins)) separate_touching_solids(mesh);
  return true;
}

/// A flat shell is the two sides of a sheet, cut into triangles differently.
void keep_one_side(HalfEdgeMesh& mesh, const mesh::Components& patches) {
  std::vector<Vec3> fronts(patches.first.size(), Vec3::Zero());
  std::vector<bool> back(mesh.triangles.size());
  for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
    const Vec3 normal = mesh::area_normal(mesh, mesh.triangles[t]);
    Vec3& front = fronts[patches.of_triangle[t]];
    back[t] = front.dot(normal) < 0;
    if (!back[t]) front += normal;
  }
  mesh::erase_triangles(mesh, [&](std::size_t t) { return back[t]; });
  mesh.twins = mesh::match_edges(mesh);
}

/// Returns whether the mesh is a solid. Its edges are then paired. `sound` says that it is known to be an
/// oriented manifold.
bool orient(HalfEdgeMesh& mesh, const Faceting& faceting, ShapeNotes& notes, bool sound = false) {
  NETBODY_ASSERT(mesh.shells == 0);
  const bool oriented = sound || mesh::is_oriented_manifold(mesh);
  mesh::Components shells = oriented ? mesh::Components(mesh) : mesh::Components(mesh, mesh.twins);
  if (!shells.orientable) return false;
  const bool manifold = oriented || mesh::is_manifold(mesh.twins);
  const bool closed = manifold || (has_no_border(mesh) && join_patches(mesh, faceting.tolerance, shells));
  turn_reversed_faces(mesh, shells, notes);
  if (!closed) return false;

  std::vector<mesh::Extent> sizes = mesh::extents(mesh, shells);
  for (mesh::Extent& size : sizes) size.volume = size.thickness() > faceting.negligible() ? size.volume : 0;
  if (std::ranges::none_of(sizes, &mesh::Extent::volume)) {
    keep_one_side(mesh, shells);
    return false;
  }
  if (!std::ranges::all_of(sizes, &mesh::Extent::volume)) note(notes, kRemovedSheet);
  if (sizes.size() > 1) {
    const std::vector<bool> repeated = find_repeated_shells(mesh, shells, sizes, faceting.tolerance);
    for (std::size_t shell = 0; shell < sizes.size(); ++shell) {
      if (repeated[shell]) sizes[shell].volume = 0, note(notes, kRemovedCopy);
    }
  }
  turn_inward_shells(mesh, shells, sizes, faceting, notes);
  const auto adds_nothing = [&](std::size_t t) { return sizes[shells.of_triangle[t]].volume == 0; };
  if (std::ranges::any_of(shells.first, adds_nothing)) {
    mesh::erase_triangles(mesh, adds_nothing);
    mesh.twins = mesh::match_edges(mesh);
  } else if (manifold) {
    mesh.shells = sizes.size();
  }
  if (!manifold) mesh::pair_by_wedge(mesh, mesh.twins);
  return true;
}

/// Closes the cracks of up to `width`, and then the holes of three edges. Returns whether no border is left.
bool close_gaps(Tessellation& open, double width, decltype(&split_t_junctions) split, std::uint32_t& label,
                const Faceting& faceting) {
  ShapeNotes cracks;
  try {
    for (const auto rule : {&weld_cracks, split}) {
      if (width > 0 && !has_no_border(open.mesh)) rule(open.mesh, width, faceting, cracks);
    }
  } catch (const GeometryError&) {
    faceting.budget.pay(0);  // Throws again if the work has run out.
    return false;  // The mesh is too tangled or too large at this width, and stays as open as it was.
  }
  if (!cracks.empty()) note(open.notes, kClosedCrack);
  fill_triangular_holes(open.mesh, label, open.notes);
  return !open.mesh.triangles.empty() && has_no_border(open.mesh);
}

/// The solid that an open mesh all but is, with the narrowest cracks that will do. Nothing if it stays open,
/// or if closing it would melt its sides together.
std::optional<Tessellation> all_but_closed(const Tessellation& open, std::uint32_t& label,
                                           const Faceting& faceting) {
  const double widest = kWidestCrack * faceting.metre;
  // Most open meshes are far from closed, which one attempt shows.
  if (Tessellation trial = open; !close_gaps(trial, widest, split_open_edges, label, faceting))
    return std::nullopt;
  for (const double width : {0.0, widest / 16, widest / 4, widest}) {
    if (width > 0 && width <= faceting.tolerance) continue;
    Tessellation trial = open;
    if (!close_gaps(trial, width, split_t_junctions, label, faceting)) continue;
    if (!mesh::is_manifold(trial.mesh.twins)) close_mesh(trial.mesh, faceting, trial.notes);
    if (!trial.mesh.triangles.empty() && orient(trial.mesh, faceting, trial.notes) &&
        has(trial.notes, kRemovedSheet) == has(open.notes, kRemovedSheet) &&
        thin_body_tolerance(width, mesh::extent(trial.mesh).thickness()) == width)
      return trial;
  }
  return std::nullopt;
}

/// New faces get labels from `label` on.
Tessellation solid_of(Mesh soup, std::uint32_t& label, const Faceting& faceting) {
  Tessellation result{{std::move(soup)}};
  HalfEdgeMesh& mesh = result.mesh;
  mesh.twins = mesh::match_edges(mesh);
  const bool sound = mesh::is_oriented_manifold(mesh);
  const bool manifold = sound || mesh::is_manifold(mesh.twins);
  const bool had_no_border = manifold || has_no_border(mesh);
  bool is_open = false;
  if (!manifold) {
    std::optional<Tessellation> given = had_no_border ? std::optional(result) : std::nullopt;
    is_open = !close_mesh(mesh, faceting, result.notes);
    // No repair may open a solid. Removing its doubles opens a two-sided sheet by right.
    if (given && is_open) {
      separate_touching_solids(given->mesh);
      if (orient(given->mesh, faceting, given->notes)) {
        mesh::drop_unused_vertices(given->mesh);
        return std::move(*given);
      }
    }
  }
  if (mesh.triangles.empty()) throw GeometryError("no face has an area");
  std::optional<Tessellation> closed;
  if (is_open) closed = all_but_closed(result, label, faceting);
  if (closed) {
    result = std::move(*closed);
  } else {
    result.closed = orient(mesh, faceting, result.notes, sound);
  }
  mesh::drop_unused_vertices(mesh);
  result.sheet = !result.closed && had_no_border && mesh::is_planar(mesh, faceting.tolerance);
  return result;
}

void hollow(Tessellation& solid, Tessellation cavities, const Faceting& faceting) {
  HalfEdgeMesh &mesh = solid.mesh, &inner = cavities.mesh;
  solid.closed = solid.closed && cavities.closed;
  const Box room = inflated(bounds_of(mesh.vertices), faceting.tolerance);
  if (solid.closed && (!room.contains(bounds_of(inner.vertices)) ||
                       mesh::volume(inner) >= mesh::volume(mesh) * (1 - kRounding))) {
    throw GeometryError("a void does not lie within its solid");
  }
  mesh::turn_triangles(inner, std::vector<std::uint8_t>(inner.triangles.size(), 1));
  mesh.shells = 0;
  const std::uint32_t base = mesh.vertices.size();
  for (const std::uint32_t twin : inner.twins) mesh.twins.push_back(3 * mesh.triangles.size() + twin);
  for (const auto& [a, b, c] : inner.triangles) mesh.triangles.push_back({base + a, base + b, base + c});
  mesh.vertices.insert(mesh.vertices.end(), inner.vertices.begin(), inner.vertices.end());
  mesh.surfaces.insert(mesh.surfaces.end(), inner.surfaces.begin(), inner.surfaces.end());
  for (const NoteKind& kind : cavities.notes) {
    if (kind != kTurnedShell) note(solid.notes, kind);
  }
}

}  // namespace

Tessellation assemble(Mesh soup, Mesh cavities, const Faceting& faceting) {
  faceting.budget.require_room(soup.triangles.size() + cavities.triangles.size());
  NETBODY_AUDIT(std::ranges::all_of(soup.triangles, mesh::has_three_corners));
  std::uint32_t label = std::max(mesh::next_label(soup), mesh::next_label(cavities));
  Tessellation solid = solid_of(std::move(soup), label, faceting);
  if (!cavities.triangles.empty()) hollow(solid, solid_of(std::move(cavities), label, faceting), faceting);
  return solid;
}

}  // namespace netbody::repair
