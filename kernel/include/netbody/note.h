#pragma once

#include <netbody/geometry.h>

#include <string>

namespace netbody {

/// What a note means for its element's quantities, the gravest first. The status follows from these.
enum class Impact {
  NoQuantities,       ///< An item could not be used, so no quantity is true.
  NoNetQuantities,    ///< A feature could not be applied. The gross quantities are true.
  NoVolumes,          ///< A surface is open. The areas are true.
  NoSurface,          ///< A clipping left something too thin. The volumes are true.
  NoNetSurface,       ///< A feature did. The net volume and the gross quantities are true.
  NoGrossQuantities,  ///< There is no gross body to measure. This leaves the status as it is.
  Repaired,           ///< All are true for the input as it was repaired.
  None,
};

/// One thing that a result says about itself.
struct Note {
  std::string code;  ///< A fixed name, such as "open_surface". docs/notes.md lists them.
  Id instance = 0;   ///< The item, feature or instance that `text` names first; 0 for the whole.
  std::string text;  ///< For people. Its wording may change.
  Impact impact = Impact::None;

  auto operator<=>(const Note&) const = default;
};

}  // namespace netbody
