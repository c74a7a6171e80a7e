#pragma once

#include "io/ifc/shapes/reader.h"

namespace netbody::ifc {

Form form_of(const Instance& product, const Document& document);

/// What a takeoff must know of a product besides the `element` that describes it. What cannot be read is left
/// out, and a material that cannot adds a note to the element.
Subject subject_of(const Instance& product, const Document& document, const Options& options,
                   const Densities& densities, Element& element);

}  // namespace netbody::ifc
