#include <netbody/model.h>

#include <algorithm>
#include <cmath>

#include "io/ifc/run/run_pool.h"
#include "io/platform/threads.h"

namespace netbody {
namespace {

using ifc::Class;
using ifc::Instance;

template <class OpenFile>
Result<std::shared_ptr<const ifc::Document>> open_document(const OpenOptions& options, OpenFile open_file) {
  try {
    return std::make_shared<const ifc::Document>(open_file(step::ReadOptions{
        platform::usable_threads(options.threads), options.max_unpacked_bytes, options.max_list_depth}));
  } catch (const step::Error& error) {
    return Failure{error.what()};
  } catch (const std::bad_alloc&) {
    return Failure{"out of memory"};
  }
}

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

std::optional<Failure> check(const ModelOptions& options) {
  if (options.takeoff && !(options.takeoff->min_opening_area.value_or(0) >= 0))
    return Failure{"the area of an opening cannot be negative"};
  if (!options.tolerance || (*options.tolerance > 0 && std::isfinite(*options.tolerance)))
    return std::nullopt;
  return Failure{"the tolerance must be a positive number of metres"};
}

}  // namespace

std::string_view version() { return NETBODY_VERSION; }

Model::Model(std::shared_ptr<const ifc::Document> document)
    : document_(std::move(document)), runs_(std::make_shared<ifc::RunPool>(document_)) {}

Result<Model> Model::open(const std::filesystem::path& path, const OpenOptions& options) {
  auto document =
      open_document(options, [&](const step::ReadOptions& read) { return step::File::open(path, read); });
  if (!document) return Failure{document.error()};
  return Model(*std::move(document));
}

Result<Model> Model::from_memory(std::string bytes, const OpenOptions& options) {
  auto document = open_document(options, [&](const step::ReadOptions& read) {
    return step::File::from_memory(std::move(bytes), read);
  });
  if (!document) return Failure{document.error()};
  return Model(*std::move(document));
}

const ModelInfo& Model::info() const { return document_->info(); }

Result<Record> Model::resolve(Id id, const ModelOptions& options) const {
  if (std::optional<Failure> failure = check(options)) return std::move(*failure);
  const std::optional<Instance> product = document_->file().find(id);
  if (!product) return Failure{"the model has no instance #" + std::to_string(id)};
  const Result<std::vector<Class>> include = classes_named(options.selection.include);
  if (asks_for({Class::IfcProduct}, *product) ||
      (include && product->is_a(Class::IfcProduct) && asks_for(*include, *product))) {
    if (std::optional<Record> record = runs_->resolve(*product, options)) return std::move(*record);
  }
  return Failure{ifc::name_in_notes(*product) + " is not an element with a body"};
}

Result<Record> Model::resolve(std::string_view global_id, const ModelOptions& options) const {
  const std::optional<Id> id = document_->product_named(global_id);
  if (!id) return Failure{"the model has no element with the GlobalId " + std::string(global_id)};
  return resolve(*id, options);
}

Result<std::size_t> Model::resolve_all(const RecordSink& sink, const ModelOptions& options) const {
  if (std::optional<Failure> failure = check(options)) return std::move(*failure);
  const Result<std::vector<Instance>> products = select(document_->file(), options.selection);
  if (!products) return Failure{products.error()};
  return ifc::Run(*document_, options).stream(*products, sink);
}

Result<std::vector<Listing>> Model::list(const Selection& selection) const {
  const Result<std::vector<Instance>> products = select(document_->file(), selection);
  if (!products) return Failure{products.error()};
  const ModelOptions options;
  ifc::Run run(*document_, options);
  std::vector<Listing> listings;
  for (const Instance& product : *products) {
    if (std::optional<Listing> listing = run.list(product, selection.only_voided))
      listings.push_back(std::move(*listing));
  }
  return listings;
}

std::optional<Colour> Model::colour(Id style) const { return ifc::colour_of(document_->file(), style); }

}  // namespace netbody
