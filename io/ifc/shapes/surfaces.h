// IfcSurface and its subtypes as neutral surfaces.
#pragma once

#include "io/ifc/shapes/reader.h"

#include <netbody/shape.h>

namespace netbody::ifc {

struct OrientedSurface {
  Surface surface;
  bool reversed = false;  ///< Whether the IFC surface's normal is opposite to the neutral one's.
};

/// A trimmed or curve-bounded surface gives all of its basis surface.
OrientedSurface read_oriented_surface(Reader& reader, const Instance& surface);

/// An IfcCurveBoundedPlane, IfcSurfaceOfLinearExtrusion or IfcSurfaceOfRevolution that is an item by itself.
Shape read_sheet(Reader& reader, const Instance& surface);

}  // namespace netbody::ifc
