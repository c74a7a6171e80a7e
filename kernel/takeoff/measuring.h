// The lengths and areas of one element: fit its form, measure that, and say why any value is blank.
#pragma once

#include "kernel/takeoff/bodies.h"
#include "kernel/takeoff/panel.h"

namespace netbody::takeoff {

/// Facets on a full circle with which a curved wall's chords are within 0.01% as far apart as its arcs. A
/// wall of large radius has so many anyway. Any other is meshed again, with twice as many.
inline constexpr int kEnoughSegments = 128;

struct Task {
  const Element& element;
  const Subject& subject;
  const NetBody& body;  ///< With its voids weighed and its operands kept.
  const TakeoffOptions& options;
};

/// Adds those of the element and of its openings. Sets `panel` if the body is one. A curved panel may be
/// taken from the `fine` cut, and then replaces `bodies` and the context's cut. Throws GeometryError.
void measure_form(const Task& task, resolution::Cut& fine, Bodies& bodies, std::optional<Panel>& panel,
                  Context& context, Takeoff& takeoff);

/// For a body that is open or unsound. Only a door or a window has a size then.
void measure_without_solid(const Task& task, Context& context, Takeoff& takeoff);

}  // namespace netbody::takeoff
