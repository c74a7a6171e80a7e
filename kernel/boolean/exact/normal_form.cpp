#include "kernel/boolean/exact/normal_form.h"

#include <algorithm>
#include <utility>

#include "kernel/core/sort.h"
#include "kernel/mesh/box_tree.h"

namespace netbody::boolean {
namespace {

/// Gives equal points the lowest of their ids, and drops the edges that this leaves with no length.
void weld(ExactStore& store, Polyhedron& solid) {
  mesh::Compaction& numbers = store.point_numbers();
  for (const Edge& edge : solid) numbers.number(edge.from), numbers.number(edge.to);
  std::vector<PointId> renamed = numbers.used();
  std::vector<std::pair<double, PointId>> points;
  points.reserve(renamed.size());
  double slack = 0;
  for (const PointId id : renamed) {
    points.emplace_back(oblique_key(store.point(id).at), id);
    slack = std::max(slack, store.point(id).slack);
  }
  const auto name_of = [&](PointId id) -> PointId& { return renamed[numbers.number(id)]; };
  sort_by_number(points, &std::pair<double, PointId>::first);
  for (auto first = points.begin(); first != points.end();) {
    auto last = first + 1;
    while (last != points.end() && last->first - (last - 1)->first <= 2 * slack) ++last;
    if (last - first > 1) {
      std::sort(first, last, [&](const auto& a, const auto& b) {
        const int order = store.compare(a.second, b.second);
        return order != 0 ? order < 0 : a.second < b.second;
      });
      for (auto it = first + 1; it != last; ++it) {
        if (store.compare((it - 1)->second, it->second) == 0) name_of(it->second) = name_of((it - 1)->second);
      }
    }
    first = last;
  }
  for (Edge& edge : solid) edge = {name_of(edge.from), name_of(edge.to), edge.left, edge.right};
  std::erase_if(solid, [](const Edge& edge) { return edge.from == edge.to; });
}

/// Finds where an edge is touched or crossed by another, anywhere but at its own ends.
class Contacts {
 public:
  Contacts(ExactStore& store, const Polyhedron& solid)
      : store_(store), solid_(solid), boxes_(edge_boxes(store, solid)) {}

  /// Pairs of an edge's index and a point inside it.
  std::vector<std::pair<std::uint32_t, PointId>> find(std::span<const PointId> pins) && {
    std::vector<Box> pin_boxes;
    pin_boxes.reserve(pins.size());
    for (const PointId pin : pins) pin_boxes.push_back(store_.box(pin));
    mesh::any_box_pair(boxes_, pin_boxes, [&](std::uint32_t i, std::uint32_t pin) {
      return store_.spend(2), touch(i, pins[pin]), false;
    });
    mesh::any_box_pair(boxes_, boxes_, [&](std::uint32_t i, std::uint32_t j) {
      store_.spend(4);
      const Edge& a = solid_[i];
      const Edge& b = solid_[j];
      touch(i, b.from);
      touch(i, b.to);
      touch(j, a.from);
      touch(j, a.to);
      if (!is_end(a, b.from) && !is_end(a, b.to)) cross(i, j);
      return false;
    });
    return std::move(contacts_);
  }

 private:
  static bool is_end(const Edge& edge, PointId point) { return edge.from == point || edge.to == point; }

  bool inside(const Edge& edge, PointId point) {
    return store_.side(point, edge.left) == 0 && store_.side(point, edge.right) == 0 &&
           store_.compare(edge.from, point) * store_.compare(point, edge.to) > 0;
  }

  void touch(std::uint32_t edge, PointId point) {
    if (!is_end(solid_[edge], point) && boxes_[edge].intersects(store_.box(point)) &&
        inside(solid_[edge], point)) {
      contacts_.emplace_back(edge, point);
    }
  }

  /// A plane of `other` that `edge` passes through, unless the sides of its ends rule a crossing out.
  std::optional<PlaneId> passage(const Edge& edge, const Edge& other) {
    std::optional<PlaneId> passed;
    for (const PlaneId plane : {other.left, other.right}) {
      const int from = store_.side(edge.from, plane);
      if (from + store_.side(edge.to, plane) != 0) return std::nullopt;
      if (from != 0) passed = plane;
    }
    return passed;
  }

