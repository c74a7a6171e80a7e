// The lengths and areas of each form.
#pragma once

#include "kernel/takeoff/bodies.h"
#include "kernel/takeoff/context.h"
#include "kernel/takeoff/panel.h"

namespace netbody::takeoff {

/// The body as a straight wall. Nothing if it is not straight; see bent_panel().
std::optional<Panel> straight_wall(const Bodies& bodies, const Curve& axis, Context& context);

/// The body as a slab, a plate or a covering. Nothing if it is not flat.
std::optional<Panel> flat_sheet(const Bodies& bodies, Form form, Context& context);

// Each of these adds what is defined for the shape. They take the gross body as known.

void measure_wall(const Bodies& bodies, const std::optional<Panel>& panel, Context& context,
                  BaseQuantities& base);
void measure_sheet(const Bodies& bodies, const Panel& panel, Context& context, BaseQuantities& base);
void measure_bar(const Bodies& bodies, const Subject& subject, Context& context, BaseQuantities& base);

/// What an opening takes from a panel, but for its volume. In a wall it has a width and a height, and in
/// any other panel two sides, of which the width lies nearer to the element's x.
void measure_opening(const Bodies& bodies, std::size_t feature, const Panel& panel, bool in_wall,
                     Context& context, BaseQuantities& base);

}  // namespace netbody::takeoff
