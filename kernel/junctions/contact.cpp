#include "kernel/junctions/contact.h"

#include <numbers>

#include "kernel/core/tolerance.h"
#include "kernel/mesh/box_tree.h"
#include "kernel/polygon/convex.h"
#include "kernel/surface/gauge.h"

namespace netbody::junctions {
namespace {

/// The cosine of 45 degrees. A face at that very slope is a top or a soffit, however it was rounded.
constexpr double kDiagonal = std::numbers::sqrt2 / 2 - kLeastSine;

Vec3 up_in_frame(const Lump& lump) { return lump.to_world.linear().row(2); }

/// A triangle of a lump, in the frame in which two are compared.
struct Facet {
  std::array<Vec3, 3> corners;
  Vec3 normal;  ///< Of unit length, or zero.
  FaceKey face = 0;
  const TrueSurface* curved = nullptr;  ///< In the same frame.
};

FaceKey face_key(std::uint32_t label, const Vec3& unit_normal, const Vec3& up) {
  const double rise = unit_normal.dot(up);
  return 3 * label + (rise >= kDiagonal ? 2 : rise <= -kDiagonal ? 1 : 0);
}

Facet facet_of(const std::array<Vec3, 3>& corners, std::uint32_t label,
               const std::map<std::uint32_t, TrueSurface>& curved, const Vec3& up) {
  const Vec3 normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalized();
  const auto surface = curved.find(label);
  return {corners, normal, face_key(label, normal, up), surface != curved.end() ? &surface->second : nullptr};
}

std::array<Vec3, 3> corners_in(std::span<const Vec3> vertices, const Triangle& triangle) {
  return {vertices[triangle[0]], vertices[triangle[1]], vertices[triangle[2]]};
}

/// The part of `b` that lies over `a`, and within `gap` of its plane. It is measured from the first corner of
/// `a`.
polygon::Convex piece_over(const Facet& a, const Facet& b, double gap) {
  const Vec3& origin = a.corners[0];
  polygon::Convex piece{b.corners[0] - origin, b.corners[1] - origin, b.corners[2] - origin};
  const auto [lowest, highest] =
      std::minmax({a.normal.dot(piece[0]), a.normal.dot(piece[1]), a.normal.dot(piece[2])});
  if (lowest > gap || highest < -gap) return {};
  if (highest > gap)
    piece = polygon::part_above(piece, [&](const Vec3& at) { return gap - a.normal.dot(at); });
  if (lowest < -gap)
    piece = polygon::part_above(piece, [&](const Vec3& at) { return gap + a.normal.dot(at); });
  for (std::size_t k = 0; k < 3; ++k) {
    const Vec3 from = a.corners[k] - origin, inward = a.normal.cross(a.corners[(k + 1) % 3] - a.corners[k]);
    piece = polygon::part_above(piece, [&](const Vec3& at) { return inward.dot(at - from); });
  }
  return piece;
}

double area_along(const polygon::Convex& piece, const Vec3& normal) {
  double twice = 0;
  for (std::size_t i = 2; i < piece.size(); ++i)
    twice += normal.dot((piece[i - 1] - piece[0]).cross(piece[i] - piece[0]));
  return std::abs(twice) / 2;
}

/// A convex polygon is narrowest across one of its edges. One that has shrunk to a point has none.
bool is_wider_than(const polygon::Convex& piece, double width) {
  if (std::ranges::all_of(piece, [&](const Vec3& at) { return (at - piece[0]).norm() <= width; }))
    return false;
  for (std::size_t i = 0; i < piece.size(); ++i) {
    const Vec3 along = piece[(i + 1) % piece.size()] - piece[i];
    const auto is_near = [&](const Vec3& at) {
      return along.cross(at - piece[i]).norm() <= width * along.norm();
    };
    if (!along.isZero(0) && std::ranges::all_of(piece, is_near)) return false;
  }
  return true;
}

Offset true_offset(const Facet& facet, const Vec3& point, double tolerance) {
  if (facet.curved != nullptr) return Gauge(*facet.curved, tolerance).offset(point, facet.normal);
  return {facet.normal.dot(facet.corners[0] - point), facet.normal};
}

/// Whether the true surfaces face each other all over the piece, with no more air between them than the
/// tolerance. They may reach into each other by as much as was too thin to cut: see carving.cpp.
bool true_surfaces_touch(const Facet& a, const Facet& b, const polygon::Convex& piece, double tolerance) {
  return std::ranges::all_of(piece, [&](const Vec3& corner) {
    const Offset first = true_offset(a, a.corners[0] + corner, tolerance);
    const Offset second = true_offset(b, a.corners[0] + corner, tolerance);
    return first.distance + second.distance >= -tolerance &&
           first.normal.dot(second.normal) <= -cosine_of(kRoughSine);
  });
}

struct Patch {
  double area = 0;
  bool wide = false;
};

/// By the face of the host, and then by that of the other lump.
using Patches = std::map<std::pair<FaceKey, FaceKey>, Patch>;

/// One lump's triangles, against which those of its neighbours are held.
class ContactSearch {
 public:
  ContactSearch(const Lump& host, WorkBudget& work)
      : host_(host), work_(work), tree_(host.box.center(), host.mesh->triangles.size()) {
    const HalfEdgeMesh& mesh = *host.mesh;
    work.spend(WorkBudget::kTriangle * mesh.triangles.size());
    facets_.reserve(mesh.triangles.size());
    for (std::uint32_t t = 0; t < mesh.triangles.size(); ++t) {
      facets_.push_back(
          facet_of(corners_in(mesh.vertices, mesh.triangles[t]), mesh.surfaces[t], mesh.curved, up_));
      tree_.add(t, mesh::box_of(mesh, mesh.triangles[t]));
    }
  }

