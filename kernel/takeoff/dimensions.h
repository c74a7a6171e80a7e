// The lengths and areas of each form. Each function adds what is defined for the shape, and takes the gross
// body as known.
#pragma once

#include "kernel/takeoff/bar.h"
#include "kernel/takeoff/bodies.h"
#include "kernel/takeoff/context.h"
#include "kernel/takeoff/panel.h"

namespace netbody::takeoff {

/// The gross areas get the `hole_area` of the body's own holes.
void measure_wall(const Bodies& bodies, const std::optional<Panel>& panel, double hole_area, Context& context,
                  BaseQuantities& base);
void measure_sheet(const Bodies& bodies, const Panel& panel, double hole_area, Context& context,
                   BaseQuantities& base);

/// The true area of the faces of `parts` that look up. Nothing unless they cover their plan just once.
std::optional<double> upper_surface(std::span<const Part> parts, const Bodies& bodies, WorkBudget& work);

/// The plan of a roof's outer surface, with its holes filled. Call after measure_sheet().
void measure_roof(const Bodies& bodies, const std::optional<Panel>& panel, Context& context,
                  BaseQuantities& base);

/// `tube` is for pipes and their like, whose inside is no outer surface.
void measure_bar(const Bar& bar, bool tube, BaseQuantities& base);

/// After measure_wall(), which serves for a strip.
void measure_footing(const Bodies& bodies, const Subject& subject, const std::optional<Panel>& panel,
                     Context& context, BaseQuantities& base);

void measure_space(const Bodies& bodies, Context& context, BaseQuantities& base);
void measure_flight(const Bodies& bodies, BaseQuantities& base);
void measure_railing(const Bodies& bodies, Context& context, BaseQuantities& base);
void measure_reinforcement(const Element& element, const Bodies& bodies, Context& context,
                           BaseQuantities& base);

/// A door or a window. Its body may be open.
void measure_filling(const Element& element, const NetBody& body, const Vec3& up, const Subject& subject,
                     Context& context, BaseQuantities& base);

/// Why a body has no value for one of its form's lengths and areas, as in "it has no one thickness".
std::string_view why_blank(Form form, BaseQuantity quantity);

/// Maps the element's frame to one whose z is up.
Transform plan_frame(const Bodies& bodies);

}  // namespace netbody::takeoff
