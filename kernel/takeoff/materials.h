#pragma once

#include "kernel/takeoff/bodies.h"
#include "kernel/takeoff/context.h"
#include "kernel/takeoff/panel.h"

namespace netbody::takeoff {

/// Divides the volumes among the materials of `takeoff`, whose areas must be there already. `panel` is the
/// body as its form has it, if it is one. The volumes add up to the element's, unless its
/// constituents leave a part of it out.
void divide_materials(const Element& element, const Bodies& bodies, const Subject& subject,
                      const std::optional<Panel>& panel, Context& context, Takeoff& takeoff);

/// Weighs each material, and the element if all its volume has a density or it has a mass for each metre.
void weigh_materials(const Subject& subject, Takeoff& takeoff);

}  // namespace netbody::takeoff
