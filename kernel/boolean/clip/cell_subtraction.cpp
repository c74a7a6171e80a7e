#include "kernel/boolean/clip/cell_subtraction.h"

#include <algorithm>

#include "kernel/core/sort.h"

namespace netbody::boolean {
namespace {

/// Up to this many cells are cut from one piece of the host in turn.
constexpr std::size_t kFewCells = 6;
/// More cells than this, whose boxes no plane parts, are a crowd. So many are cut from it at a time.
constexpr std::size_t kHandful = 16;
/// A piece with fewer edges is too cheap to clip to be worth halving for a crowd.
constexpr std::size_t kFewEdgesToHalve = 96;

/// One host less many cells. Each clip costs as much as the host has edges, so the host is halved until few
/// cells meet each piece. The faces between the pieces cancel when the results are added up.
class Subtraction {
 public:
  Subtraction(ExactStore& store, Clipper& clipper, std::vector<bool>& hits)
      : store_(store), clipper_(clipper), hits_(hits) {}

  void cut(Polyhedron piece, std::vector<CellCut> cuts, bool halved = false) {
    const Box bounds = bounds_of(store_, piece);
    const std::size_t missed =
        std::erase_if(cuts, [&](const CellCut& cut) { return !bounds.intersects(cut.cell->box); });
    const bool worth_halving = cuts.size() > kFewCells && (!halved || missed > 0);
    const std::optional<PlaneId> plane = worth_halving ? halving_plane(bounds, cuts) : std::nullopt;
    if (plane) {
      auto [front, back] = halves(std::move(piece), *plane);
      cut(std::move(front), cuts, true);
      cut(std::move(back), std::move(cuts), true);
    } else if (cuts.size() <= kHandful) {
      add(cut_in_turn(piece, bounds, cuts, true));
    } else {
      for (const CellCut& cut : cuts) {
        if (!hits_[cut.cutter])
          hits_[cut.cutter] = !part_within(store_, clipper_, piece, bounds, *cut.cell).empty();
      }
      compact_sort(cuts, {}, [](const CellCut& cut) { return std::pair(scrambled(cut.cutter), cut.cell); });
      cut_crowd(std::move(piece), std::move(cuts));
    }
  }

  Polyhedron& sum() { return sum_; }

 private:
  void add(const Polyhedron& rest) { sum_.insert(sum_.end(), rest.begin(), rest.end()); }

  std::array<Polyhedron, 2> halves(Polyhedron piece, PlaneId plane) {
    std::array<Polyhedron, 2> both{piece, std::move(piece)};
    clipper_.clip(both[0], {plane, 1});
    clipper_.clip(both[1], {plane, -1});
    return both;
  }

  /// For cells in random order that all overlap, as half-spaces do. Once a sample of them is cut away, each
  /// of the others reaches only a small part of what is left, so that can be halved after all. Source:
  /// Clarkson and Shor 1989, "Applications of random sampling in computational geometry, II".
  void cut_crowd(Polyhedron piece, std::vector<CellCut> cuts) {
    std::size_t too_large = kFewEdgesToHalve;
    while (!cuts.empty() && !piece.empty()) {
      const std::size_t count = std::min(cuts.size(), kHandful);
      piece = cut_in_turn(piece, bounds_of(store_, piece), std::span(cuts).last(count), false);
      cuts.resize(cuts.size() - count);
      clipper_.cancel(piece);
      if (piece.size() <= too_large || cuts.size() <= kHandful) continue;
      too_large = 2 * piece.size();
      if (auto parts = parting_halves(piece, std::span(cuts).last(kHandful))) {
        for (Polyhedron& part : *parts) {
          std::vector<CellCut> own = reaching(part, cuts);
          cut_crowd(std::move(part), std::move(own));
        }
        return;
      }
    }
    add(piece);
  }

  /// Halves across the axis that parts the sample best, if neither is reached by more than four fifths of it.
  std::optional<std::array<Polyhedron, 2>> parting_halves(const Polyhedron& piece,
                                                          std::span<const CellCut> sample) {
    std::optional<std::array<Polyhedron, 2>> best;
    std::size_t fewest = sample.size() * 4 / 5 + 1;
    const Vec3 middle = bounds_of(store_, piece).center();
    for (int axis = 0; axis < 3; ++axis) {
      std::array<Polyhedron, 2> parts = halves(piece, store_.add_plane(Vec3::Unit(axis), middle[axis], 0));
      const std::size_t most = std::max(reaching(parts[0], sample).size(), reaching(parts[1], sample).size());
      if (most >= fewest) continue;
      fewest = most;
      best = std::move(parts);
    }
    return best;
  }

