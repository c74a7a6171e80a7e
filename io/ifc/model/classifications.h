// The classes that systems such as Uniclass give to a model's objects.
#pragma once

#include <string>
#include <vector>

#include "io/ifc/model/relations.h"

namespace netbody::ifc {

/// Each is empty if the file does not give it, or is damaged there.
struct Classification {
  std::string system;
  std::string code;
  std::string title;

  bool operator==(const Classification&) const = default;
};

class Classifications {
 public:
  explicit Classifications(const step::File& file);

  /// Those of an object, then those of its type in the systems in which it has none itself.
  std::vector<Classification> of(Id object, Id type) const;

 private:
  const step::File* file_;
  Relation references_;
};

}  // namespace netbody::ifc