  void cross(std::uint32_t i, std::uint32_t j) {
    const auto plane = passage(solid_[i], solid_[j]);
    if (!plane || !passage(solid_[j], solid_[i])) return;
    const PointId point = store_.meet(solid_[i].left, solid_[i].right, *plane);
    if (!inside(solid_[j], point)) return;
    contacts_.emplace_back(i, point);
    contacts_.emplace_back(j, point);
  }

  ExactStore& store_;
  const Polyhedron& solid_;
  std::vector<Box> boxes_;
  std::vector<std::pair<std::uint32_t, PointId>> contacts_;
};

void split_welded(ExactStore& store, Polyhedron& solid, std::span<const PointId> pins) {
  auto contacts = Contacts(store, solid).find(pins);
  if (contacts.empty()) return;
  std::ranges::sort(contacts, [&](const auto& a, const auto& b) {
    return a.first != b.first ? a.first < b.first : store.compare(a.second, b.second) < 0;
  });
  for (const auto& [index, point] : contacts) {
    // The lower part is split off. Both parts run as the edge did, which pair_arrows() relies on.
    Edge part = solid[index];
    const bool ascends = store.compare(part.from, part.to) < 0;
    (ascends ? part.to : part.from) = point;
    (ascends ? solid[index].from : solid[index].to) = point;
    solid.push_back(part);
  }
  weld(store, solid);
}

}  // namespace

// Among the edges between the same two points, a plane that is once left and once right has no edge there.
// So (a, b) and (b, c), as left and right planes, are the one edge (a, c). Each edge in turn hands its
// planes on to a later one in this way, and is left as (b, b), which is dropped.
void cancel_coincident(Polyhedron& solid) {
  for (Edge& edge : solid) {
    if (edge.from > edge.to) edge = {edge.to, edge.from, edge.right, edge.left};
  }
  const auto segment = [](const Edge& edge) { return std::uint64_t{edge.from} << 32U | edge.to; };
  sort_by_number(solid, segment);
  for (auto edge = solid.begin(); edge != solid.end(); ++edge) {
    for (auto other = edge + 1; other != solid.end() && segment(*other) == segment(*edge); ++other) {
      if (edge->left == edge->right) break;
      if (other->left == edge->right) {
        other->left = std::exchange(edge->left, edge->right);
      } else if (other->right == edge->left) {
        other->right = std::exchange(edge->right, edge->left);
      }
    }
  }
  std::erase_if(solid, [](const Edge& edge) { return edge.left == edge.right; });
}

std::vector<Box> edge_boxes(const ExactStore& store, const Polyhedron& solid) {
  std::vector<Box> boxes;
  boxes.reserve(solid.size());
  for (const Edge& edge : solid) boxes.push_back(store.box(edge.from).extend(store.box(edge.to)));
  return boxes;
}

void merge_points(ExactStore& store, Clipper& clipper, Polyhedron& solid) {
  clipper.cancel(solid);
  weld(store, solid);
}

void split_at_contacts(ExactStore& store, Polyhedron& solid) {
  weld(store, solid);
  split_welded(store, solid, {});
}

void normalize(ExactStore& store, Clipper& clipper, Polyhedron& solid) {
  merge_points(store, clipper, solid);
  split_welded(store, solid, clipper.pins().used());
  cancel_coincident(solid);
}

void pair_arrows(ExactStore& store, Polyhedron& arrows) {
  split_at_contacts(store, arrows);
  // With one and the same plane on their right, opposite arrows hand their left ones on to each other.
  for (Edge& arrow : arrows) arrow.right = kNone;
  cancel_coincident(arrows);
  NETBODY_ASSERT(std::ranges::none_of(
      arrows, [](const Edge& edge) { return std::max(edge.left, edge.right) == kNone; }));
}

}  // namespace netbody::boolean
