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

Polyhedron clipped_by_sides(ExactStore& store, Clipper& clipper, const Polyhedron& solid, const Box& bounds,
                            const Cell& cell) {
  Polyhedron part;
  part.reserve(solid.size() + 16);
  part = solid;
  for (auto side = cell.sides.begin(); side != cell.sides.end() && !part.empty(); ++side) {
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
  if (2 * solid.size() < cell.edges.size()) {
    std::size_t tests_left = cell.sides.size() * cell.edges.size() / 8;  // A share of what it may save.
    const std::optional<Hull> hull = hull_of(store, solid, tests_left);
    if (hull && !hull->flat && hull->splitters.empty() && bound_once(store, solid, *hull))
      return clipped_by_sides(store, clipper, cell.edges, cell.box, hull->cell);
  }
  return clipped_by_sides(store, clipper, solid, bounds, cell);
}

}  // namespace netbody::boolean
