// The repairs of a mesh, one to a file. assemble() applies them in order. Each takes a mesh whose edges are
// matched, and leaves them so. docs/notes.md says what each means for the user.
#pragma once

#include "kernel/core/faceting.h"
#include "kernel/mesh/components.h"

namespace netbody::repair {

/// Whether each edge has an even number of triangles, as in any closed mesh.
bool has_no_border(const HalfEdgeMesh& mesh);

/// The vertices at the ends of edges that do not simply join two triangles.
struct Border {
  explicit Border(const HalfEdgeMesh& mesh);

  std::vector<std::uint32_t> places;  ///< For each vertex of the mesh, its place in the two lists, or kNone.
  std::vector<std::uint32_t> vertices;
  std::vector<Vec3> positions;
};

/// Welds the border vertices that lie within `distance` of each other.
void weld_cracks(HalfEdgeMesh& mesh, double distance, const Faceting& faceting, ShapeNotes& notes);

/// Splits edges at the border vertices that lie within `distance` of them. Throws mesh::TooTangled.
void split_t_junctions(HalfEdgeMesh& mesh, double distance, const Faceting& faceting, ShapeNotes& notes);

/// The same for only the edges that have an odd number of triangles. That leaves the same ones odd, so it is
/// enough to tell whether the mesh can close.
void split_open_edges(HalfEdgeMesh& mesh, double distance, const Faceting& faceting, ShapeNotes& notes);

/// Fills each hole that has three edges, since only one face can be meant. Each gets a new label from `label`
/// on.
void fill_triangular_holes(HalfEdgeMesh& mesh, std::uint32_t& label, ShapeNotes& notes);

/// Removes the copies of a flat face, and the face too if it is a wall between two solids or a loose sheet.
/// Returns whether there were any.
bool remove_doubled_faces(HalfEdgeMesh& mesh, double tolerance, ShapeNotes& notes);

/// For a mesh with no border. Solids that touch along edges nearly always come one after the other in the
/// list of faces. Giving each its own vertices lets it be oriented by
/// itself; join_patches() takes the others.
void separate_touching_solids(HalfEdgeMesh& mesh);

/// For a mesh with no border. Merges the patches that need each other to close into one, which is then a
/// shell, and brings Components::reversed into line. Returns false, and changes
/// nothing, if no orientation fits.
bool join_patches(const HalfEdgeMesh& mesh, double tolerance, mesh::Components& patches);

/// Makes all triangles of a patch face the way that most of its area does.
void turn_reversed_faces(HalfEdgeMesh& mesh, const mesh::Components& patches, ShapeNotes& notes);

/// For each shell, whether an earlier one has the same vertices and volume, within the tolerance.
std::vector<bool> find_repeated_shells(const Mesh& mesh, const mesh::Components& shells,
                                       std::span<const mesh::Extent> sizes, double tolerance);

/// Makes each shell face outward, unless it is a cavity: one that faces against a solid shell that holds it.
/// `sizes` has the extent of each, with a volume of 0 for a shell of no thickness.
void turn_inward_shells(HalfEdgeMesh& mesh, const mesh::Components& shells,
                        std::span<const mesh::Extent> sizes, const Faceting& faceting, ShapeNotes& notes);

}  // namespace netbody::repair
