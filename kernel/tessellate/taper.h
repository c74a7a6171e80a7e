// What tapered extrusions and tapered revolutions have in common.
#pragma once

#include "kernel/tessellate/loft.h"
#include "kernel/tessellate/section.h"

namespace netbody::tessellation {

inline Taper taper_between(const Profile& start, const Profile& end, std::size_t region,
                           const Faceting& faceting, ShapeNotes& notes) {
  if (start.size() != end.size()) throw GeometryError("the profiles do not match");
  return taper_of(std::array{&start[region], &end[region]}, faceting, notes);
}

/// The steps that a taper needs because its edges turn on the way from one section to the next.
inline int steps_for_twist(const Outline& start, const Outline& end, const Faceting& faceting) {
  int steps = 1;
  for (const auto& [a, b] : start.edges) {
    const Vec2 first = start.points[b] - start.points[a], last = end.points[b] - end.points[a];
    steps = std::max(steps, parts_for_twist(in_space(first), in_space(last), faceting));
    // The loft cuts the side into as many strips, which makes up the number of cells.
    const double warp = 2 * std::abs(cross(first, last)) / (first.norm() + last.norm());
    if (warp > 0)
      steps = std::max(steps, static_cast<int>(std::ceil(std::sqrt(cells_for_warp(warp, faceting)))));
  }
  return steps;
}

/// The true surface of an edge between one section and the next.
inline TrueSurface surface_between(const Taper& taper, std::size_t section, std::size_t edge, TrueRings rings,
                                   const Faceting& faceting) {
  return lofted_surface(std::move(rings), taper.sections[section].curve_of(edge),
                        taper.sections[section + 1].curve_of(edge), faceting);
}

/// place(point, step) gives the position of a profile's point at each step from 0 to `steps`.
template <class Place>
Tessellation loft_taper(const Taper& taper, int steps, const Faceting& faceting, ShapeNotes notes,
                        const Place& place, const auto& surface_of) {
  Loft loft(taper.sections[0], steps + 1, faceting);
  for (int step = 0; step <= steps; ++step) {
    const double share = static_cast<double>(step) / steps;
    loft.add_ring(false, [&](std::size_t i) { return place(taper.point(0, share, i), step); });
  }
  loft.add_sides(false, surface_of);
  loft.add_cap(false, taper.caps[0], [&](const Vec2& point) { return place(point, 0); });
  loft.add_cap(true, taper.caps[1], [&](const Vec2& point) { return place(point, steps); });
  return std::move(loft).finish(std::move(notes));
}

}  // namespace netbody::tessellation