  Patches patches_with(const Lump& other) {
    const HalfEdgeMesh& mesh = *other.mesh;
    const Transform map = map_between(other, host_);
    vertices_.clear();
    for (const Vec3& vertex : mesh.vertices) vertices_.emplace_back(map * vertex);
    std::map<std::uint32_t, TrueSurface> curved;
    for (const auto& [label, surface] : mesh.curved) curved.emplace(label, transformed(surface, map));
    work_.spend(4 * mesh.triangles.size());

    const double tolerance = std::min(host_.tolerance, other.tolerance) + host_.moved + other.moved;
    const double widest_gap = tolerance + host_.sag + other.sag;
    Patches patches;
    for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
      const std::array<Vec3, 3> corners = corners_in(vertices_, mesh.triangles[t]);
      const Box reach = inflated(bounds_of(corners), widest_gap);
      if (!reach.intersects(host_.box)) continue;
      const Facet facet = facet_of(corners, mesh.surfaces[t], curved, up_);
      const std::span<const std::uint32_t> near = tree_.touching(reach);
      work_.spend(WorkBudget::kTriangle + 4 * near.size());
      for (const std::uint32_t own : near) add_piece(facets_[own], facet, tolerance, widest_gap, patches);
    }
    return patches;
  }

 private:
  static void add_piece(const Facet& a, const Facet& b, double tolerance, double widest_gap,
                        Patches& patches) {
    const double opposition = -a.normal.dot(b.normal);
    const bool curved = a.curved != nullptr || b.curved != nullptr;
    if (opposition < (curved ? kDiagonal : cosine_of(kFlushSine))) return;
    polygon::Convex piece = piece_over(a, b, curved ? widest_gap : tolerance);
    // Facets that coincide touch, whatever their surfaces are. One was cut by the other.
    const bool flush = opposition >= cosine_of(kFlushSine);
    if (curved && piece.size() >= 3 && !true_surfaces_touch(a, b, piece, tolerance))
      piece = flush ? piece_over(a, b, tolerance) : polygon::Convex();
    if (piece.size() < 3) return;
    Patch& patch = patches[{a.face, b.face}];
    patch.area += area_along(piece, a.normal);
    patch.wide = patch.wide || is_wider_than(piece, tolerance);
  }

  const Lump& host_;
  WorkBudget& work_;
  Vec3 up_ = up_in_frame(host_);
  std::vector<Facet> facets_;
  mesh::BoxTree tree_;
  std::vector<Vec3> vertices_;  ///< Of the other lump, in the host's frame.
};

}  // namespace

std::vector<Touch> find_touches(std::span<const Lump> lumps, std::uint32_t host,
                                std::span<const std::uint32_t> others, WorkBudget& work) {
  ContactSearch search(lumps[host], work);
  std::vector<Touch> touches;
  for (const std::uint32_t other : others) {
    for (const auto& [faces, patch] : search.patches_with(lumps[other])) {
      if (!patch.wide || !(patch.area > 0)) continue;
      touches.push_back({host, other, faces.first, patch.area});
      touches.push_back({other, host, faces.second, patch.area});
    }
  }
  return touches;
}

void add_free_areas(const Lump& lump, std::span<const Touch> covering, FacingAreas& free) {
  struct Face {
    double area = 0;
    double covered = 0;
    Box box;
  };
  const HalfEdgeMesh& mesh = *lump.mesh;
  const Vec3 up = up_in_frame(lump);
  std::map<FaceKey, Face> faces;
  for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
    const Vec3 normal = mesh::area_normal(mesh, mesh.triangles[t]);
    Face& face = faces[face_key(mesh.surfaces[t], normal.normalized(), up)];
    face.area += normal.norm() / 2;
    face.box.extend(mesh::box_of(mesh, mesh.triangles[t]));
  }
  for (const Touch& touch : covering) faces[touch.face].covered += touch.area;
  for (const auto& [key, face] : faces) {
    if (face.area == 0) continue;
    // The facets of two bodies on one curved surface differ in area too.
    const double sliver = lump.tolerance * face.box.diagonal().norm() +
                          (mesh.curved.contains(key / 3) ? kAreaBound * face.area : 0);
    if (face.covered == 0 || face.area - face.covered > sliver)
      area_facing(free, key) += face.area - face.covered;
  }
}

}  // namespace netbody::junctions
