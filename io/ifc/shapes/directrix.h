// The range of a sweep along its curve.
#pragma once

#include "io/ifc/shapes/reader.h"

namespace netbody::ifc {

/// The Directrix of a swept solid, from its StartParam to its EndParam. Never empty. A range by which
/// exporters mean the whole curve gives the whole curve, with a note if the standard would give less.
Curve read_directrix(Reader& reader, const Instance& solid);

/// The same range as two distances, for a Directrix that is an alignment. They may descend.
std::array<double, 2> read_range(Reader& reader, const Instance& solid, const Alignment& directrix);

}  // namespace netbody::ifc
