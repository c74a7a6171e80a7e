#include "kernel/boolean/snap/exact_operand.h"

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <limits>

#include "kernel/boolean/exact/anchor.h"
#include "kernel/core/tolerance.h"

namespace netbody::boolean {
namespace {

/// A vertex needs three planes; a few more are kept in case some of them are nearly parallel.
constexpr std::size_t kMostCandidates = 8;

struct VertexPlanes {
  boost::container::small_vector<std::pair<std::uint32_t, PlaneId>, 4> planes;  ///< By rank.
  double shortest_edge_squared = std::numeric_limits<double>::max();

  void offer(std::uint32_t rank, PlaneId plane) {
    if (std::ranges::any_of(planes, [&](const auto& known) { return known.second == plane; })) return;
    const std::pair candidate(rank, plane);
    planes.insert(std::lower_bound(planes.begin(), planes.end(), candidate), candidate);
    if (planes.size() > kMostCandidates) planes.pop_back();
  }
};

/// The planes that are offered to each vertex, but for the corners of loose faces.
struct Offers {
  std::vector<std::uint32_t> place;  ///< For each vertex, in `planes`; kNone for such a corner.
  std::vector<VertexPlanes> planes;
};

Offers planes_at_vertices(const FlatFaces& flat) {
  const Mesh& mesh = *flat.mesh;
  Offers offers{std::vector<std::uint32_t>(mesh.vertices.size())};
  for (const FlatFace& face : flat.faces) {
    if (!face.loose) continue;
    flat.for_each_corner(
        face, [&](std::uint32_t vertex) { offers.place[vertex] = flat.held[vertex] != 0 ? 0 : kNone; });
  }
  std::uint32_t count = 0;
  for (std::uint32_t& place : offers.place) place = place == kNone ? kNone : count++;
  offers.planes.resize(count);

  for (const FlatFace& face : flat.faces) {
    for (const std::uint32_t t : flat.triangles_of(face)) {
      for (std::uint32_t h = 3 * t; h < 3 * t + 3; ++h) {
        const std::uint32_t vertex = mesh::source_of(mesh, h);
        if (offers.place[vertex] == kNone) continue;
        VertexPlanes& planes = offers.planes[offers.place[vertex]];
        const double length = (mesh.vertices[mesh::target_of(mesh, h)] - mesh.vertices[vertex]).squaredNorm();
        if (!face.loose) planes.offer(face.rank, face.plane);
        planes.shortest_edge_squared = std::min(planes.shortest_edge_squared, length);
      }
    }
  }
  for (const auto& [vertex, face] : flat.contacts)
    offers.planes[offers.place[vertex]].offer(kContact + face->rank % kContact, face->plane);
  return offers;
}

double farthest_plane(const Vec3& point, const VertexPlanes& candidates, const ExactStore& store) {
  double farthest = 0;
  for (const auto& [rank, id] : candidates.planes)
    farthest = std::max(farthest, std::abs(store.plane(id).normal.dot(point) - store.plane(id).offset));
  return farthest;
}

/// Moves the vertex by the shortest way onto one plane after another, skipping any that would take it farther
/// than `limit`.
std::pair<Vec3, Anchor> slid(const Vec3& vertex, const VertexPlanes& candidates, double limit,
                             const ExactStore& store) {
  Anchor anchor;
  Vec3 at = vertex;
  for (const auto& [rank, id] : candidates.planes) {
    const ExactStore::Plane& plane = store.plane(id);
    const Vec3 free = anchor.along(plane.normal);
    const Vec3 moved = at + (plane.offset - plane.normal.dot(at)) / free.squaredNorm() * free;
    if ((moved - vertex).squaredNorm() <= limit * limit && anchor.add(store, id)) at = moved;
  }
  return {at, anchor};
}

/// A long slide along a shallow bend is harmless only if it leaves no other face of the vertex behind.
PointId place(const Vec3& vertex, const VertexPlanes& candidates, double flatness, ExactStore& store) {
  const double snapped = farthest_plane(vertex, candidates, store);
  // Most vertices are corners of three faces that are far from parallel, and have nowhere to slide.
  if (candidates.planes.size() == 3) {
    const PlaneId a = candidates.planes[0].second, b = candidates.planes[1].second,
                  c = candidates.planes[2].second;
    const double spread = store.plane(a).normal.cross(store.plane(b).normal).dot(store.plane(c).normal);
    // The meeting is at most 3 snapped / |spread| away.
    if (std::abs(spread) > kFlushSine && 3 * snapped < std::abs(spread) * longest_slide(flatness, snapped, 0))
      return store.meet(a, b, c);
  }
  const double steep = longest_slide(flatness, snapped, 0);
  auto [at, anchor] =
      slid(vertex, candidates, longest_slide(flatness, snapped, std::sqrt(candidates.shortest_edge_squared)),
           store);
  if (farthest_plane(at, candidates, store) > steep)
    std::tie(at, anchor) = slid(vertex, candidates, steep, store);
  return anchor.point(at, store);
}

}  // namespace

void find_loose_faces(FlatFaces& flat) {
  if (std::ranges::none_of(flat.faces, &FlatFace::free)) return;
  constexpr std::uint32_t kMostThatMeet = 3;
  struct Valence {
    std::uint32_t faces = 0;
    const FlatFace* last = nullptr;
  };
  std::vector<Valence> valences(flat.mesh->vertices.size());
  flat.held.resize(valences.size());
  for (const auto& [vertex, face] : flat.contacts) flat.held[vertex] = 1;
  for (const FlatFace& face : flat.faces) {
    flat.for_each_corner(face, [&](std::uint32_t vertex) {
      Valence& valence = valences[vertex];
      valence.faces += std::exchange(valence.last, &face) != &face ? 1 : 0;
      if (!face.free) flat.held[vertex] = 1;
    });
  }
  for (FlatFace& face : flat.faces) {
    face.loose = face.free;
    if (flat.intricate) continue;
    flat.for_each_corner(face, [&](std::uint32_t vertex) {
      face.loose &= flat.held[vertex] == 0 && valences[vertex].faces > kMostThatMeet;
    });
  }
}

ExactMesh exact_operand(const FlatFaces& flat, double flatness, ExactStore& store) {
  const Mesh& mesh = *flat.mesh;
  const Offers offers = planes_at_vertices(flat);
  ExactMesh exact{flat.mesh, flat.first_surface, std::vector<PointId>(mesh.vertices.size()),
                  std::vector<PlaneId>(mesh.triangles.size())};
  for (std::size_t i = 0; i < mesh.vertices.size(); ++i) {
    exact.points[i] = offers.place[i] == kNone
                          ? store.add_point(mesh.vertices[i])
                          : place(mesh.vertices[i], offers.planes[offers.place[i]], flatness, store);
  }
  for (const FlatFace& face : flat.faces) {
    for (const std::uint32_t t : flat.triangles_of(face)) exact.planes[t] = face.plane;
  }
  // A loose triangle follows a corner that was moved onto a plane, and needs its own plane for that.
  const auto is_implicit = [&](std::uint32_t vertex) {
    return offers.place[vertex] != kNone && !store.point(exact.points[vertex]).error.isZero(0);
  };
  for (std::uint32_t t = 0; t < exact.planes.size() && flat.intricate; ++t) {
    if (exact.planes[t] == kNone && std::ranges::any_of(mesh.triangles[t], is_implicit))
      exact.plane_of(t, store);
  }
  return exact;
}

}  // namespace netbody::boolean
