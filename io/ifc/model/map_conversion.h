#pragma once

#include <netbody/model.h>

#include "io/ifc/model/units.h"

namespace netbody::ifc {

/// The conversion of the model's context, or else the file's first. Without any, that of IFC2X3's
/// ePSet_MapConversion, or else the context's WorldCoordinateSystem if that is moved or turned. One that
/// cannot be read adds to `notes`.
std::optional<MapConversion> read_map_conversion(const step::File& file, const Units& units,
                                                 std::vector<Note>& notes);

}  // namespace netbody::ifc
