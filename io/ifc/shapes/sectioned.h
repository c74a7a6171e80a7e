// Solids and surfaces through cross-sections along a curve.
#pragma once

#include <netbody/shape.h>

#include "io/ifc/shapes/reader.h"

namespace netbody::ifc {

/// An IfcSectionedSolidHorizontal.
Shape read_sectioned_solid(Reader& reader, const Instance& solid);

Shape read_sectioned_spine(Reader& reader, const Instance& solid);

Shape read_sectioned_surface(Reader& reader, const Instance& surface);

}  // namespace netbody::ifc
