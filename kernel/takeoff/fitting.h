// Which way a body is read. Many bodies fit a form in more than one way: a box is a bar in three, and a ring
// is a short tube or a long frame. What the model states is tried first, and then the most slender reading
// wins. A reading counts only if it has been held against the body.
#pragma once

#include "kernel/takeoff/bar.h"
#include "kernel/takeoff/bodies.h"
#include "kernel/takeoff/context.h"
#include "kernel/takeoff/panel.h"

namespace netbody::takeoff {

/// Of the parts of a whole, leaves out what is built into the largest: lattice girders, anchors and the like.
/// Such a part has under a fiftieth of its volume, and its middle lies within its outline.
void drop_built_in_parts(Bodies& bodies, Context& context);

/// The body as a straight wall. Nothing if it is not straight; see bent_panel().
std::optional<Panel> straight_wall(const Bodies& bodies, const Subject& subject, Context& context);

/// The body as a flat slab, plate, covering or roof, of one thickness or not. Nothing if it is not flat.
std::optional<Panel> flat_sheet(const Bodies& bodies, const Subject& subject, Context& context);

/// The area that each other reading of a wall or a sheet must exceed to go before its flat one. Absent if it
/// cannot.
struct AreasToBeat {
  std::optional<double> bent;
  std::optional<double> curved;
};
AreasToBeat areas_to_beat(const std::optional<Panel>& flat, const Bodies& bodies, const Subject& subject,
                          Context& context);

/// What a sheet may be bent about: the way that its surface faces least, and the fold between its largest
/// faces.
std::vector<Vec3> axes_of_bending(const Mesh& mesh, WorkBudget& work);

/// Whether a flat panel that no other reading has beaten may stand. A thick, hollow one is a box.
bool may_stand(const Panel& flat, const Subject& subject);

/// The body as a bar, straight or bent.
std::optional<Bar> fit_bar(const Bodies& bodies, const Subject& subject, Context& context);

/// The same for one solid, of which the model states nothing.
std::optional<Bar> fit_bar(const Part& part, Context& context);

/// Of the directions that the main faces look in, the one in which the mesh is thinnest. `weight` says how
/// many times as thick it may be in a direction and still count as equal; 0 rules it out.
std::optional<Vec3> thinnest_way(const Mesh& mesh, const std::function<double(const Vec3&)>& weight,
                                 WorkBudget& work);

}  // namespace netbody::takeoff
