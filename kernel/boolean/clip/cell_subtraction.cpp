#include "kernel/boolean/clip/cell_subtraction.h"

#include <algorithm>

namespace netbody::boolean {
namespace {

/// Up to this many cells are cut from one piece of the host in turn.
constexpr std::size_t kFewCells = 6;

/// One host less many cells. Each clip costs as much as the host has edges, so the host is halved until few
/// cells meet each piece. The faces between the pieces cancel when the results are added up.
class Subtraction {
 public:
  Subtraction(ExactStore& store, Clipper& clipper, std::vector<bool>& hits)
      : store_(store), clipper_(clipper), hits_(hits) {}

  void cut(Polyhedron piece, std::vector<Cut> cuts, bool halved = false) {
    const Box bounds = bounds_of(store_, piece);
    const std::size_t missed =
        std::erase_if(cuts, [&](const Cut& cut) { return !bounds.intersects(cut.cell->box); });
    const bool worth_halving = cuts.size() > kFewCells && (!halved || missed > 0);
    const std::optional<PlaneId> plane = worth_halving ? halving_plane(bounds, cuts) : std::nullopt;
    if (!plane) {
      cut_in_turn(piece, bounds, cuts);
      return;
    }
    Polyhedron front = piece;
    clipper_.clip(front, {*plane, 1});
    clipper_.clip(piece, {*plane, -1});
    cut(std::move(front), cuts, true);
    cut(std::move(piece), std::move(cuts), true);
  }

  Polyhedron& sum() { return sum_; }

 private:
  /// A plane across an axis that leaves at most four fifths of the cells on either side, if there is one.
  std::optional<PlaneId> halving_plane(const Box& bounds, std::span<const Cut> cuts) {
    std::optional<std::pair<int, double>> best;
    auto fewest = std::ssize(cuts) * 4 / 5;
    std::vector<double> ends(cuts.size());
    for (int axis = 0; axis < 3; ++axis) {
      std::ranges::transform(cuts, ends.begin(), [&](const Cut& cut) { return cut.cell->box.max()[axis]; });
      const auto median = ends.begin() + (ends.size() - 1) / 2;
      std::ranges::nth_element(ends, median);
      // Just past a cell's end, which in a regular pattern is a gap.
      const double at = *median + bounds.sizes()[axis] / static_cast<double>(64 * cuts.size());
      if (at <= *median || at >= bounds.max()[axis]) continue;
      const auto most = std::max(
          std::ranges::count_if(cuts, [&](const Cut& cut) { return cut.cell->box.min()[axis] <= at; }),
          std::ranges::count_if(ends, [&](double end) { return end >= at; }));
      if (most > fewest) continue;
      fewest = most;
      best = {axis, at};
    }
    if (!best) return std::nullopt;
    return store_.add_plane(Vec3::Unit(best->first), best->second, 0);
  }

  void cut_in_turn(const Polyhedron& piece, const Box& bounds, std::span<const Cut> cuts) {
    Polyhedron rest = piece;
    std::size_t tidy_size = rest.size();
    for (std::size_t i = 0; i < cuts.size(); ++i) {
      const Cell& cell = *cuts[i].cell;
      // A cell that no earlier one overlaps takes the same from the uncut piece, which has fewer edges.
      const bool alone =
          cuts.size() <= kFewCells && std::ranges::none_of(cuts.first(i), [&](const Cut& earlier) {
            return (earlier.cell->box.intersection(cell.box).sizes().array() > 0).all();
          });
      if (const std::optional<OpenHalfSpace> side = only_side_within(bounds, cell)) {
        if (!hits_[cuts[i].cutter]) hits_[cuts[i].cutter] = reaches(piece, *side);
        clipper_.clip(rest, {side->plane, -side->side});
        continue;
      }
      const Polyhedron part = part_within(store_, clipper_, alone ? piece : rest, bounds, cell);
      if (!hits_[cuts[i].cutter]) {
        hits_[cuts[i].cutter] =
            !part.empty() || (!alone && !part_within(store_, clipper_, piece, bounds, cell).empty());
      }
      append_reversed(rest, part);
      if (!alone && !part.empty() && rest.size() > tidy_size + tidy_size / 4) {
        clipper_.cancel(rest);
        tidy_size = rest.size();
      }
    }
    sum_.insert(sum_.end(), rest.begin(), rest.end());
  }

  /// Within `bounds` a cell is often just a half-space, and one clip removes it.
  std::optional<OpenHalfSpace> only_side_within(const Box& bounds, const Cell& cell) const {
    std::optional<OpenHalfSpace> only;
    for (const OpenHalfSpace side : cell.sides) {
      if (surely_within(store_, bounds, side)) continue;
      if (only) return std::nullopt;
      only = side;
    }
    return only;
  }

  bool reaches(const Polyhedron& piece, OpenHalfSpace side) {
    return std::ranges::any_of(piece, [&](const Edge& edge) {
      return store_.side(edge.from, side.plane) == side.side || store_.side(edge.to, side.plane) == side.side;
    });
  }

  ExactStore& store_;
  Clipper& clipper_;
  Polyhedron sum_;
  std::vector<bool>& hits_;
};

}  // namespace

Polyhedron subtract_cells(ExactStore& store, Clipper& clipper, Polyhedron host, std::vector<Cut> cuts,
                          std::vector<bool>& hits) {
  Subtraction subtraction(store, clipper, hits);
  subtraction.cut(std::move(host), std::move(cuts));
  return std::move(subtraction.sum());
}

}  // namespace netbody::boolean
