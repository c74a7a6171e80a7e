// What the name of an added column stands for.
#pragma once

#include <netbody/properties.h>

#include <string_view>

#include "io/ifc/model/document.h"

namespace netbody::ifc {

/// See ModelOptions::columns. Never throws step::Error.
PropertyValue column_of(const Document& document, const Instance& product, std::string_view name);

}  // namespace netbody::ifc
