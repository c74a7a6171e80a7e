#pragma once

#include <netbody/model.h>

namespace netbody::plain {

/// The colour that suits an element's class, for a part to which the file gives none.
Colour colour_of_class(std::string_view ifc_class);

}  // namespace netbody::plain
