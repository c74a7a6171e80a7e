#include <netbody/model.h>

#include "io/ifc/run/resolve_all.h"
#include "io/ifc/run/run_pool.h"
#include "io/ifc/run/selection.h"
#include "io/ifc/run/tree.h"
#include "io/platform/threads.h"

namespace netbody {
namespace {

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

Failure no_instance(Id id) { return {"the model has no instance #" + std::to_string(id)}; }

Failure no_element(std::string_view global_id) {
  return {"the model has no element with the GlobalId " + std::string(global_id)};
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
  if (std::optional<Failure> failure = ifc::fault_of(options)) return std::move(*failure);
  const std::optional<Instance> product = document_->file().find(id);
  if (!product) return no_instance(id);
  if (product->is_a(ifc::Class::IfcProduct)) {
    if (std::optional<Record> record = runs_->resolve(*product, options)) return std::move(*record);
  }
  return Failure{ifc::name_in_notes(*product) + " is not an element with a body"};
}

Result<Record> Model::resolve(std::string_view global_id, const ModelOptions& options) const {
  const std::optional<Id> id = document_->product_named(global_id);
  if (!id) return no_element(global_id);
  return resolve(*id, options);
}

Result<HostedFeature> Model::feature(Id id, const ModelOptions& options) const {
  Result<Record> record = resolve(id, options);
  if (!record) return Failure{record.error()};
  const Id host = document_->host_of(id);
  if (host == 0)
    return Failure{ifc::name_in_notes(document_->file().get(id)) + " is no feature of an element"};
  try {
    const ifc::Placements placements(*document_, options.geometry);
    const Placement frame = placements.of(document_->file().get(host));
    record->body.placement = placements.of(document_->file().get(id)).relative_to(frame);
    return HostedFeature{*std::move(record), host, frame.world()};
  } catch (const step::Error& error) {
    return Failure{error.what()};
  }
}

std::vector<TreeNode> Model::tree(std::span<const Id> elements) const {
  return ifc::tree_above(*document_, elements);
}

Result<std::size_t> Model::resolve_all(const RecordSink& sink, const ModelOptions& options) const {
  const Result<ifc::EndedRun> run = ifc::resolve_all(*document_, sink, options);
  if (!run) return Failure{run.error()};
  return run->delivered;
}

Result<std::vector<Listing>> Model::list(const Selection& selection) const {
  const Result<std::vector<Instance>> products = ifc::select(document_->file(), selection);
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

Result<std::vector<Property>> Model::properties(Id id) const {
  if (!document_->file().find(id)) return no_instance(id);
  return document_->properties().of(id, document_->relations().types.first(id));
}

Result<std::vector<Property>> Model::properties(std::string_view global_id) const {
  const std::optional<Id> id = document_->product_named(global_id);
  if (!id) return no_element(global_id);
  return properties(*id);
}

bool Model::is_a(std::string_view ifc_class, std::string_view base) const {
  const ifc::Class own = schema::class_named(ifc_class), other = schema::class_named(base);
  return own != ifc::Class::Unknown && other != ifc::Class::Unknown &&
         document_->file().schema().is_a(own, other);
}

std::optional<Colour> Model::colour(Id style) const { return ifc::colour_of(document_->file(), style); }

std::string Model::style_name(Id style) const {
  const std::optional<Instance> instance = document_->file().find(style);
  return instance ? instance->label(ifc::Attr::Name) : std::string();
}

}  // namespace netbody
