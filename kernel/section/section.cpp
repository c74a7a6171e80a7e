// All work is done in the plane's own frame, where z is the height in front of it.
//
// A vertex on the plane counts as behind it. So each crossed triangle has one edge in and one out, and the
// loops close by the mesh's topology alone. Where the plane runs through vertices, loops may touch themselves
// or each other. Their union in the plane sorts that out.
#include <netbody/section.h>

#include <limits>

#include "kernel/mesh/crossed_edges.h"
#include "kernel/polygon/convex.h"
#include "kernel/takeoff/plane_union.h"

namespace netbody {
namespace sectioning {
namespace {

using takeoff::Loop;

/// An area in the plane.
struct Filling {
  std::vector<Loop> loops;
  std::vector<Vec2> points;
  std::vector<Triangle> triangles;
};

void add_sides(const auto& loop, std::vector<takeoff::PlaneEdge>& edges) {
  for (std::size_t i = 0; i < loop.size(); ++i)
    edges.push_back({Vec2(loop[i].template head<2>()), Vec2(loop[(i + 1) % loop.size()].template head<2>())});
}

/// Fills the loops as they are, with no new point. Fails if they touch or cross.
bool fill_plainly(Filling& filling) {
  std::vector<polygon::DirectedEdge> edges;
  filling.points.clear();
  for (const Loop& loop : filling.loops) {
    const auto first = static_cast<std::uint32_t>(filling.points.size());
    const auto count = static_cast<std::uint32_t>(loop.size());
    filling.points.insert(filling.points.end(), loop.begin(), loop.end());
    for (std::uint32_t i = 0; i < count; ++i) edges.push_back({first + i, first + (i + 1) % count});
  }
  return polygon::triangulate(filling.points, edges, filling.triangles);
}

/// What the closed chains of `edges` wind round.
Filling united_filling(std::vector<takeoff::PlaneEdge> edges, WorkBudget& work) {
  std::vector<Vec2> trapezoids;
  Filling filling{takeoff::united_loops(std::move(edges), work, &trapezoids)};
  if (fill_plainly(filling)) return filling;
  filling.points = std::move(trapezoids);
  for (std::uint32_t i = 0; i + 3 < filling.points.size(); i += 4) {
    for (const Triangle& t : {Triangle{i, i + 1, i + 2}, Triangle{i, i + 2, i + 3}}) {
      if (polygon::orientation(filling.points[t[0]], filling.points[t[1]], filling.points[t[2]]) > 0)
        filling.triangles.push_back(t);
    }
  }
  return filling;
}

Filling filling_of(std::vector<Loop> loops, WorkBudget& work) {
  std::erase_if(loops, [](const Loop& loop) { return loop.size() < 3; });
  Filling filling{std::move(loops)};
  if (fill_plainly(filling)) return filling;
  std::vector<takeoff::PlaneEdge> edges;
  for (const Loop& loop : filling.loops) add_sides(loop, edges);
  return united_filling(std::move(edges), work);
}

/// What of the area lies between two paths, once `to_paths` has mapped it into their frame.
Filling filling_between(const Filling& whole, const Transform& to_paths, std::span<const Vec2> one,
                        std::span<const Vec2> other, WorkBudget& work) {
  std::vector<takeoff::PlaneEdge> edges;
  for (std::size_t i = 1; i < one.size(); ++i) {
    const std::array quad{one[i - 1], one[i], other[i], other[i - 1]};
    const double turn = cross(quad[2] - quad[0], quad[3] - quad[1]);
    if (turn == 0) continue;
    work.spend(WorkBudget::kTriangle * whole.triangles.size());
    for (const auto& [a, b, c] : whole.triangles) {
      polygon::Convex piece{in_space(whole.points[a]), in_space(whole.points[b]), in_space(whole.points[c])};
      for (std::size_t k = 0; k < quad.size(); ++k) {
        const Vec2 along = std::copysign(1.0, turn) * (quad[(k + 1) % quad.size()] - quad[k]);
        piece = polygon::part_above(
            piece, [&](const Vec3& at) { return cross(along, (to_paths * at).head<2>() - quad[k]); });
      }
      add_sides(piece, edges);
    }
  }
  return united_filling(std::move(edges), work);
}

/// The sections of one body's meshes by one plane.
class Slicing {
 public:
  /// Throws GeometryError.
  Slicing(const CuttingPlane& plane, const Transform& placement, double tolerance) : tolerance_(tolerance) {
    const Vec3 normal = plane.normal / plane.normal.cwiseAbs().maxCoeff();
    if (!normal.allFinite() || !plane.point.allFinite())
      throw GeometryError("a plane needs a finite point and a normal");
    const Vec3 z = normal.normalized(), x = z.unitOrthogonal();
    const double height = z.dot(placement.translation() - plane.point);
    // The frame stands over the body's origin, so that map coordinates cost no digits.
    to_world_.matrix() << x, z.cross(x), z, placement.translation() - height * z;
    from_body_.linear() = to_world_.linear().transpose() * placement.linear();
    from_body_.translation() = Vec3(0, 0, height);
  }

