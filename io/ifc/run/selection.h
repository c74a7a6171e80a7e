// Which products a call is about, and whether its options can be used.
#pragma once

#include <netbody/model.h>

#include "io/ifc/model/document.h"

namespace netbody::ifc {

/// Those of the selected classes, in order of id. Only a Run can tell which of them have a body or a feature.
Result<std::vector<Instance>> select(const step::File& file, const Selection& selection);

std::optional<Failure> fault_of(const ModelOptions& options);

}  // namespace netbody::ifc
