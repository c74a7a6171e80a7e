// The value of one property or stored quantity.
#pragma once

#include <netbody/properties.h>

#include "io/ifc/model/units.h"

namespace netbody::ifc {

/// No value if it is damaged, or is a table or a reference.
PropertyValue read_property_value(const Instance& property, const Units& units);

}  // namespace netbody::ifc
