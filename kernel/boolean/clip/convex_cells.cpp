#include "kernel/boolean/clip/convex_cells.h"

#include <algorithm>

#include "kernel/core/sort.h"

namespace netbody::boolean {
namespace {

/// Each side of a cell costs a pass over what is left of a solid. With more edges than this, as on a round
/// cutter, it may be quicker to clip the cell by the solid.
constexpr std::size_t kManyCellEdges = 64;

/// How the corners of a solid lie to the planes of its faces.
struct Hull {
  std::vector<PointId> points;
  Cell cell;                       ///< Its sides ascend by plane. It is the solid if there is no splitter.
  std::vector<PlaneId> splitters;  ///< Those that have corners on both sides.
  bool flat = false;
};

/// Shows in linear time that a solid is convex, and gives its sides. Nothing if it is not, or if other than
/// three edges meet at a corner. `planes` are the solid's own, and `numbers` has its points.
///
/// A corner is convex if each of its three neighbours lies within the plane that it leaves. The normals of
/// its planes then span a cone, and the cones of neighbours lie side by side. So together they cover each
/// direction equally often: once for each corner that is lower that way than its neighbours. If that is once,
/// they are the normal fan of a convex solid. Source: Mehlhorn and others 1999, "Checking geometric programs
/// or verification of geometric structures", which takes a ray in place of the lowest corners.
std::optional<std::vector<OpenHalfSpace>> convex_sides(ExactStore& store, const Polyhedron& solid,
                                                       std::span<const PlaneId> planes,
                                                       mesh::Compaction& numbers) {
  struct Corner {
    std::array<PlaneId, 3> planes{};  ///< On the left of the edges that leave it.
    std::size_t edges = 0;
    bool lowest = true;
  };
  store.spend(8 * solid.size());
  std::vector<Corner> corners(numbers.used().size());
  for (const Edge& edge : solid) {
    Corner &from = corners[numbers.number(edge.from)], &to = corners[numbers.number(edge.to)];
    if (from.edges == 3 || to.edges == 3 || &from == &to) return std::nullopt;
    from.planes[from.edges++] = edge.left;
    to.planes[to.edges++] = edge.right;
    (store.compare(edge.from, edge.to) < 0 ? to : from).lowest = false;
  }
  if (3 * corners.size() != 2 * solid.size() || std::ranges::count(corners, true, &Corner::lowest) != 1)
    return std::nullopt;

  std::vector<OpenHalfSpace> sides(planes.size());
  std::ranges::transform(planes, sides.begin(), [](PlaneId plane) { return OpenHalfSpace{plane, 0}; });
  // All corners of a face must find their neighbours on the same side of it.
  const auto leads_inward = [&](const Edge& edge, PointId corner, PointId neighbour) {
    const std::array<PlaneId, 3>& own = corners[numbers.number(corner)].planes;
    if (edge.left == edge.right || std::ranges::count(own, edge.left) != 1 ||
        std::ranges::count(own, edge.right) != 1)
      return false;
    const PlaneId third = own[0] ^ own[1] ^ own[2] ^ edge.left ^ edge.right;
    const int side = store.side(neighbour, third);
    const int known =
        std::exchange(sides[count_leading(planes, [&](PlaneId plane) { return plane < third; })].side, side);
    return side != 0 && side != -known;
  };
  const bool convex = std::ranges::all_of(solid, [&](const Edge& edge) {
    return leads_inward(edge, edge.from, edge.to) && leads_inward(edge, edge.to, edge.from);
  });
  return convex ? std::optional(std::move(sides)) : std::nullopt;
}

/// Nothing if it takes more tests of a point against a plane than are left.
std::optional<Hull> hull_of(ExactStore& store, const Polyhedron& solid, std::size_t& tests_left) {
  mesh::Compaction &plane_numbers = store.plane_numbers(), &point_numbers = store.point_numbers();
  for (const Edge& edge : solid) {
    plane_numbers.number(edge.left), plane_numbers.number(edge.right);
    point_numbers.number(edge.from), point_numbers.number(edge.to);
  }
  std::vector<PlaneId> planes = plane_numbers.used();
  Hull hull{.points = point_numbers.used(), .flat = planes.empty()};
  sort_by_number(planes);
  if (solid.size() > kManyCellEdges && 2 * solid.size() <= tests_left) {
    tests_left -= 2 * solid.size();
    if (auto sides = convex_sides(store, solid, planes, point_numbers)) {
      hull.cell.sides = *std::move(sides);
      return hull;
    }
  }
  sort_by_number(hull.points);
  hull.cell.sides.reserve(planes.size());
  for (const PlaneId plane : planes) {
    bool behind = false, in_front = false;
    std::size_t tests = 0;
    for (; tests < hull.points.size() && !(behind && in_front); ++tests) {
      const int side = store.side(hull.points[tests], plane);
      behind |= side < 0;
      in_front |= side > 0;
    }
    store.spend(tests);
    if (tests > tests_left) return std::nullopt;
    tests_left -= tests;
    if (behind && in_front) hull.splitters.push_back(plane);
    hull.flat |= !behind && !in_front;
    hull.cell.sides.push_back({plane, int{in_front} - int{behind}});
  }
  return hull;
}

/// For a solid with no splitter: whether its edges go round the cell just once, and face outward. Those that
/// cancel or repeat do not. Doubles decide, so it may wrongly say no.
bool bound_once(const ExactStore& store, const Polyhedron& edges, const Hull& hull) {
  const Cell& cell = hull.cell;
  const auto inward = [&](PlaneId plane) -> Vec3 {
    return std::ranges::lower_bound(cell.sides, plane, {}, &OpenHalfSpace::plane)->side *
           store.plane(plane).normal;
  };
  // Euler's formula, and then the sense of each edge.
  return hull.points.size() + cell.sides.size() == edges.size() + 2 &&
         std::ranges::all_of(edges, [&](const Edge& edge) {
           const ExactStore::Point &from = store.point(edge.from), &to = store.point(edge.to);
           return inward(edge.left).cross(inward(edge.right)).dot(to.at - from.at) > from.slack + to.slack;
         });
}

bool has_side(const Cell& cell, OpenHalfSpace side) {
  const auto found = std::ranges::lower_bound(cell.sides, side.plane, {}, &OpenHalfSpace::plane);
  return found != cell.sides.end() && found->plane == side.plane && found->side == side.side;
}

/// Those that face most nearly up and down each axis.
std::array<OpenHalfSpace, 6> outermost_sides(const ExactStore& store, const Cell& cell) {
  std::array<OpenHalfSpace, 6> sides;
  for (int axis = 0; axis < 3; ++axis) {
    const auto [low, high] = std::ranges::minmax(
        cell.sides, {}, [&](OpenHalfSpace side) { return side.side * store.plane(side.plane).normal[axis]; });
    sides[axis] = low;
    sides[3 + axis] = high;
  }
  return sides;
}

Polyhedron clipped_by_sides(ExactStore& store, Clipper& clipper, const Polyhedron& solid, const Box& bounds,
                            std::span<const OpenHalfSpace> sides) {
  Polyhedron part;
  part.reserve(solid.size() + 16);
  part = solid;
  for (auto side = sides.begin(); side != sides.end() && !part.empty(); ++side) {
    if (!surely_within(store, bounds, *side)) clipper.clip(part, *side);
  }
  return part;
}

}  // namespace

std::optional<std::vector<Cell>> convex_cells(ExactStore& store, Clipper& clipper, const Polyhedron& solid,
                                              std::size_t most_tests) {
  std::vector<Cell> cells;
  std::vector<Polyhedron> pending{solid};
  std::size_t tests_left = most_tests;
  while (!pending.empty()) {
    Polyhedron piece = std::move(pending.back());
    pending.pop_back();
    std::optional<Hull> hull = hull_of(store, piece, tests_left);
    if (!hull) return std::nullopt;
    if (hull->flat) continue;
    if (hull->splitters.empty()) {
      if (piece.size() > kManyCellEdges && bound_once(store, piece, *hull))
        hull->cell.edges = std::move(piece);
      for (const PointId point : hull->points) hull->cell.box.extend(store.box(point));
      cells.push_back(std::move(hull->cell));
      continue;
    }
    // Neighbouring faces tend to have neighbouring ids, so the middle one halves a concave arc.
    const PlaneId splitter = hull->splitters[hull->splitters.size() / 2];
    clipper.clip(pending.emplace_back(piece), {splitter, 1});
    clipper.clip(pending.emplace_back(std::move(piece)), {splitter, -1});
  }
  return cells;
}

bool surely_within(const ExactStore& store, const Box& box, OpenHalfSpace side) {
  const ExactStore::Plane& plane = store.plane(side.plane);
  const Vec3 inward = side.side * plane.normal;
  const Vec3 worst = (inward.array() > 0).select(box.min(), box.max());
  const double distance = inward.dot(worst) - side.side * plane.offset;
  if (plane.axis >= 0) return distance >= 0;
  return distance > ExactStore::kDistanceError * worst.lpNorm<1>();
}

Polyhedron part_within(ExactStore& store, Clipper& clipper, const Polyhedron& solid, const Box& bounds,
                       const Cell& cell) {
  if (!bounds.intersects(cell.box)) return {};
  if (cell.edges.empty()) return clipped_by_sides(store, clipper, solid, bounds, cell.sides);

  // Close round a hole, nearly any solid is convex.
  const Polyhedron near = clipped_by_sides(store, clipper, solid, bounds, outermost_sides(store, cell));
  if (2 * near.size() < cell.edges.size()) {
    std::size_t tests_left = cell.sides.size() * cell.edges.size() / 8;  // A share of what it may save.
    std::optional<Hull> hull = hull_of(store, near, tests_left);
    if (hull && !hull->flat && hull->splitters.empty() && bound_once(store, near, *hull)) {
      std::erase_if(hull->cell.sides, [&](OpenHalfSpace side) { return has_side(cell, side); });
      return clipped_by_sides(store, clipper, cell.edges, cell.box, hull->cell.sides);
    }
  }
  return clipped_by_sides(store, clipper, near, bounds, cell.sides);
}

}  // namespace netbody::boolean
