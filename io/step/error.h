#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace netbody::step {

/// A file that cannot be read, or an instance that cannot be used. The message is one line for a person:
/// "#12 IfcExtrudedAreaSolid (line 19): Depth is missing a number". It does not name the file.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A sentence on each fault of a file as a whole that does not keep it from being read.
using Damage = std::vector<std::string>;

}  // namespace netbody::step
