// The one table from which all operands of an element take the corners of their arcs.
//
// The operands are meshed in passes, always in the same order. A shape is known by its place in that order,
// and an arc by its shape and its numbers. The first pass is a survey: each arc gets steps of its own, and
// the table lists it. Where tessellate/coincidence.h then finds surfaces that belong together, it enters
// common corners for their arcs, and the next pass takes those. Most elements need only the first.
#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <span>

#include "kernel/curve/arc_subdivision.h"

namespace netbody {

/// How much finer than usual one shape is meshed.
struct Fineness {
  double factor = 1;      ///< Times as many facets.
  double sag = HUGE_VAL;  ///< How far a chord may lie from its surface, in the shape's own frame.

  // What the shape's mesher has found, for the next pass:
  /// On a slender tube the long chords sag by more than a cell is wide. This `sag` would part them alone.
  double even_sag = HUGE_VAL;
  bool loops_cross = false;  ///< As polygons, which the true curves may not.
};

class FacetTable {
 public:
  struct Entry {
    std::uint32_t shape = 0;
    double sweep = 0;
    double step = HUGE_VAL;          ///< The widest, in radians, that this arc can take.
    double finest_asked = HUGE_VAL;  ///< The least Faceting::step with which it was sampled.
    std::optional<ArcSubdivision> common;
  };

  void start_pass() { shapes_ = 0; }
  /// The calls of entry_of() and subdivide() that follow are about this shape.
  std::uint32_t start_shape();

  /// An index into entries().
  std::uint32_t entry_of(const Arc& arc);
  std::span<Entry> entries() { return entries_; }

  /// The arc's common corners, or else `steps` of its own. A mesher that has to try finer facets than it did
  /// in the survey also gets its own.
  ArcSubdivision subdivide(const Arc& arc, int steps, const Faceting& faceting);

  /// Valid until the next shape is started.
  Fineness& fineness(std::uint32_t shape) { return fineness_.at(shape); }
  /// A rotation, in the host's frame, that leaves the shape as it is but moves its facets.
  std::optional<Transform> turn(std::uint32_t shape) const;

  /// Each of these two empties the list of arcs, so that the next pass is a survey again.
  void refine(std::uint32_t shape, double factor);
  void set_turn(std::uint32_t shape, const Transform& rotation);

  bool loops_cross() const { return std::ranges::any_of(fineness_, &Fineness::loops_cross); }
  /// Refines the shapes whose loops cross. Returns whether there were any.
  bool refine_crossed();

  /// Whether the common corners have been entered for the present list.
  bool settled() const { return settled_; }
  void settle() { settled_ = true; }

 private:
  void forget_arcs();

  std::uint32_t shapes_ = 0;
  bool settled_ = false;
  std::vector<Entry> entries_;
  std::map<std::pair<std::uint32_t, std::array<double, 11>>, std::uint32_t> by_arc_;
  std::vector<Fineness> fineness_;
  std::map<std::uint32_t, Transform> turns_;
};

/// From the faceting's table if it has one, and otherwise in `steps` equal steps.
inline ArcSubdivision subdivide(const Arc& arc, int steps, const Faceting& faceting) {
  return faceting.table ? faceting.table->subdivide(arc, steps, faceting) : ArcSubdivision(arc.sweep, steps);
}

}  // namespace netbody
