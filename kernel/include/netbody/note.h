#pragma once

#include <netbody/geometry.h>

#include <string>
#include <string_view>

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
  /// How far to trust the quantities that are given.
  enum class Kind {
    Fault,        ///< Something could not be done. What it would have made wrong is blank.
    Repair,       ///< The input breaks the standard, and has one sensible meaning.
    Reading,      ///< The standard was overruled, for what exporters mean. See Options::strict.
    Approximate,  ///< A value may miss the promised bounds. See Options::strict.
    Remark,
  };

  static constexpr Kind usual_kind(Impact impact) {
    if (impact == Impact::Repaired) return Kind::Repair;
    return impact < Impact::NoGrossQuantities ? Kind::Fault : Kind::Remark;
  }

  std::string code;  ///< A fixed name, such as "open_surface". docs/notes.md lists them.
  Id instance = 0;   ///< The item, feature or instance that `text` names first; 0 for the whole.
  std::string text;  ///< For people. Its wording may change.
  Impact impact = Impact::None;
  Kind kind = usual_kind(impact);

  auto operator<=>(const Note&) const = default;
};

/// In lower case. It views a static, zero-terminated string.
NETBODY_API std::string_view name_of(Note::Kind kind);

}  // namespace netbody
