#include "kernel/boolean/clip/convex_cells.h"

#include <algorithm>

namespace netbody::boolean {
namespace {

void sort_unique(std::vector<std::uint32_t>& ids) {
  std::ranges::sort(ids);
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
}

}  // namespace

std::optional<std::vector<Cell>> convex_cells(ExactStore& store, Clipper& clipper, const Polyhedron& solid,
                                              std::size_t most_tests) {
  std::vector<Cell> cells;
  std::vector<Polyhedron> pending{solid};
  std::vector<PlaneId> planes;
  std::vector<PointId> points;
  std::vector<PlaneId> splitters;
  std::size_t tests = 0;
  while (!pending.empty()) {
    Polyhedron piece = std::move(pending.back());
    pending.pop_back();
    planes.clear();
    points.clear();
    splitters.clear();
    for (const Edge& edge : piece) {
      planes.insert(planes.end(), {edge.left, edge.right});
      points.insert(points.end(), {edge.from, edge.to});
    }
    sort_unique(planes);
    sort_unique(points);

    Cell cell;
    cell.sides.reserve(planes.size());
    bool flat = planes.empty();
    for (const PlaneId plane : planes) {
      int lowest = 0;
      int highest = 0;
      auto point = points.begin();
      for (; point != points.end() && highest - lowest < 2; ++point) {
        const int side = store.side(*point, plane);
        lowest = std::min(lowest, side);
        highest = std::max(highest, side);
      }
      tests += point - points.begin();
      store.spend(point - points.begin());
      if (tests > most_tests) return std::nullopt;
      if (highest - lowest == 2) splitters.push_back(plane);
      flat |= highest == lowest;
      cell.sides.push_back({plane, highest + lowest});
    }
    if (flat) continue;
    if (splitters.empty()) {
      for (const PointId point : points) cell.box.extend(store.box(point));
      cells.push_back(std::move(cell));
      continue;
    }
    // Neighbouring faces tend to have neighbouring ids, so the middle one halves a concave arc.
    const PlaneId splitter = splitters[splitters.size() / 2];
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
  Polyhedron part;
  part.reserve(solid.size() + 16);
  part = solid;
  for (auto side = cell.sides.begin(); side != cell.sides.end() && !part.empty(); ++side) {
    if (!surely_within(store, bounds, *side)) clipper.clip(part, *side);
  }
  return part;
}

}  // namespace netbody::boolean
