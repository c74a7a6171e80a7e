#include "io/ifc/run/selection.h"

#include <algorithm>
#include <cmath>

namespace netbody::ifc {
namespace {

Result<std::vector<Class>> classes_named(const std::vector<std::string>& names) {
  std::vector<Class> classes;
  for (const std::string& name : names) {
    classes.push_back(schema::class_named(name));
    if (classes.back() == Class::Unknown) return Failure{"no IFC schema has a class named " + name};
  }
  return classes;
}

/// Only a class of features selects features: IfcElement, for one, does not take them along.
bool asks_for(const std::vector<Class>& include, const Instance& product) {
  return std::ranges::any_of(include, [&](Class type) {
    return product.is_a(type) && (!product.is_a(Class::IfcFeatureElement) ||
                                  product.file().schema().is_a(type, Class::IfcFeatureElement));
  });
}

}  // namespace

Result<std::vector<Instance>> select(const step::File& file, const Selection& selection) {
  Result<std::vector<Class>> include = classes_named(selection.include);
  if (!include) return Failure{include.error()};
  const Result<std::vector<Class>> exclude = classes_named(selection.exclude);
  if (!exclude) return Failure{exclude.error()};
  if (include->empty()) *include = {Class::IfcElement, Class::IfcProxy};
  std::vector<Instance> products = file.instances_of(Class::IfcProduct);
  std::erase_if(products, [&](const Instance& product) {
    return !asks_for(*include, product) ||
           std::ranges::any_of(*exclude, [&](Class type) { return product.is_a(type); });
  });
  return products;
}

std::optional<Failure> fault_of(const ModelOptions& options) {
  if (options.takeoff && !(options.takeoff->min_opening_area.value_or(0) >= 0))
    return Failure{"the area of an opening cannot be negative"};
  if (options.junctions) {
    for (const auto* names :
         {&options.junctions->priority, &options.selection.include, &options.selection.exclude}) {
      if (const Result<std::vector<Class>> classes = classes_named(*names); !classes)
        return Failure{classes.error()};
    }
  }
  if (!options.tolerance || (*options.tolerance > 0 && std::isfinite(*options.tolerance)))
    return std::nullopt;
  return Failure{"the tolerance must be a positive number of metres"};
}

}  // namespace netbody::ifc
