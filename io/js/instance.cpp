#include "io/js/instance.h"

#include "io/export/json_text.h"
#include "io/export/writer.h"
#include "io/plain/describe.h"
#include "io/plain/digest.h"
#include "io/plain/meshes.h"
#include "io/plain/options.h"

namespace netbody::js {
namespace {

using plain::Value;
using plain::value_or_throw;

template <class Field>
Field argument(const Arguments& arguments, std::string_view name) {
  Field field{};
  arguments.set(field, name);
  return field;
}

}  // namespace

Value Instance::call(Arguments& arguments) {
  using Call = std::pair<std::string_view, Value (Instance::*)(Arguments&)>;
  constexpr auto kCalls = std::to_array<Call>({{"next", &Instance::next},
                                               {"options", &Instance::option_table},
                                               {"open", &Instance::open},
                                               {"list", &Instance::list},
                                               {"records", &Instance::records},
                                               {"resolve", &Instance::resolve},
                                               {"begin", &Instance::begin},
                                               {"end", &Instance::end},
                                               {"check", &Instance::check},
                                               {"write", &Instance::write},
                                               {"cut", &Instance::cut},
                                               {"solid", &Instance::solid}});
  const auto* found = std::ranges::find(kCalls, argument<std::string>(arguments, "call"), &Call::first);
  if (found == kCalls.end()) throw std::logic_error("the module has no such call");
  return (this->*found->second)(arguments);
}

Instance::Cursor Instance::cursor_for(const Arguments& arguments) {
  return {.options = plain::choices_of(arguments).model, .edges = argument<bool>(arguments, "edges")};
}

void Instance::for_each_record(const ModelOptions& options,
                               const std::function<void(const Record&)>& take) const {
  bool cancelled = false;
  const auto sink = [&](Record&& record, const Progress& progress) {
    take(record);
    cancelled = !host_.progress(progress);
    return !cancelled;
  };
  value_or_throw(model_.value().resolve_all(sink, options));
  if (cancelled) throw std::runtime_error("it was cancelled");
}

/// A mesh is described the first time that the cursor meets it, and afterwards named by its number.
plain::Object Instance::element(const Record& record, Cursor& cursor) const {
  const auto part_of = [&](const Part& part) {
    const std::uint64_t digest = plain::digest(*part.mesh);
    Value mesh;
    if (const auto known = cursor.meshes.find(digest); known != cursor.meshes.end()) {
      mesh = known->second.number;
    } else {
      plain::GpuMesh arrays = plain::gpu_mesh(*part.mesh, cursor.edges);
      cursor.meshes.emplace(digest, Given{cursor.meshes.size(), arrays.centre});
      mesh = plain::describe(std::move(arrays));
    }
    plain::Object object =
        plain::describe_part(part, cursor.meshes.at(digest).centre, record, model_ ? &*model_ : nullptr);
    if (cursor.options.geometry.face_features) {
      const std::vector<Id> ids = face_features({&part, 1});
      object.add("face_features", plain::array_of<double>(std::vector<double>(ids.begin(), ids.end())));
    }
    return std::move(object).add("mesh", std::move(mesh));
  };
  plain::Object object =
      plain::describe(record, cursor.options).add("parts", plain::list_of(record.body.net, part_of));
  if (cursor.options.geometry.keep_operands) object.add("gross", plain::list_of(record.body.gross, part_of));
  return object;
}

Value Instance::option_table(Arguments& /*arguments*/) { return plain::describe_options(); }

Value Instance::open(Arguments& arguments) {
  const OpenOptions options = plain::choices_of(arguments).open;
  model_ = value_or_throw(Model::from_memory(arguments.take_last(), options));
  return plain::describe(model_->info());
}

Value Instance::list(Arguments& arguments) {
  const auto listings = value_or_throw(model_.value().list(plain::choices_of(arguments).model.selection));
  return plain::list_of(listings, [](const Listing& listing) { return plain::describe(listing); });
}

/// One row at a time, as lines of JSON, so that a large model's are never all here.
Value Instance::records(Arguments& arguments) {
  const ModelOptions options = plain::choices_of(arguments).model;
  for_each_record(
      options, [&](const Record& record) { host_.emit(output::json_text(plain::row_of(record, options))); });
  return {};
}

Value Instance::resolve(Arguments& arguments) {
  Cursor cursor = cursor_for(arguments);
  std::string global_id;
  return element(value_or_throw(arguments.set(global_id, "global_id")
                                    ? model_.value().resolve(global_id, cursor.options)
                                    : model_.value().resolve(argument<Id>(arguments, "id"), cursor.options)),
                 cursor);
}

Value Instance::begin(Arguments& arguments) {
  Cursor cursor = cursor_for(arguments);
  for (const Listing& listing : value_or_throw(model_.value().list(cursor.options.selection)))
    cursor.ids.push_back(listing.id);
  return (cursors_[argument<std::uint32_t>(arguments, "cursor")] = std::move(cursor)).ids.size();
}

Value Instance::next(Arguments& arguments) {
  Cursor& cursor = cursors_.at(argument<std::uint32_t>(arguments, "cursor"));
  return element(value_or_throw(model_.value().resolve(cursor.ids.at(cursor.next++), cursor.options)),
                 cursor);
}

Value Instance::end(Arguments& arguments) {
  cursors_.erase(argument<std::uint32_t>(arguments, "cursor"));
  return {};
}

Value Instance::check(Arguments& arguments) {
  const plain::Choices choices = plain::choices_of(arguments);
  plain::require_standard_quantities(choices.model.geometry);
  Checker checker(model_.value(), choices.threshold);
  for_each_record(choices.model, [&](const Record& record) { checker.add(record); });
  return plain::list_of(checker.findings(), [](const Finding& finding) { return plain::describe(finding); });
}

Value Instance::write(Arguments& arguments) {
  const auto ending = argument<std::string>(arguments, "format");
  const auto* format = std::ranges::find(output::kFileFormats, ending, &output::Format::name);
  if (format == output::kFileFormats.end()) throw std::logic_error("the module has no such format");
  const plain::Choices choices = plain::choices_of(arguments);
  output::Settings settings{.options = choices.model,
                            .check = argument<bool>(arguments, "check"),
                            .exporters_sets = choices.exporters_sets};
  format->prepare(settings.options);
  if (settings.check || format->writer == output::ifc_writer)
    plain::require_standard_quantities(settings.options.geometry);
  std::optional<Checker> checker;
  if (settings.check) checker.emplace(model_.value(), choices.threshold);

  output::Output out("the " + ending + " file");
  const std::unique_ptr<output::Writer> writer = format->writer(out, settings);
  writer->begin_model(argument<std::string>(arguments, "name"), model_.value());
  for_each_record(settings.options, [&](const Record& record) {
    if (checker) checker->add(record);
    writer->add(record);
  });
  writer->end_model(checker ? checker->findings() : std::vector<Finding>());
  writer->finish();
  out.read_back(host_.emit);
  return {};
}

Value Instance::cut(Arguments& arguments) {
  const auto kinds = arguments.all("kind"), placements = arguments.all("matrix");
  std::vector<std::vector<double>> vertices;
  std::vector<std::vector<std::uint32_t>> indices;
  std::ranges::transform(arguments.all("positions"), std::back_inserter(vertices),
                         Arguments::numbers<double>);
  std::ranges::transform(arguments.all("indices"), std::back_inserter(indices),
                         Arguments::numbers<std::uint32_t>);
  std::vector<plain::Operand> operands(kinds.size());
  for (std::size_t i = 0; i < operands.size(); ++i) {
    operands[i] = {vertices.at(i), indices.at(i), Arguments::matrix(placements.at(i)),
                   kinds[i] == "projection" ? FeatureKind::Projection : FeatureKind::Void};
  }
  Cursor cursor = cursor_for(arguments);
  return element(plain::cut(operands, cursor.options), cursor);
}

Value Instance::solid(Arguments& arguments) {
  return solids_.call(arguments, [this] { return !host_.progress({}); });
}

}  // namespace netbody::js
