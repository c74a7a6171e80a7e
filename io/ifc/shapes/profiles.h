// IfcProfileDef and its subtypes as neutral profiles.
#pragma once

#include "io/ifc/shapes/reader.h"

namespace netbody::ifc {

/// Leaves out, with a note, the parts whose stated size is 0. So it may be empty.
Profile read_profile(Reader& reader, const Instance& profile);

/// The same, but a profile of no size is an error.
Profile read_profile_with_area(Reader& reader, const Instance& profile);

/// The curve that a swept surface sweeps: that of an open profile, or the outline of a closed one.
Curve read_profile_curve(Reader& reader, const Instance& profile);

/// An IfcParameterizedProfileDef about the centre of its bounding box, before its Position.
Region read_section(Reader& reader, const Instance& profile);

Profile transformed(Profile profile, const Transform& map);

}  // namespace netbody::ifc
