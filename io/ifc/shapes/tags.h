// The names by which the points of neighbouring cross-sections are joined.
#pragma once

#include <netbody/shape.h>

#include "io/ifc/shapes/reader.h"

namespace netbody::ifc {

using Tags = std::vector<std::string>;

/// The tags of the points of an open section, in the order in which its curve passes them. Empty if it has
/// none, or is no polyline.
Tags tags_along(Reader& reader, const Instance& profile);

/// Makes the loops of a solid's sections start at the same tags, and run the same way.
class TagMatcher {
 public:
  explicit TagMatcher(Reader& reader) : reader_(reader) {}

  /// `regions` must be those of `profile`. Throws step::Error if its tags are not those of the earlier ones.
  void match(const Instance& profile, Profile& regions);

 private:
  Reader& reader_;
  std::vector<Tags> loops_;  ///< The corners of each, as the first section that has tags there passes them.
};

}  // namespace netbody::ifc
