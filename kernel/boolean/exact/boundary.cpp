#include "kernel/boolean/exact/boundary.h"

#include "kernel/boolean/exact/normal_form.h"
#include "kernel/mesh/box_tree.h"
#include "kernel/mesh/disjoint_sets.h"
#include "kernel/mesh/weld.h"
#include "kernel/polygon/plane_sweep.h"

namespace netbody::boolean {
namespace {

/// The points of one plane, seen along the axis nearest to its normal.
struct FacePredicates {
  ExactStore& store;
  PlaneId plane;
  int axis;

  double place(PointId a) const {
    const Vec3& at = store.point(a).at;
    return at[(axis + 1) % 3] + ExactStore::kSlant * at[(axis + 2) % 3];
  }

  int compare(PointId a, PointId b) { return store.compare_slanted(a, b, axis); }

  int orientation(PointId a, PointId b, PointId c) { return store.orientation(a, b, c, plane, axis); }
};

/// All that lies on one plane, whichever way it faces.
struct Face {  // NOLINT(bugprone-exception-escape): moving a small_vector into its like never allocates.
  PlaneId plane = 0;
  boost::container::small_vector<polygon::WeightedEdge, 5> edges;
};

std::vector<Face> faces_of(ExactStore& store, const Polyhedron& solid, const Polyhedron& rim) {
  mesh::Compaction& numbers = store.plane_numbers();
  std::vector<Face> faces;
  faces.reserve((2 * solid.size() + rim.size()) / 3);
  const auto add = [&](PlaneId plane, PointId from, PointId to) {
    const std::uint32_t face = numbers.number(plane);
    if (face == faces.size()) faces.push_back({plane});
    faces[face].edges.push_back({from, to, 1});
  };
  for (const Edge& edge : solid) add(edge.left, edge.from, edge.to), add(edge.right, edge.to, edge.from);
  for (const Edge& edge : rim) add(edge.left, edge.from, edge.to);
  return faces;
}

/// A box around each loop of the faces. One around a whole plane would be far too large where the sides
/// of many holes are in line.
struct Loops {
  std::vector<Box> boxes;
  std::vector<std::uint32_t> faces;

  Loops(ExactStore& store, std::span<const Face> all) {
    boxes.reserve(all.size());
    for (std::uint32_t face = 0; face < all.size(); ++face) {
      const std::span edges(all[face].edges.data(), all[face].edges.size());
      // A loop has at least three edges.
      if (edges.size() >= 6) {
        add_several(store, edges);
      } else {
        boxes.emplace_back();
        for (const polygon::WeightedEdge& edge : edges) boxes.back().extend(store.box(edge.from));
      }
      faces.resize(boxes.size(), face);
    }
  }

