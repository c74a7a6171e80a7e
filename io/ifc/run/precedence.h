// Which of two elements keeps what they share: the ranks of their classes, and IfcRelInterferesElements.
#pragma once

#include "io/ifc/model/document.h"

namespace netbody::ifc {

class Precedence {
 public:
  /// `priority` must name classes: see JunctionOptions.
  Precedence(const Document& document, const std::vector<std::string>& priority);

  /// With no body yet.
  Occupant occupant_for(const Instance& product) const;

  /// For JunctionSettings::gives_way. Empty if the model states no order. It must not outlive this.
  std::function<bool(Id, Id)> stated_order() const;

 private:
  /// The element, and then each whole above it.
  std::vector<Id> with_wholes(Id element) const;

  const Document& document_;
  std::vector<Class> classes_;
  Relation yielding_;  ///< From an element to those that it gives way to.
};

}  // namespace netbody::ifc