  /// Leaves out each cell that has a side with all of the piece beyond it.
  std::vector<CellCut> reaching(const Polyhedron& piece, std::span<const CellCut> cuts) {
    const Box bounds = bounds_of(store_, piece);
    std::vector<CellCut> kept;
    std::ranges::copy_if(cuts, std::back_inserter(kept), [&](const CellCut& cut) {
      return bounds.intersects(cut.cell->box) &&
             std::ranges::all_of(cut.cell->sides, [&](OpenHalfSpace side) {
               return !surely_within(store_, bounds, {side.plane, -side.side}) && reaches(piece, side);
             });
    });
    return kept;
  }

  /// A plane across an axis that leaves at most four fifths of the cells on either side, if there is one.
  std::optional<PlaneId> halving_plane(const Box& bounds, std::span<const CellCut> cuts) {
    std::optional<std::pair<int, double>> best;
    auto fewest = std::ssize(cuts) * 4 / 5;
    std::vector<double> ends(cuts.size());
    for (int axis = 0; axis < 3; ++axis) {
      std::ranges::transform(cuts, ends.begin(),
                             [&](const CellCut& cut) { return cut.cell->box.max()[axis]; });
      const auto median = ends.begin() + (ends.size() - 1) / 2;
      std::ranges::nth_element(ends, median);
      // Just past a cell's end, which in a regular pattern is a gap.
      const double at = *median + bounds.sizes()[axis] / static_cast<double>(64 * cuts.size());
      if (at <= *median || at >= bounds.max()[axis]) continue;
      const auto most = std::max(
          std::ranges::count_if(cuts, [&](const CellCut& cut) { return cut.cell->box.min()[axis] <= at; }),
          std::ranges::count_if(ends, [&](double end) { return end >= at; }));
      if (most > fewest) continue;
      fewest = most;
      best = {axis, at};
    }
    if (!best) return std::nullopt;
    return store_.add_plane(Vec3::Unit(best->first), best->second, 0);
  }

  /// With `uncut`, the piece is still as the host had it, and tells which cells hit.
  Polyhedron cut_in_turn(const Polyhedron& piece, const Box& bounds, std::span<const CellCut> cuts,
                         bool uncut) {
    Polyhedron rest = piece;
    std::size_t tidy_size = rest.size();
    for (std::size_t i = 0; i < cuts.size(); ++i) {
      const Cell& cell = *cuts[i].cell;
      // A cell that no earlier one overlaps takes the same from the uncut piece, which has fewer edges.
      const bool alone =
          cuts.size() <= kFewCells && std::ranges::none_of(cuts.first(i), [&](const CellCut& earlier) {
            return (earlier.cell->box.intersection(cell.box).sizes().array() > 0).all();
          });
      if (const std::optional<OpenHalfSpace> side = only_side_within(bounds, cell)) {
        if (uncut && !hits_[cuts[i].cutter]) hits_[cuts[i].cutter] = reaches(piece, *side);
        clipper_.clip(rest, {side->plane, -side->side});
        continue;
      }
      const Polyhedron part = part_within(store_, clipper_, alone ? piece : rest, bounds, cell);
      if (uncut && !hits_[cuts[i].cutter]) {
        hits_[cuts[i].cutter] =
            !part.empty() || (!alone && !part_within(store_, clipper_, piece, bounds, cell).empty());
      }
      append_reversed(rest, part);
      if (!alone && !part.empty() && rest.size() > tidy_size + tidy_size / 4) {
        clipper_.cancel(rest);
        tidy_size = rest.size();
      }
    }
    return rest;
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
    store_.spend(piece.size());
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

Polyhedron subtract_cells(ExactStore& store, Clipper& clipper, Polyhedron host, std::vector<CellCut> cuts,
                          std::vector<bool>& hits) {
  Subtraction subtraction(store, clipper, hits);
  subtraction.cut(std::move(host), std::move(cuts));
  return std::move(subtraction.sum());
}

}  // namespace netbody::boolean
