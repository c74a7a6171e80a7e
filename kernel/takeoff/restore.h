// Puts openings back into a body that comes with them cut.
#pragma once

#include "kernel/takeoff/context.h"

namespace netbody::takeoff {

struct Restored {
  bool known = true;           ///< False if the uncut body has more than one possible shape.
  std::vector<Part> fillings;  ///< What the body lacks, in the element's frame.
  std::vector<std::vector<Part>>
      filled;  ///< For each feature, what it fills. Empty if there are no fillings.
};

/// `body` is the element resolved with its voids weighed and its operands kept, and has a solid gross body.
Restored restore(const Element& element, const NetBody& body, const Vec3& up, Context& context);

}  // namespace netbody::takeoff