  /// `solid` says that the mesh surely encloses something.
  void add(const Mesh& mesh, const Part& part, bool solid, const Layering* layering) {
    const Transform map = from_body_ * part.transform;
    const std::vector<mesh::EdgeChain> chains = chains_of(mesh, map);
    if (chains.empty()) return;
    std::vector<Loop> loops;
    loops.reserve(chains.size());
    for (const mesh::EdgeChain& chain : chains) loops.push_back(points_along(chain, mesh, map));
    const bool closed = std::ranges::all_of(chains, &mesh::EdgeChain::closed);
    const Filling filling = closed ? filling_of(loops, work_) : Filling();
    if (!filling.loops.empty()) {
      section_.caps.push_back(cap_of(filling, part.item, part.style));
      if (layering != nullptr) add_layers(filling, *layering, part);
    } else if (!solid) {
      for (std::size_t i = 0; i < loops.size(); ++i) {
        if (chains[i].closed) loops[i].push_back(loops[i].front());
        section_.lines.push_back(in_world(loops[i]));
      }
    }
  }

  PlaneSection take() && { return std::move(section_); }

 private:
  std::vector<mesh::EdgeChain> chains_of(const Mesh& mesh, const Transform& map) {
    const Vec3 up = map.linear().row(2);
    const double level = tolerance_ - map.translation().z();
    above_.resize(mesh.vertices.size());
    std::size_t count = 0;
    for (std::size_t v = 0; v < above_.size(); ++v)
      count += above_[v] = up.dot(mesh.vertices[v]) > level ? 1 : 0;
    if (count == 0 || count == above_.size()) return {};
    return mesh::crossed_edges(mesh.triangles, above_);
  }

  /// A closed chain keeps only its corners, and none of the points where it passes the diagonal of a face.
  Loop points_along(const mesh::EdgeChain& chain, const Mesh& mesh, const Transform& map) const {
    Loop loop;
    loop.reserve(chain.edges.size() + 1);
    takeoff::Rectangle bounds;
    for (const auto& [below, above] : chain.edges) {
      const Vec3 a = map * mesh.vertices[below], b = map * mesh.vertices[above];
      const double share = a.z() >= -tolerance_ ? 0 : a.z() / (a.z() - b.z());
      bounds.extend(loop.emplace_back((a + share * (b - a)).head<2>()));
    }
    return chain.closed
               ? takeoff::corners_of(loop, std::min(tolerance_, kRounding * bounds.diagonal().norm()))
               : loop;
  }

  void add_layers(const Filling& whole, const Layering& layering, const Part& part) {
    // A plane between two layers shows the one in front.
    const Transform to_paths =
        layering.frame * from_body_.inverse() * Eigen::Translation3d(0, 0, negligible_length(tolerance_));
    for (std::size_t i = 0; i < layering.materials.size(); ++i) {
      const std::vector<Vec2>&one = layering.borders.at(i), &other = layering.borders.at(i + 1);
      NETBODY_ASSERT(one.size() == other.size());
      const Filling filling = filling_between(whole, to_paths, one, other, work_);
      if (filling.loops.empty()) continue;
      section_.layers.push_back(cap_of(filling, part.item, layering.materials[i].style));
      section_.layers.back().layer = i;
    }
  }

  std::vector<Vec3> in_world(std::span<const Vec2> points) const {
    std::vector<Vec3> placed;
    placed.reserve(points.size());
    for (const Vec2& point : points) placed.emplace_back(to_world_ * in_space(point));
    return placed;
  }

  SectionCap cap_of(const Filling& filling, Id item, Id style) const {
    SectionCap cap{.mesh = {in_world(filling.points), filling.triangles,
                            std::vector<std::uint32_t>(filling.triangles.size())},
                   .area = takeoff::area_of(filling.loops),
                   .item = item,
                   .style = style};
    for (const Loop& loop : filling.loops) cap.loops.push_back(in_world(loop));
    return cap;
  }

  double tolerance_;
  Transform to_world_;
  Transform from_body_;
  WorkBudget work_{Limits().work};
  std::vector<std::uint8_t> above_;
  PlaneSection section_;
};

Result<PlaneSection> guarded_section(const std::function<PlaneSection()>& make) {
  try {
    return make();
  } catch (const std::exception& error) {
    return Failure{failure_note(error).text};
  }
}

}  // namespace
}  // namespace sectioning

Result<PlaneSection> section_of(const Solid& solid, const CuttingPlane& plane) {
  return sectioning::guarded_section([&] {
    // Only the rounding of the mesh's own coordinates may put a vertex on the plane.
    double farthest = 0;
    for (const Vec3& vertex : solid.mesh().vertices) farthest = std::max(farthest, vertex.lpNorm<1>());
    sectioning::Slicing slicing(plane, Transform::Identity(),
                                4 * std::numeric_limits<double>::epsilon() * farthest);
    slicing.add(solid.mesh(), {}, true, nullptr);
    return std::move(slicing).take();
  });
}

Result<PlaneSection> section_of(const NetBody& body, const CuttingPlane& plane, const Layering* layering,
                                double tolerance) {
  return sectioning::guarded_section([&] {
    sectioning::Slicing slicing(plane, body.placement, tolerance);
    for (const Part& part : body.net)
      slicing.add(*part.mesh, part, body.quantities.net_volume.has_value(), layering);
    return std::move(slicing).take();
  });
}

}  // namespace netbody
