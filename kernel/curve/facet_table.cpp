#include "kernel/curve/facet_table.h"

namespace netbody {

std::uint32_t FacetTable::entry_of(const Arc& arc) {
  NETBODY_ASSERT(shapes_ > 0);
  const auto& [centre, x, y, start, sweep] = arc;
  const std::array numbers{centre[0], centre[1], centre[2], x[0], x[1], x[2], y[0], y[1], y[2], start, sweep};
  const auto [found, added] = by_arc_.try_emplace({shapes_ - 1, numbers}, entries_.size());
  if (added) entries_.push_back({shapes_ - 1, sweep});
  return found->second;
}

ArcSubdivision FacetTable::subdivide(const Arc& arc, int steps, const Faceting& faceting) {
  Entry& entry = entries_[entry_of(arc)];
  if (entry.common && faceting.step >= entry.finest_asked) return *entry.common;
  if (!settled_) {
    // The count was rounded up, and is never below two however short the arc is.
    const double widest = steps > 2 ? std::abs(arc.sweep) / (steps - 1) : faceting.step;
    entry.step = std::min({entry.step, widest, faceting.step});
    entry.finest_asked = std::min(entry.finest_asked, faceting.step);
  }
  return {arc.sweep, steps};
}

std::uint32_t FacetTable::start_shape() {
  if (fineness_.size() == shapes_) fineness_.emplace_back();
  return shapes_++;
}

std::optional<Transform> FacetTable::turn(std::uint32_t shape) const {
  const auto found = turns_.find(shape);
  return found != turns_.end() ? std::optional(found->second) : std::nullopt;
}

void FacetTable::refine(std::uint32_t shape, double factor) {
  Fineness& own = fineness(shape);
  // Finer steps all round would take the square of the triangles that a slender tube needs. It gets only an
  // eighth more, which keeps a corner on each quarter of a circle.
  const bool evens_out = own.factor == 1 && factor > 2 && own.even_sag < own.sag;
  own =
      evens_out ? Fineness{1.125, own.even_sag} : Fineness{own.factor * factor, own.sag / (factor * factor)};
  forget_arcs();
}

bool FacetTable::refine_crossed() {
  const bool any = loops_cross();
  for (std::uint32_t shape = 0; shape < fineness_.size(); ++shape) {
    if (fineness_[shape].loops_cross) refine(shape, 2);
  }
  return any;
}

void FacetTable::set_turn(std::uint32_t shape, const Transform& rotation) {
  const bool added = turns_.emplace(shape, rotation).second;
  NETBODY_ASSERT(added);
  forget_arcs();
}

void FacetTable::forget_arcs() {
  entries_.clear();
  by_arc_.clear();
  settled_ = false;
}

}  // namespace netbody
