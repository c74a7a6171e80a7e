// Turns a region into a filled outline that is fit to sweep.
#pragma once

#include "kernel/polygon/outline.h"

namespace netbody::tessellation {

using polygon::Outline;

/// Every point of the result is in use. Throws GeometryError if the region crosses
/// itself or has no area.
Outline section_of(const Region& region, const Faceting& faceting, ShapeNotes& notes);

/// The two or more sections of a taper.
struct Taper {
  /// Not filled. They have the same edges, and an edge may have no length in some of them.
  std::vector<Outline> sections;
  /// The first and the last, filled; empty where the taper ends in a point or a line. May leave out points.
  std::array<Outline, 2> caps;

  /// Point i at `share` of the way from one section to the next.
  Vec2 point(std::size_t section, double share, std::size_t i) const {
    return (1 - share) * sections[section].points[i] + share * sections[section + 1].points[i];
  }
};

/// Throws GeometryError also if the regions do not match.
Taper taper_of(std::span<const Region* const> regions, const Faceting& faceting, ShapeNotes& notes);

}  // namespace netbody::tessellation
