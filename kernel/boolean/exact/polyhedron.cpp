#include "kernel/boolean/exact/polyhedron.h"

#include <algorithm>

#include "kernel/core/sort.h"

namespace netbody::boolean {

Box bounds_of(const ExactStore& store, const Polyhedron& solid) {
  Box box;
  for (const Edge& edge : solid) box.extend(store.box(edge.from)).extend(store.box(edge.to));
  return box;
}

bool is_closed_chain(ExactStore& store, const Polyhedron& solid) {
  using End = std::pair<PlaneId, PointId>;
  std::vector<End> starts, stops;
  for (const auto& [from, to, left, right] : solid) {
    starts.emplace_back(left, from);
    stops.emplace_back(left, to);
    if (right == kNone) continue;
    starts.emplace_back(right, to);
    stops.emplace_back(right, from);
  }
  const auto before = [&](End a, End b) {
    return a.first != b.first ? a.first < b.first : store.compare(a.second, b.second) < 0;
  };
  for (auto* ends : {&starts, &stops}) compact_sort(*ends, before);
  return std::ranges::equal(starts, stops, [&](End a, End b) {
    return !before(a, b) && !before(b, a) && store.side(a.second, a.first) == 0;
  });
}

void append_reversed(Polyhedron& solid, const Polyhedron& part) {
  for (const Edge& edge : part) solid.push_back({edge.to, edge.from, edge.left, edge.right});
}

// A point on the plane counts as outside. That is the same as moving the plane inward by an infinitesimal
// amount, so faces on it are dropped and come back as part of the cap, and no case is special.
void Clipper::clip(Polyhedron& solid, OpenHalfSpace keep) {
  store_.spend(2 * solid.size());
  std::size_t kept = 0;
  for (Edge edge : solid) {
    const int from = keep.side * store_.side(edge.from, keep.plane);
    const int to = keep.side * store_.side(edge.to, keep.plane);
    if (from <= 0 && to <= 0) continue;
    if (from <= 0 || to <= 0) {
      PointId& outer = from > 0 ? edge.to : edge.from;
      if (from != 0 && to != 0) outer = store_.meet(edge.left, edge.right, keep.plane);
      const int weight = from > 0 ? 1 : -1;
      ends_.push_back({line_of(edge.left, keep.plane), outer, weight});
      ends_.push_back({line_of(edge.right, keep.plane), outer, -weight});
    }
    solid[kept++] = edge;
  }
  solid.resize(kept);
  join_ends(solid);
}

void Clipper::cancel(Polyhedron& solid) {
  store_.spend(WorkBudget::kTriangle / 4 * solid.size());
  for (Edge& edge : solid) {
    if (edge.left > edge.right) edge = {edge.to, edge.from, edge.right, edge.left};
  }
  const auto line = [](const Edge& edge) { return line_of(edge.left, edge.right); };
  sort_by_number(solid, line);
  std::size_t kept = 0;
  for (std::size_t first = 0, last = 0; first < solid.size(); first = last) {
    while (last < solid.size() && line(solid[last]) == line(solid[first])) ++last;
    if (last == first + 1) {
      solid[kept++] = solid[first];
      continue;
    }
    for (const Edge& edge : std::span(solid).subspan(first, last - first)) {
      ends_.push_back({line(edge), edge.from, 1});
      ends_.push_back({line(edge), edge.to, -1});
    }
  }
  solid.resize(kept);
  join_ends(solid);
}

void Clipper::join_ends(Polyhedron& solid) {
  if (!std::ranges::is_sorted(ends_, {}, &End::line)) sort_by_number(ends_, &End::line);
  for (auto first = ends_.begin(); first != ends_.end();) {
    const auto last =
        std::find_if(first, ends_.end(), [&](const End& end) { return end.line != first->line; });
    join_line({first, last}, solid);
    first = last;
  }
  ends_.clear();
}

// Sweeps along one line. `count` is the sum of the weights so far: how many edges run forward from `start`.
void Clipper::join_line(std::span<End> ends, Polyhedron& solid) {
  const auto left = static_cast<PlaneId>(ends[0].line >> 32U);
  const auto right = static_cast<PlaneId>(ends[0].line);
  const auto emit = [&](PointId from, PointId to, int count) {
    if (count < 0) std::swap(from, to);
    solid.insert(solid.end(), std::abs(count), {from, to, left, right});
  };
  if (ends.size() == 2) {
    if (ends[0].point != ends[1].point) emit(ends[0].point, ends[1].point, ends[0].weight);
    return;
  }
  // Along the axis on which two ends surely differ, the doubles decide nearly every comparison.
  Box spread;
  Vec3 error = Vec3::Zero();
  for (const End& end : ends) {
    spread.extend(store_.point(end.point).at);
    error = error.cwiseMax(store_.point(end.point).error);
  }
  int axis = 0;
  const bool apart = (spread.sizes() - 2 * error).maxCoeff(&axis) > 0;
  const auto compare = [&](const End& a, const End& b) {
    return apart ? store_.compare(a.point, b.point, axis) : store_.compare(a.point, b.point);
  };
  std::ranges::sort(ends, [&](const End& a, const End& b) { return compare(a, b) < 0; });

  int count = 0;
  PointId start = 0;
  for (std::size_t i = 0; i < ends.size();) {
    const End& first = ends[i];
    int change = first.weight;
    PointId point = first.point;
    for (++i; i < ends.size() && compare(first, ends[i]) == 0; ++i) {
      change += ends[i].weight;
      point = std::min(point, ends[i].point);
    }
    if (change == 0 && !pins_.contains(point)) continue;
    emit(start, point, count);
    start = point;
    count += change;
  }
  NETBODY_ASSERT(count == 0);
}

}  // namespace netbody::boolean