 private:
  void add_several(ExactStore& store, std::span<const polygon::WeightedEdge> edges) {
    mesh::Compaction& numbers = store.point_numbers();
    mesh::DisjointSets connected(2 * edges.size());
    for (const auto& [from, to, weight] : edges)
      connected.union_set(numbers.number(from), numbers.number(to));
    std::vector<std::uint32_t> loop_at(numbers.used().size(), kNone);
    for (std::uint32_t i = 0; i < loop_at.size(); ++i) {
      std::uint32_t& loop = loop_at[connected.find_set(i)];
      if (loop == kNone) {
        loop = static_cast<std::uint32_t>(boxes.size());
        boxes.emplace_back();
      }
      boxes[loop].extend(store.box(numbers.used()[i]));
    }
  }
};

/// False if doubles show that no edge lies in the plane of a face other than its own two. With few faces,
/// that is quicker than a search.
bool may_have_seams(ExactStore& store, const Polyhedron& solid, std::span<const Face> faces) {
  using FaceSet = std::uint64_t;
  if (faces.size() > std::numeric_limits<FaceSet>::digits) return true;
  mesh::Compaction& numbers = store.point_numbers();
  for (const Edge& edge : solid) numbers.number(edge.from), numbers.number(edge.to);
  store.spend(faces.size() * numbers.used().size());
  std::vector<FaceSet> touched(numbers.used().size());
  std::ranges::transform(numbers.used(), touched.begin(), [&](PointId id) {
    FaceSet set = 0;
    for (const Face& face : faces) set = 2 * set + (store.sure_side(id, face.plane) == 0 ? 1 : 0);
    return set;
  });
  // Both ends are on the planes of the edge's own faces.
  return std::ranges::any_of(solid, [&](const Edge& edge) {
    FaceSet common = touched[numbers.number(edge.from)] & touched[numbers.number(edge.to)];
    common &= common - 1;
    return (common & (common - 1)) != 0 || edge.left == edge.right;
  });
}

/// Gives each face the edges that only touch it. Where a round hole is tangent to a face the material is
/// not joined, and the mesh must show that. Returns whether there were any.
bool add_seams(ExactStore& store, const Polyhedron& solid, std::vector<Face>& faces) {
  if (!may_have_seams(store, solid, faces)) return false;
  bool found = false;
  const Loops loops(store, faces);
  mesh::any_box_pair(loops.boxes, edge_boxes(store, solid), [&](std::uint32_t loop, std::uint32_t index) {
    store.spend(2);
    const Edge& edge = solid[index];
    Face& face = faces[loops.faces[loop]];
    if (edge.left != face.plane && edge.right != face.plane && store.side(edge.from, face.plane) == 0 &&
        store.side(edge.to, face.plane) == 0) {
      face.edges.push_back({edge.from, edge.to, 0});
      found = true;
    }
    return false;
  });
  return found;
}

/// Appends to `filled`, whose corners are still PointIds. Appends nothing, and returns false, if a face is
/// not proper.
bool fill_faces(ExactStore& store, std::span<const Face> faces, Patches& filled) {
  const std::size_t before = filled.triangles.size();
  for (const Face& face : faces) {
    store.spend(WorkBudget::kEdge / 2 * face.edges.size());
    FacePredicates predicates{store, face.plane, store.plane(face.plane).nearest_axis()};
    const std::span edges(face.edges.data(), face.edges.size());
    const bool proper =
        polygon::fill_small_face(edges, predicates, filled.triangles) ||
        polygon::PlaneSweep(predicates, filled.triangles).run(edges, polygon::CancelledEdges::KeepAsSeam);
    if (!proper) filled.triangles.resize(before);
    filled.planes.resize(filled.triangles.size(), face.plane);
    filled.surfaces.resize(filled.triangles.size(), store.plane(face.plane).surface);
    if (!proper) return false;
  }
  return true;
}

bool is_closed_by(ExactStore& store, Polyhedron solid, const Polyhedron& rim) {
  solid.insert(solid.end(), rim.begin(), rim.end());
  return is_closed_chain(store, solid);
}

/// Gives the corners of the triangles their places in a mesh.
Boundary numbered(ExactStore& store, Patches patches) {
  mesh::Compaction& numbers = store.point_numbers();
  numbers.renumber(patches.triangles);
  Boundary boundary{{{.triangles = std::move(patches.triangles), .surfaces = std::move(patches.surfaces)}},
                    numbers.used(),
                    std::move(patches.planes)};
  boundary.mesh.vertices.reserve(boundary.points.size());
  for (const PointId point : boundary.points) boundary.mesh.vertices.push_back(store.point(point).at);
  return boundary;
}

}  // namespace

bool Boundary::link() {
  if (mesh.twins.empty()) mesh = mesh::linked(std::move(mesh));
  return mesh::is_manifold(mesh.twins);
}

PlaneId Boundary::plane_of(std::uint32_t triangle, ExactStore& store) {
  if (planes[triangle] != kNone) return planes[triangle];
  planes[triangle] = store.through(corners(triangle), mesh.surfaces[triangle]);
  store.add_source({planes[triangle], mesh.surfaces[triangle], corners(triangle), 0});
  return planes[triangle];
}

Boundary plain_boundary(HalfEdgeMesh mesh, ExactStore& store) {
  Boundary boundary{std::move(mesh)};
  boundary.planes.assign(boundary.mesh.triangles.size(), kNone);
  boundary.points.reserve(boundary.mesh.vertices.size());
  for (const Vec3& vertex : boundary.mesh.vertices) boundary.points.push_back(store.add_point(vertex));
  return boundary;
}

Boundary closed_solid(std::optional<Boundary> boundary) {
  if (!boundary) throw Declined("its faces could not be triangulated");
  if (!boundary->link()) throw Declined("the result of its boolean is not closed");
  return std::move(*boundary);
}

std::optional<Boundary> boundary_of(ExactStore& store, Clipper& clipper, Polyhedron solid, Patches patches) {
  NETBODY_AUDIT(is_closed_by(store, solid, patches.rim));
  patches.reserve(patches.triangles.size() + 2 * solid.size() + patches.rim.size());
  for (const Edge& edge : patches.rim) clipper.pins().number(edge.from);
  // Edges seldom touch, and where it matters the seams or the sweep show it. So they are not searched first.
  merge_points(store, clipper, solid);
  std::vector<Face> faces = faces_of(store, solid, patches.rim);
  bool proper = !add_seams(store, solid, faces) && fill_faces(store, faces, patches);
  if (!proper) {
    normalize(store, clipper, solid);
    faces = faces_of(store, solid, patches.rim);
    add_seams(store, solid, faces);
    proper = fill_faces(store, faces, patches);
  }
  clipper.pins().clear();
  if (!proper) return std::nullopt;
  return numbered(store, std::move(patches));
}

std::optional<Boundary> boundary_with_seams(ExactStore& store, Clipper& clipper, Polyhedron solid,
                                            const Polyhedron& seams) {
  // A seam enters as two opposite edges. They are left uncancelled, and so the sweep keeps to them.
  normalize(store, clipper, solid);
  solid.insert(solid.end(), seams.begin(), seams.end());
  append_reversed(solid, seams);
  split_at_contacts(store, solid);
  std::vector<Face> faces = faces_of(store, solid, {});
  add_seams(store, solid, faces);
  Patches filled;
  if (!fill_faces(store, faces, filled)) return std::nullopt;
  return numbered(store, std::move(filled));
}

}  // namespace netbody::boolean
