// Decides where the result of a cut needs finer facets.
//
// What a cut leaves may be a sliver of a shape, and what it takes a small bite, for which the facets of the
// whole are far too coarse. So are they on a B-rep that is a thin shell. So the error is estimated on the
// result, and the shapes that cause it are meshed and cut again. Most elements have no curved face that a
// boolean has touched, and are done with their first tally.
#pragma once

#include "kernel/resolve/tally.h"

namespace netbody::resolution {

/// Is given the tallies of one question, from coarse facets to fine, and keeps the best.
class Refiner {
 public:
  /// Unless it `refines`, it keeps the first tally and judges no bound.
  Refiner(const Options& options, bool refines) : options_(options), refines_(refines) {}

  /// False if the finer facets have made more fail. The tally before then stays.
  bool accept(Tally&& tally);

  /// The table for the next tally. Nothing if the bounds are kept, or if finer facets would cost too much.
  std::optional<FacetTable> finer_than(const FacetTable& table);

  /// The best tally. Where it misses a bound, a note takes away the quantities in doubt.
  Tally conclude() &&;

  /// One quantity, and how far it is from the truth.
  struct Estimate {
    std::map<std::uint32_t, double> parts;  ///< Of the error, by shape.
    double error = 0;                       ///< Their sum.
    double allowed = 0;
    /// The file itself places each face only within the tolerance. This is what that may cost.
    double vagueness = 0;
    double for_chords = 0;  ///< What the file's polylines may cost, with a note.
    double excess = 0;      ///< The error that finer facets would remove, as a share of `allowed`.
  };
  using Factors = std::map<std::uint32_t, double>;  ///< How many times as fine, by shape.

 private:
  Factors wanted_factors() const;
  void note_misses();

  const Options& options_;
  bool refines_;
  std::optional<Tally> tally_;
  std::vector<Estimate> estimates_;  ///< On `tally_`; empty if no bound is judged.
  int refinements_ = 0;
  double affordable_ = 0;  ///< Triangles.
};

}  // namespace netbody::resolution
