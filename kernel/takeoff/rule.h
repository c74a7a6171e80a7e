// Rules of measurement: which openings of a panel are too small to be deducted.
#pragma once

#include "kernel/takeoff/holes.h"

namespace netbody::takeoff {

/// Whether an opening stays undeducted. One that is at the limit but for the tolerance does.
inline bool is_within_limit(double area, double limit, double tolerance) {
  return area <= limit + 2 * tolerance * std::sqrt(limit);
}

struct Undeducted {
  std::vector<std::size_t> features;
  double hole_area = 0;  ///< Of the body's own holes.
};

/// Openings and holes that go through and join into one are judged as one. A niche is judged by itself.
/// `openings` has the Area of each feature that takes anything. Nothing for a ring that cannot be unrolled
/// without parting them.
std::optional<Undeducted> judge_openings(const Bodies& bodies, const Panel& panel,
                                         std::span<const BaseQuantities> openings,
                                         std::span<const Hole> holes, double limit, Context& context);

}  // namespace netbody::takeoff
