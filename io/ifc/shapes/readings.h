// Where netbody overrules the standard, because exporters are known to mean something else by what they
// write. Each such reading of a shape or a placement is decided here, and each leaves a note. With
// Options::strict the standard's meaning is taken instead, and the note says that.
//
// Two readings concern no shape, and are decided where their data is: the unit that a whole file's angles
// show, in model/units.cpp, and layers that are all marked as air gaps, in model/materials.cpp.
#pragma once

#include <netbody/placement.h>
#include <netbody/shape.h>

#include "io/ifc/shapes/reader.h"

namespace netbody::ifc {

/// Radians within which two sets of axes are the same. Files round directions to as few as five digits.
inline constexpr double kSameAxes = 1e-4;

/// Call where the two meanings of an instance differ. Notes that, and returns whether the exporters' holds.
bool takes_reading(Reader& reader, const Instance& instance, const NoteKind& reading);

/// Radians in a unit of an `instance` whose largest angle is `value`. That is the file's unit, unless that is
/// the radian and the value can only be degrees.
double angle_unit(Reader& reader, const Instance& instance, double value);

/// The height at which a swept solid starts: that of an extrusion's outline if it is level, and else 0.
double base_height(Reader& reader, const Instance& solid, const Profile& profile);

/// Whether a solid's range of parameters stands for all of `curve`, whose path is `whole`.
bool sweeps_whole_curve(Reader& reader, const Instance& solid, const Instance& curve,
                        const ParametricCurve& whole, double from, double to);

/// The same on an alignment, where that is the range from 0 to 1.
bool sweeps_whole_alignment(Reader& reader, const Instance& solid);

/// `position` comes turned by the `axes` of an IfcAxis2PlacementLinear, as the standard has it. `stated` is
/// its CartesianPosition, if it has one. `frame_of` gives the frame of any position on its curve.
void turn_as_exporters_mean(Reader& reader, const Instance& placement, Axes axes,
                            const std::optional<Instance>& stated,
                            const std::function<Transform(const LinearPosition&)>& frame_of,
                            LinearPosition& position);

/// Metres that the file's distances have at the start of a curve. Only in IFC4X1 can that be other than 0.
double start_distance(Reader& reader, const Instance& curve);

}  // namespace netbody::ifc
