// The holes that a panel's body comes with. To an estimator they are openings like any other.
#pragma once

#include "kernel/takeoff/bodies.h"
#include "kernel/takeoff/context.h"
#include "kernel/takeoff/panel.h"

namespace netbody::takeoff {

struct Hole {
  Loop outline;  ///< Counter-clockwise, in the plane of the unrolled panel's sections.
  double area = 0;
  double volume = 0;  ///< As far through the thickness as the body surrounds it.
};

/// Those that go through the thickness, and that the panel encloses. Adds a note if there are any.
std::vector<Hole> holes_of(const Bodies& bodies, const Panel& panel, Context& context);

/// The loops that bound the side of a panel, as Panel::side_area() takes it, with all its items as one.
std::vector<Loop> side_loops(const Bodies& bodies, const Panel& panel, Context& context);

}  // namespace netbody::takeoff
