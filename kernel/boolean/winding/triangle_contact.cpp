// Two triangles are apart exactly if one lies on one side of the other's plane, or if what the second has in
// the plane of the first lies beyond an edge of the first. If they share that plane, either may be the first.
// Shared corners are left out of each test, and the edge must then pass through all of them.
#include "kernel/boolean/winding/triangle_contact.h"

namespace netbody::boolean {
namespace {

/// The `other` triangle as it stands to the plane and the edges of the `own` one. With a store that is const,
/// whatever doubles cannot tell counts as touching.
template <class Store>
class TriangleView {
 public:
  TriangleView(const SeenTriangle& own, const SeenTriangle& other, Store& store)
      : own_(own),
        store_(store),
        x_((own.facing.axis + 1) % 3),
        y_((own.facing.axis + 2) % 3),
        seen_{seen(own.corners[0]), seen(own.corners[1]), seen(own.corners[2]), seen(own.corners[0])} {
    for (const PointId corner : other.corners) {
      unsigned matches = 0;
      for (unsigned k = 0; k < 3; ++k) matches |= unsigned{own.corners[k] == corner} << k;
      shared_ |= matches;
      if (matches == 0) free_[free_count_++] = corner;
    }
  }

  bool is_the_same() const { return free_count_ == 0; }

  /// As seen along the axis. That is enough in any case, and needed if the two share their plane.
  bool is_beyond_an_edge() const {
    return any_edge([&](int edge) {
      for (int i = 0; i < free_count_; ++i) {
        int inside = inside_of(edge, free_[i]);
        // On the edge's line, a corner is clear if it lies past the shared one.
        if (inside == 0 && free_count_ == 2)
          inside = inside_of((shared_ >> edge & 1U) != 0 ? (edge + 2) % 3 : (edge + 1) % 3, free_[i]);
        if (inside >= 0) return false;
      }
      return true;
    });
  }

  /// Call before the two functions below.
  bool is_on_one_side() {
    const auto [a, b, c] = own_.corners;
    const SureSide sure(store_.point(a).at, store_.point(b).at, store_.point(c).at);
    int sum = 0;
    for (int i = 0; i < free_count_; ++i) {
      sides_[i] = sure(store_.point(free_[i]));
      if constexpr (!std::is_const_v<Store>) {
        if (sides_[i] == 0) sides_[i] = store_.side(free_[i], own_.corners);
      }
      sum += sides_[i];
    }
    return std::abs(sum) == free_count_;
  }

  bool is_in_the_plane() const { return sides_ == std::array{0, 0, 0}; }

  /// The ends of the section are corners in the plane, and edges that pass through it.
  bool has_section_beyond_an_edge() const {
    return any_edge([&](int edge) {
      for (int i = 0; i < free_count_; ++i) {
        if (sides_[i] == 0 && inside_of(edge, free_[i]) >= 0) return false;
        for (int j = 0; j < free_count_ && sides_[i] > 0; ++j) {
          const std::array plane{own_.corners[edge], own_.corners[(edge + 1) % 3], free_[i]};
          if (sides_[j] < 0 && store_.side(free_[j], plane) <= 0) return false;
        }
      }
      return true;
    });
  }

 private:
  /// Tries the edges that pass through all shared corners.
  bool any_edge(const auto& test) const {
    for (int edge = 0; edge < 3; ++edge) {
      if ((shared_ >> ((edge + 2) % 3) & 1U) == 0 && test(edge)) return true;
    }
    return false;
  }

  /// The points are plain, so Shewchuk's bound holds. It takes half the time of the store's.
  int inside_of(int edge, PointId point) const {
    const Vec2 along = seen_[edge + 1] - seen_[edge], arm = seen(point) - seen_[edge];
    const double left = along.x() * arm.y(), right = along.y() * arm.x();
    const double bound = 2 * ExactStore::kEpsilon * (std::abs(left) + std::abs(right));
    if (std::abs(left - right) > bound) [[likely]]
      return left > right ? own_.facing.turn : -own_.facing.turn;
    if (bound == 0) return 0;
    if constexpr (std::is_const_v<Store>) {
      return 1;
    } else {
      return own_.facing.turn * store_.orientation(own_.corners[edge], own_.corners[(edge + 1) % 3], point,
                                                   kNone, own_.facing.axis);
    }
  }

  Vec2 seen(PointId point) const { return {store_.point(point).at[x_], store_.point(point).at[y_]}; }

  const SeenTriangle& own_;
  Store& store_;
  int x_;
  int y_;
  std::array<Vec2, 4> seen_;       ///< The own corners as seen along the axis, and the first one again.
  unsigned shared_ = 0;            ///< A bit for each own corner that the other has too.
  std::array<PointId, 3> free_{};  ///< The other's remaining corners.
  int free_count_ = 0;
  std::array<int, 3> sides_{};
};

}  // namespace

bool triangles_may_touch(const SeenTriangle& first, const SeenTriangle& second, const ExactStore& store) {
  TriangleView view(first, second, store);
  if (view.is_the_same()) return true;
  if (view.is_beyond_an_edge()) return false;
  TriangleView back(second, first, store);
  return !back.is_beyond_an_edge() && !view.is_on_one_side() && !back.is_on_one_side();
}

bool triangles_touch(const SeenTriangle& first, const SeenTriangle& second, ExactStore& store) {
  TriangleView view(first, second, store);
  if (view.is_the_same()) return true;
  if (view.is_beyond_an_edge()) return false;
  TriangleView back(second, first, store);
  if (back.is_beyond_an_edge() || view.is_on_one_side()) return false;
  return view.is_in_the_plane() || !(back.is_on_one_side() || view.has_section_beyond_an_edge());
}

}  // namespace netbody::boolean
