// What an opening takes from its host, but for the volume.
#pragma once

#include "kernel/takeoff/bodies.h"
#include "kernel/takeoff/context.h"
#include "kernel/takeoff/panel.h"

namespace netbody::takeoff {

/// In an `upright` or a bent panel it has a width and a height. In any other it has two sides, of which the
/// width lies nearer to the element's x.
void measure_opening(const Bodies& bodies, std::size_t feature, const Panel& panel, bool upright,
                     Context& context, BaseQuantities& base);

/// For a host that is no panel. The opening is seen square to the host's face in which it shows most.
void measure_opening(const Bodies& bodies, std::size_t feature, Context& context, BaseQuantities& base);

}  // namespace netbody::takeoff
