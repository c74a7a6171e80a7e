// The solids of one instance of the WebAssembly module, and the calls that package/solid.js makes on them.
#pragma once

#include <netbody/solid.h>

#include "io/js/arguments.h"
#include "io/plain/value.h"

namespace netbody::js {

class Solids {
 public:
  /// Does what the argument `action` names. A solid is given and taken by its number.
  plain::Value call(const Arguments& arguments, std::function<bool()> cancelled);

 private:
  plain::Value keep(Result<Solid> result);

  std::map<std::uint32_t, Solid> kept_;
  std::uint32_t count_ = 0;
};

}  // namespace netbody::js
