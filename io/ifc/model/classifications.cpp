#include "io/ifc/model/classifications.h"

#include <algorithm>

namespace netbody::ifc {
namespace {

void read_classified(const Instance& association, std::vector<Association>& links) {
  const Id reference = association[Attr::RelatingClassification].id();
  for (const Value object : association[Attr::RelatedObjects].list())
    links.push_back({object.id(), reference});
}

/// Since IFC4 a reference may name its parent in the system instead of the system.
std::string system_of_reference(Instance reference) {
  constexpr int kDeepest = 32;
  for (int i = 0; i < kDeepest && reference[Attr::ReferencedSource]; ++i)
    reference = reference[Attr::ReferencedSource].instance();
  return reference.is_a(Class::IfcClassification) ? reference.label(Attr::Name) : std::string();
}

Classification read_classification(const Instance& reference) {
  Classification found;
  try {
    if (reference.is_a(Class::IfcClassificationReference)) {
      // IFC4 renamed the attribute, so one of the two is empty.
      found.code = reference.label(Attr::Identification) + reference.label(Attr::ItemReference);
      found.title = reference.label(Attr::Name);
      found.system = system_of_reference(reference);
    } else if (reference.is_a(Class::IfcClassificationNotation)) {
      for (const Value facet : reference[Attr::NotationFacets].list())
        found.code.append(found.code.empty() ? "" : " ").append(facet.instance().label(Attr::NotationValue));
    }
  } catch (const step::Error&) {
    return found;
  }
  return found;
}

}  // namespace

Classifications::Classifications(const step::File& file) : file_(&file) {
  std::vector<Association> links;
  gather(file, Class::IfcRelAssociatesClassification, links, read_classified);
  references_ = Relation(std::move(links));
}

std::vector<Classification> Classifications::of(Id object, Id type) const {
  constexpr std::size_t kMost = 256;  // Far beyond any use. It bounds the searches below.
  std::vector<Classification> all;
  for (const Id owner : {object, type}) {
    const std::ptrdiff_t overriding = std::ssize(all);
    for (const Association& link : references_[owner]) {
      const std::optional<Instance> reference = file_->find(link.to);
      if (!reference || all.size() == kMost) continue;
      Classification one = read_classification(*reference);
      if ((one.code.empty() && one.title.empty()) || std::ranges::count(all, one) > 0) continue;
      if (std::ranges::count(all.begin(), all.begin() + overriding, one.system, &Classification::system) == 0)
        all.push_back(std::move(one));
    }
  }
  return all;
}

}  // namespace netbody::ifc
