#include "kernel/junctions/lump.h"

#include <numeric>

#include "kernel/core/tolerance.h"
#include "kernel/mesh/components.h"
#include "kernel/mesh/containment.h"
#include "kernel/mesh/true_faces.h"
#include "kernel/polygon/convex.h"

namespace netbody::junctions {
namespace {

/// Enough for a box in any position, with a mitre at each end and a gable.
constexpr std::size_t kMostBounds = 10;

bool has_no_simple_form(const std::pair<const std::uint32_t, TrueSurface>& face) {
  return face.second.kind == TrueSurface::Kind::Other;
}

/// A mesh that the caller has made, with its edges linked. Throws GeometryError.
HalfEdgeMesh linked_copy(const Mesh& given, bool must_close) {
  HalfEdgeMesh mesh{given};
  for (const Vec3& vertex : mesh.vertices) require_in_range(vertex);
  const auto is_sound = [&](const Triangle& t) { return std::ranges::max(t) < mesh.vertices.size(); };
  if (!std::ranges::all_of(mesh.triangles, is_sound)) throw GeometryError("a triangle names no vertex");
  // Labels index tables, so they must be small.
  if (mesh.surfaces.size() != mesh.triangles.size() ||
      mesh::next_label(mesh) - 1 > 16 * mesh.triangles.size()) {
    mesh.surfaces.resize(mesh.triangles.size());
    std::iota(mesh.surfaces.begin(), mesh.surfaces.end(), 0);
  }
  if (!must_close) return mesh;
  mesh = mesh::linked(std::move(mesh));
  if (!mesh::is_closed(mesh)) throw GeometryError("its mesh is not closed");
  return mesh;
}

/// Shares the part's mesh if it can, since many elements may map the same one.
void take_mesh(const Part& part, Lump& lump) {
  const bool own = part.solid != nullptr && part.solid.get() == part.mesh.get();
  const bool rigid = is_isometry(part.transform);
  if (rigid) lump.to_element = part.transform;
  lump.mesh = part.solid;
  if (own && rigid && std::ranges::none_of(part.solid->curved, has_no_simple_form)) return;
  HalfEdgeMesh copy = own ? *part.solid : linked_copy(*part.mesh, lump.trusted);
  if (!rigid) mesh::transform(copy, part.transform);
  std::erase_if(copy.curved, has_no_simple_form);
  lump.mesh = std::make_shared<const HalfEdgeMesh>(std::move(copy));
}

std::vector<Bound> bounds_along_faces(const Mesh& mesh) {
  std::vector<Vec3> normals;
  for (const Triangle& triangle : mesh.triangles) {
    const Vec3 normal = mesh::area_normal(mesh, triangle);
    if (normal.lpNorm<1>() > (1 + kRounding) * normal.lpNorm<Eigen::Infinity>()) normals.push_back(normal);
  }
  std::vector<Bound> bounds;
  while (!normals.empty() && bounds.size() < kMostBounds) {
    const Vec3 normal =
        std::ranges::max(normals, {}, [](const Vec3& n) { return n.squaredNorm(); }).normalized();
    double offset = -HUGE_VAL;
    for (const Vec3& vertex : mesh.vertices) offset = std::max(offset, normal.dot(vertex));
    bounds.push_back({normal, offset});
    std::erase_if(normals,
                  [&](const Vec3& n) { return n.dot(normal) >= cosine_of(kParallelSine) * n.norm(); });
  }
  return bounds;
}

double sag_of(const HalfEdgeMesh& mesh, double tolerance) {
  if (mesh.curved.empty()) return 0;
  mesh::TrueFaces faces(mesh, tolerance);
  faces.find_sags();
  double sag = 0;
  for (std::uint32_t t = 0; t < mesh.triangles.size(); ++t) sag = std::max(sag, faces.sag(t));
  return sag;
}

/// The hull of a lump is what lies within its box and its bounds. This is that of `lump`, grown by `margin`,
/// in the frame of `other`.
auto hull_in_frame(const Lump& lump, double margin, const Lump& other) {
  boost::container::small_vector<Bound, 6 + kMostBounds> hull;
  const Transform map = map_between(lump, other);
  const auto add = [&](const Vec3& normal, double offset) {
    const Vec3 turned = map.linear() * normal;
    hull.push_back({turned, offset + margin + turned.dot(map.translation())});
  };
  for (int axis = 0; axis < 3; ++axis) {
    add(Vec3::Unit(axis), lump.box.max()[axis]);
    add(-Vec3::Unit(axis), -lump.box.min()[axis]);
  }
  for (const Bound& bound : lump.bounds) add(bound.normal, bound.offset);
  return hull;
}

/// Whether the solid of `a` reaches into the hull of `b`, grown by `margin`.
bool reaches_hull(const Lump& a, const Lump& b, double margin) {
  const auto hull = hull_in_frame(b, margin, a);
  const Mesh& mesh = *a.mesh;

  // Mostly one plane has all vertices beyond it.
  boost::container::small_vector<std::uint32_t, 64> beyond(mesh.vertices.size());
  std::uint32_t common = ~0U;
  for (std::size_t v = 0; v < beyond.size(); ++v) {
    for (std::size_t k = 0; k < hull.size(); ++k)
      beyond[v] |= (hull[k].normal.dot(mesh.vertices[v]) > hull[k].offset ? 1U : 0U) << k;
    if (beyond[v] == 0) return true;
    common &= beyond[v];
  }
  if (common != 0) return false;

  for (const auto& [p, q, r] : mesh.triangles) {
    if ((beyond[p] & beyond[q] & beyond[r]) != 0) continue;
    polygon::Convex part{mesh.vertices[p], mesh.vertices[q], mesh.vertices[r]};
    for (const Bound& bound : hull)
      part = polygon::part_above(part, [&](const Vec3& at) { return bound.offset - bound.normal.dot(at); });
    if (!part.empty()) return true;
  }

  // The surface stays outside the hull, so any point of the hull tells on which side all of it lies.
  const std::vector<Vec3>& corners = b.mesh->vertices;
  Vec3 sum = Vec3::Zero();
  for (const Vec3& corner : corners) sum += corner - corners[0];
  return mesh::contains(mesh, map_between(b, a) * (corners[0] + sum / static_cast<double>(corners.size())));
}

}  // namespace

std::vector<Lump> lumps_of(const NetBody& body, bool trusted, double tolerance) {
  const bool placed = is_isometry(body.placement);
  if (trusted && !placed) throw GeometryError("its placement scales");
  require_in_range(body.placement.translation());

  std::vector<Lump> lumps;
  const auto add = [&](const Part& part, std::uint32_t index) {
    if (part.mesh == nullptr || part.mesh->triangles.empty()) return;
    Lump lump{.part = index, .trusted = trusted};
    take_mesh(part, lump);
    lump.thickness = mesh::extent(*lump.mesh).thickness();
    if (trusted && !(lump.thickness > negligible_length(tolerance))) return;
    lump.tolerance = trusted ? thin_body_tolerance(tolerance, lump.thickness) : tolerance;
    lump.to_world = body.placement * lump.to_element;
    lump.box = bounds_of(lump.mesh->vertices);
    lump.bounds = bounds_along_faces(*lump.mesh);
    lump.sag = trusted ? sag_of(*lump.mesh, tolerance) : 0;
    lumps.push_back(std::move(lump));
  };
  for (std::uint32_t i = 0; placed && i < body.net.size(); ++i) add(body.net[i], i);
  if (placed && !trusted && lumps.empty())
    add({.mesh = std::make_shared<const Mesh>(Mesh{{Vec3::Zero()}, {{0, 0, 0}}})}, 0);
  return lumps;
}

// The origins are subtracted first, so that map coordinates cost no digits.
Transform map_between(const Lump& from, const Lump& to) {
  const Eigen::Matrix3d back = to.to_world.linear().transpose();
  Transform map;
  map.linear() = back * from.to_world.linear();
  map.translation() = back * (from.to_world.translation() - to.to_world.translation());
  return map;
}

Meeting meeting_of(const Lump& a, const Lump& b) {
  const bool in_order = a.mesh->vertices.size() <= b.mesh->vertices.size();
  const Lump &small = in_order ? a : b, &large = in_order ? b : a;
  const double tolerance = std::min(a.tolerance, b.tolerance), gap = tolerance + a.sag + b.sag;
  if (!a.trusted || !b.trusted)
    return reaches_hull(small, large, gap) && reaches_hull(large, small, gap) ? Meeting::MayTouch
                                                                              : Meeting::Apart;
  if (reaches_hull(small, large, -tolerance))
    return reaches_hull(large, small, -tolerance) ? Meeting::MayOverlap : Meeting::MayTouch;
  return reaches_hull(small, large, gap) ? Meeting::MayTouch : Meeting::Apart;
}

}  // namespace netbody::junctions
