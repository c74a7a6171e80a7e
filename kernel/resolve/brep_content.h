// What a B-rep is, apart from where it stands.
//
// Exporters write the same handle or hinge anew for each door, with other coordinates and other rounding.
// Measured from its first vertex and rounded, it has the same numbers each time. It is always that rounded
// form which is meshed, so no result depends on which copy came first, or on what a cache still holds.
#pragma once

#include <netbody/brep.h>

#include <optional>

namespace netbody::resolution {

/// All numbers of the rounded form, but for the ids of its faces. Two contents are compared in full.
struct BrepContent {
  std::uint64_t hash = 0;  ///< It comes first, so that a comparison of two that differ mostly ends there.
  std::vector<double> numbers;

  auto operator<=>(const BrepContent&) const = default;
};

/// Nothing if it has no vertex, or a number that is not finite. `tolerance` is in metres.
std::optional<BrepContent> content_of(const AdvancedBrep& brep, double tolerance);

/// The form that content_of() stands for, with its first vertex at the origin.
AdvancedBrep rounded_form(AdvancedBrep brep, double tolerance);

}  // namespace netbody::resolution
