// What a model says of its objects in property sets and stored quantities. docs/grouping.md has the rules.
#pragma once

#include <netbody/resolve.h>

#include <cstdint>
#include <string>
#include <variant>

namespace netbody {

/// The first stands for no value, or one that cannot be read. Lengths, areas, volumes and masses are metres,
/// square metres, cubic metres and kilograms; other numbers are as the file has them. Several values and a
/// range are one text.
using PropertyValue = std::variant<std::monostate, bool, std::int64_t, double, std::string>;

struct Property {
  std::string set;
  std::string name;  ///< A member of a complex property is COMPLEX.MEMBER.
  PropertyValue value;
};

/// As the CSV spells it: empty, `true` or `false`, a number of up to twelve digits, or the text.
NETBODY_API std::string text_of(const PropertyValue& value);

}  // namespace netbody
