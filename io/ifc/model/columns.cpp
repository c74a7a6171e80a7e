#include "io/ifc/model/columns.h"

#include <string>
#include <utility>

namespace netbody::ifc {
namespace {

PropertyValue unless_empty(std::string text) {
  return text.empty() ? PropertyValue() : PropertyValue(std::move(text));
}

}  // namespace

PropertyValue column_of(const Document& document, const Instance& product, std::string_view name) {
  if (name == "ObjectType") return unless_empty(product.label(Attr::ObjectType));
  const Id type = document.relations().types.first(product.id());
  const std::size_t dot = name.find('.');
  const bool has_dot = dot != std::string_view::npos;
  // Properties come first, since exporters also write sets that are named Classification.
  if (has_dot) {
    for (Property& property : document.properties().of(product.id(), type, name)) {
      if (property.value != PropertyValue()) return std::move(property.value);
    }
  }
  const bool wants_title = name.substr(0, dot) == "ClassificationName";
  if (!wants_title && name.substr(0, dot) != "Classification") return {};
  std::string text;
  for (const auto& [system, code, title] : document.classifications().of(product.id(), type)) {
    const std::string& part = wants_title || code.empty() ? title : code;
    if (!part.empty() && (!has_dot || system == name.substr(dot + 1)))
      text.append(text.empty() ? "" : "; ").append(part);
  }
  return unless_empty(std::move(text));
}

}  // namespace netbody::ifc
