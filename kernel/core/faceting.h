#pragma once

#include <netbody/options.h>

#include "kernel/core/budget.h"
#include "kernel/core/numeric.h"
#include "kernel/core/tolerance.h"

namespace netbody {

class FacetTable;

/// How closely a mesh must follow its shape. Lengths are in the shape's own frame.
struct Faceting {
  double tolerance = 0;
  double step = 0;              ///< Radians that one facet may span.
  double deviation = 0;         ///< How far a facet may lie from its curve.
  TriangleBudget budget;        ///< As it stood before this shape.
  FacetTable* table = nullptr;  ///< That of the element, if a boolean follows.
  double metre = 1;             ///< How long one is in the shape's frame.

  /// The same with `factor` times as many facets.
  Faceting finer(double factor) const {
    return {tolerance, step / factor, deviation / (factor * factor), budget, table, metre};
  }

  double negligible() const { return negligible_length(tolerance); }
};

/// A fixed or a lower count of segments is a trade that the caller has chosen. A higher count never costs the
/// promise.
inline bool promises_bounds(const Options& options) {
  return !options.fixed_segments && options.circle_segments >= Options().circle_segments;
}

/// For a shape that `to_host` maps into metres.
inline Faceting faceting_of(const Options& options, const Transform& to_host, TriangleBudget budget) {
  constexpr double kDeviationPerSquareStep = 0.026;  // 1 mm at 32 segments.
  const double scale = std::sqrt(to_host.linear().colwise().squaredNorm().maxCoeff());
  const double step = kFullTurn / std::clamp(options.circle_segments, 8, 4096);
  budget.restrict_to(UINT32_MAX / 8);  // Half-edges have 32-bit numbers.
  return {options.tolerance / scale,
          step,
          kDeviationPerSquareStep * step * step / scale,
          budget,
          nullptr,
          1 / scale};
}

}  // namespace netbody
