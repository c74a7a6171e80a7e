#include "io/ifc/shapes/faces.h"

#include <algorithm>
#include <bit>

#include "io/step/usual_attributes.h"

namespace netbody::ifc {
namespace {

template <class List>
std::uint32_t end_of(const List& list) {
  return static_cast<std::uint32_t>(list.size());
}

void add_shell(Reader& reader, const Instance& shell, Faces& faces) {
  const std::size_t before = faces.faces.size();
  add_members(shell, Attr::CfsFaces, Class::IfcFace, faces.faces);
  reader.spend(faces.faces.size() - before);
}

void add_shells(Reader& reader, const Value& shells, Faces& faces) {
  if (!shells) return;
  for (const Value shell : shells.list())
    add_shell(reader, shell.instance(Class::IfcConnectedFaceSet), faces);
}

/// Decodes each point once, however many corners it serves. Exporters number a shape's points close
/// together, so the low bits of an id make a good hash.
void index_points(Reader& reader, const std::vector<Id>& corners, const std::vector<Bound>& loops,
                  Faceted& faceted) {
  struct Slot {
    Id id = 0;
    std::uint32_t index = UINT32_MAX;
  };
  std::vector<Slot> slots(std::bit_ceil(corners.size()));
  faceted.corners.reserve(corners.size());
  std::vector<Instance> points;
  points.reserve(corners.size() / 3);
  std::size_t loop = 0;
  for (const Id id : corners) {
    // A point that loses its slot is decoded again; the kernel joins points by position too.
    Slot& slot = slots[id & (slots.size() - 1)];
    if (slot.index == UINT32_MAX || slot.id != id) {
      const std::optional<Instance> point = step::UsualAttributes::find(reader.document().file(), id);
      if (!point || !point->is_a(Class::IfcCartesianPoint)) {
        while (faceted.loop_ends[loop] <= faceted.corners.size()) ++loop;
        loops[loop].loop[Attr::Polygon].fail("refers to #" + std::to_string(id) +
                                             ", which is not an IfcCartesianPoint");
      }
      slot = {id, end_of(points)};
      points.push_back(*point);
    }
    faceted.corners.push_back(slot.index);
  }
  faceted.points.reserve(points.size());
  for (const Instance& point : points) faceted.points.push_back(reader.point(point));
}

bool is_polygon(const Instance& loop) { return loop.type() == Class::IfcPolyLoop; }

void add_corners(const Instance& polygon, std::vector<Id>& corners) {
  const std::size_t before = corners.size();
  step::UsualAttributes usual(polygon);
  usual.ids(corners);
  if (usual.is_whole()) return;
  corners.resize(before);
  polygon[Attr::Polygon].ids(corners);
}

void end_loop(Faceted& faceted) { faceted.loop_ends.push_back(end_of(faceted.corners)); }
void end_face(Faceted& faceted) { faceted.face_ends.push_back(end_of(faceted.loop_ends)); }

void read_triangles(const Instance& set, std::size_t count, Faceted& faceted) {
  std::vector<std::array<std::uint32_t, 3>> triangles;
  set[Attr::CoordIndex].index_triples(count, triangles);
  // An irregular network marks its holes and voids with negative flags.
  std::vector<double> flags;
  if (const Value list = set[Attr::Flags]) list.numbers(flags);
  faceted.corners.reserve(3 * triangles.size());
  faceted.loop_ends.reserve(triangles.size());
  faceted.face_ends.reserve(triangles.size());
  for (std::size_t i = 0; i < triangles.size(); ++i) {
    if (i < flags.size() && flags[i] < 0) continue;
    faceted.corners.insert(faceted.corners.end(), triangles[i].begin(), triangles[i].end());
    end_loop(faceted);
    end_face(faceted);
  }
}

void read_indexed_faces(Reader& reader, const Instance& set, std::size_t count, Faceted& faceted) {
  const auto add_loop = [&](const Value& indices) {
    const std::size_t before = faceted.corners.size();
    indices.indices(count, faceted.corners);
    reader.spend(std::max<std::size_t>(faceted.corners.size() - before, 3) - 2);
    end_loop(faceted);
  };
  for (const Value member : set[Attr::Faces].list()) {
    const Instance face = member.instance(Class::IfcIndexedPolygonalFace);
    add_loop(face[Attr::CoordIndex]);
    if (face.type() == Class::IfcIndexedPolygonalFaceWithVoids) {
      for (const Value hole : face[Attr::InnerCoordIndices].list()) add_loop(hole);
    }
    end_face(faceted);
  }
}

/// Some exporters share one long list among many small face sets. Each then takes only the point of
/// each of its corners; the kernel welds them.
void take_points(const std::vector<Vec3>& points, Faceted& faceted) {
  if (points.size() <= faceted.corners.size()) {
    faceted.points = points;
    return;
  }
  for (std::uint32_t& corner : faceted.corners)
    faceted.points.push_back(points[std::exchange(corner, end_of(faceted.points))]);
}

}  // namespace

void add_members(const Instance& owner, Attr list, Class base, std::vector<Instance>& members) {
  const std::ptrdiff_t before = std::ssize(members);
  step::UsualAttributes usual(owner);
  usual.instances(base, members);
  if (usual.is_whole()) return;
  members.erase(members.begin() + before, members.end());
  for (const Value member : owner[list].list()) members.push_back(member.instance(base));
}

Bound read_bound(const Instance& bound) {
  step::UsualAttributes usual(bound);
  const Bound read{usual.instance(Class::IfcLoop), usual.boolean()};
  if (usual.is_whole()) return read;
  return {bound[Attr::Bound].instance(Class::IfcLoop), bound[Attr::Orientation].boolean_or(true)};
}

bool has_faces(const Instance& item) {
  return item.is_a(Class::IfcManifoldSolidBrep) || item.is_a(Class::IfcShellBasedSurfaceModel) ||
         item.is_a(Class::IfcFaceBasedSurfaceModel) || item.is_a(Class::IfcConnectedFaceSet) ||
         item.is_a(Class::IfcFace);
}

Faces read_faces(Reader& reader, const Instance& item) {
  Faces faces;
  if (item.is_a(Class::IfcFace)) {
    faces.faces.push_back(item);
  } else if (item.is_a(Class::IfcConnectedFaceSet)) {
    add_shell(reader, item, faces);
  } else if (item.is_a(Class::IfcManifoldSolidBrep)) {
    add_shell(reader, item[Attr::Outer].instance(Class::IfcConnectedFaceSet), faces);
    if (item[Attr::Voids]) faces.first_void_face = end_of(faces.faces);
    add_shells(reader, item[Attr::Voids], faces);
  } else {
    add_shells(reader, item[Attr::SbsmBoundary], faces);
    add_shells(reader, item[Attr::FbsmFaces], faces);
  }
  if (faces.faces.empty()) item.fail("has no faces");
  return faces;
}

// Faces, bounds, loops and points are read a level at a time. All of one level are then looked up before any
// is read, and their waits for memory overlap.
std::optional<Faceted> read_polygons(Reader& reader, const Faces& faces) {
  Faceted faceted{.first_void_face = faces.first_void_face};
  std::vector<Instance> bounds;
  bounds.reserve(faces.faces.size());
  faceted.face_ends.reserve(faces.faces.size());
  for (const Instance& face : faces.faces) {
    if (face.type() != Class::IfcFace && !face[Attr::FaceSurface].instance().is_a(Class::IfcPlane))
      return std::nullopt;
    const std::size_t before = bounds.size();
    add_members(face, Attr::Bounds, Class::IfcFaceBound, bounds);
    reader.spend(bounds.size() - before);
    // Most B-reps that have edges show it in their first face.
    if (before == 0 && !bounds.empty() && !is_polygon(read_bound(bounds[0]).loop)) return std::nullopt;
    faceted.face_ends.push_back(end_of(bounds));
  }
  std::vector<Bound> loops;
  loops.reserve(bounds.size());
  for (const Instance& bound : bounds) {
    loops.push_back(read_bound(bound));
    if (!is_polygon(loops.back().loop)) return std::nullopt;
  }
  std::vector<Id> corners;
  corners.reserve(4 * loops.size());
  faceted.loop_ends.reserve(loops.size());
  for (const auto& [loop, forward] : loops) {
    const std::size_t before = corners.size();
    add_corners(loop, corners);
    reader.spend(std::max<std::size_t>(corners.size() - before, 4) - 4);
    if (!forward) std::reverse(corners.begin() + before, corners.end());
    faceted.loop_ends.push_back(end_of(corners));
  }
  index_points(reader, corners, loops, faceted);
  return faceted;
}

Faceted read_face_set(Reader& reader, const Instance& set) {
  const std::vector<Vec3>& points = reader.point_list(set[Attr::Coordinates]);
  Faceted faceted;
  std::vector<std::uint32_t> point_of;
  // IFC4's first release had indices of normals, a list of lists, in the place of PnIndex.
  const Value indirection = set[Attr::PnIndex];
  if (indirection && !indirection.list().empty() &&
      (*indirection.list().begin()).kind() != step::Kind::List) {
    indirection.indices(points.size(), point_of);
    reader.spend(point_of.size());
  }
  const std::size_t count = point_of.empty() ? points.size() : point_of.size();
  if (set.is_a(Class::IfcTriangulatedFaceSet)) {
    read_triangles(set, count, faceted);
    reader.spend(faceted.face_ends.size());
  } else {
    read_indexed_faces(reader, set, count, faceted);
  }
  if (faceted.face_ends.empty()) set.fail("has no faces");
  if (!point_of.empty()) {
    for (std::uint32_t& corner : faceted.corners) corner = point_of[corner];
  }
  take_points(points, faceted);
  return faceted;
}

}  // namespace netbody::ifc
