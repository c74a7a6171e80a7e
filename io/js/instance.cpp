#include "io/js/instance.h"

#include "io/export/writer.h"
#include "io/ifc/run/selection.h"
#include "io/plain/describe.h"
#include "io/plain/meshes.h"
#include "io/plain/options.h"
#include "io/plain/totals.h"

namespace netbody::js {
namespace {

using plain::Value;
using plain::value_or_throw;

/// Bounds the text of a large model that is here at a time.
constexpr std::size_t kRowsPerBatch = 256;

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
                                               {"totals", &Instance::totals},
                                               {"properties", &Instance::properties},
                                               {"resolve", &Instance::resolve},
                                               {"feature", &Instance::feature},
                                               {"tree", &Instance::tree},
                                               {"section", &Instance::section},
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

Instance::Cursor::Cursor(const Model& model, ModelOptions chosen, bool with_edges)
    : options(std::move(chosen)),
      products(value_or_throw(ifc::select(model.document().file(), options.selection))),
      run(model.document(), options),
      ahead(run, products, options.selection.only_voided),
      elements(&model, options, with_edges) {}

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

Value Instance::batch_of(const Record& record, const ModelOptions& options,
                         const Arguments& arguments) const {
  Elements elements(model_ ? &*model_ : nullptr, options, argument<bool>(arguments, "edges"));
  elements.add(record);
  return elements.take();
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

Value Instance::records(Arguments& arguments) {
  const ModelOptions options = plain::choices_of(arguments).model;
  Values rows;
  for_each_record(options, [&](const Record& record) {
    rows.add_row(record, options);
    if (rows.count() == kRowsPerBatch) host_.emit(rows.take());
  });
  host_.emit(rows.take());
  return {};
}

Value Instance::totals(Arguments& arguments) {
  const plain::Choices choices = plain::choices_of(arguments);
  const auto file = argument<std::string>(arguments, "name");
  plain::Totals totals(choices.group_by, choices.model);
  for_each_record(choices.model, [&](const Record& record) { totals.add(record, file); });
  return totals.describe();
}

Value Instance::properties(Arguments& arguments) {
  std::string global_id;
  return plain::describe(value_or_throw(arguments.set(global_id, "global_id")
                                            ? model_.value().properties(global_id)
                                            : model_.value().properties(argument<Id>(arguments, "id"))));
}

Value Instance::resolve(Arguments& arguments) {
  const ModelOptions options = plain::for_drawing(plain::choices_of(arguments).model);
  std::string global_id;
  return batch_of(value_or_throw(arguments.set(global_id, "global_id")
                                     ? model_.value().resolve(global_id, options)
                                     : model_.value().resolve(argument<Id>(arguments, "id"), options)),
                  options, arguments);
}

Value Instance::feature(Arguments& arguments) {
  const ModelOptions options = plain::for_drawing(plain::choices_of(arguments).model);
  const HostedFeature found = value_or_throw(model_.value().feature(argument<Id>(arguments, "id"), options));
  return plain::describe_host(found).add("batch", batch_of(found.record, options, arguments));
}

Value Instance::tree(Arguments& arguments) {
  return plain::list_of(plain::tree_of(model_.value(), plain::choices_of(arguments).model.selection),
                        [](const TreeNode& node) { return plain::describe(node); });
}

/// index.js says whether the options are those of the last call.
Value Instance::section(Arguments& arguments) {
  const CuttingPlane plane = plain::plane_from(Arguments::numbers<double>(arguments.all("plane").at(0)));
  if (!argument<bool>(arguments, "again") || !slicer_)
    slicer_.emplace(model_.value(), plain::choices_of(arguments).model, host_.progress);
  return slicer_->section(plane);
}

/// Gives the number of elements only if it is `counted`, since that takes a pass over them.
Value Instance::begin(Arguments& arguments) {
  const ModelOptions options = plain::for_drawing(plain::choices_of(arguments).model);
  if (const std::optional<Failure> fault = ifc::fault_of(options))
    throw std::invalid_argument(fault->message);
  cursors_.try_emplace(argument<std::uint32_t>(arguments, "cursor"), model_.value(), options,
                       argument<bool>(arguments, "edges"));
  if (!argument<bool>(arguments, "counted")) return {};
  return value_or_throw(model_.value().list(options.selection)).size();
}

/// An empty batch is the end.
Value Instance::next(Arguments& arguments) {
  Cursor& cursor = cursors_.at(argument<std::uint32_t>(arguments, "cursor"));
  while (!cursor.ahead.empty() && !cursor.elements.is_full()) {
    if (const auto record = cursor.ahead.resolve_next()) cursor.elements.add(*record);
  }
  return cursor.elements.take();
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
                            .exporters_sets = choices.exporters_sets,
                            .group_by = choices.group_by,
                            .drawing = choices.drawing};
  format->prepare(settings);
  if (settings.check || format->writer == output::ifc_writer)
    plain::require_standard_quantities(settings.options.geometry);
  std::optional<Checker> checker;
  if (settings.check) checker.emplace(model_.value(), choices.threshold);

  output::Output out("the " + ending + " file");
  const std::unique_ptr<output::Writer> writer = format->writer(out, settings);
  writer->begin_model(argument<std::string>(arguments, "name"), model_.value());
  for_each_record(settings.options_to_resolve(), [&](const Record& record) {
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
  std::vector<std::vector<double>> vertices, normals;
  std::vector<std::vector<std::uint32_t>> indices;
  std::ranges::transform(arguments.all("positions"), std::back_inserter(vertices),
                         Arguments::numbers<double>);
  std::ranges::transform(arguments.all("normals"), std::back_inserter(normals), Arguments::numbers<double>);
  std::ranges::transform(arguments.all("indices"), std::back_inserter(indices),
                         Arguments::numbers<std::uint32_t>);
  std::vector<plain::Operand> operands(kinds.size());
  for (std::size_t i = 0; i < operands.size(); ++i) {
    operands[i] = {vertices.at(i), indices.at(i), Arguments::matrix(placements.at(i)),
                   kinds[i] == "projection" ? FeatureKind::Projection : FeatureKind::Void, normals.at(i)};
  }
  for (const std::string_view frame : arguments.all("frame"))
    plain::relate_to_host(operands, Arguments::matrix(frame));
  const ModelOptions options = plain::for_drawing(plain::choices_of(arguments).model);
  return batch_of(plain::cut(operands, options), options, arguments);
}

Value Instance::solid(Arguments& arguments) {
  return solids_.call(arguments, [this] { return !host_.progress({}); });
}

}  // namespace netbody::js
