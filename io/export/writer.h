// The output formats. Each takes the records as they come and holds as little as its format allows.
#pragma once

#include <netbody/audit.h>
#include <netbody/model.h>

#include <array>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/export/output.h"
#include "io/plain/describe.h"
#include "io/plain/options.h"

namespace netbody::output {

using plain::kQuantityNames;

/// What the writers need to know of the run as a whole.
struct Settings {
  ModelOptions options;
  bool several_models = false;
  bool check = false;
  ExportersSets exporters_sets = ExportersSets::Keep;
  std::size_t table_rows = 25;  ///< In each of the table's lists; 0 for all.
  std::vector<std::string> group_by;
  plain::Drawing drawing;
  bool has_report = false;

  /// A report shows what each void takes. That must add no column to the other outputs.
  ModelOptions options_to_resolve() const {
    ModelOptions all = options;
    all.geometry.per_feature |= has_report;
    return all;
  }

  /// From the model's world to that in which its bodies are shown.
  Transform view_of(const Model& model) const {
    const std::optional<MapConversion>& map = model.info().map_conversion;
    return drawing.on_map && map ? map->matrix : Transform::Identity();
  }
};

/// For each model: `begin_model`, its records and `end_model`, or else `skip_model`. Then `finish`.
class Writer {
 public:
  virtual ~Writer() = default;
  /// `model` lives until `end_model` returns.
  virtual void begin_model(const std::string& /*file*/, const Model& /*model*/) {}
  virtual void add(const Record& record) = 0;
  virtual void end_model(std::span<const Finding> /*findings*/) {}
  virtual void skip_model(const std::string& /*file*/, const std::string& /*error*/) {}
  virtual void finish() {}
};

/// `out` and `settings` must outlive the writer.
using WriterFactory = std::unique_ptr<Writer> (*)(Output& out, const Settings& settings);

/// For people: totals by class, the voided elements and what needs attention.
std::unique_ptr<Writer> table_writer(Output& out, const Settings& settings);
/// For programs: every name exactly as it is.
std::unique_ptr<Writer> csv_writer(Output& out, const Settings& settings);
/// CSV with a byte-order mark, type and material, in which no name is taken for a formula.
std::unique_ptr<Writer> spreadsheet_writer(Output& out, const Settings& settings);
std::unique_ptr<Writer> json_writer(Output& out, const Settings& settings);
std::unique_ptr<Writer> glb_writer(Output& out, const Settings& settings);
std::unique_ptr<Writer> obj_writer(Output& out, const Settings& settings);
/// A plan of each storey. Needs ModelOptions::layers.
std::unique_ptr<Writer> plan_writer(Output& out, const Settings& settings);
/// Takes exactly one model.
std::unique_ptr<Writer> ifc_writer(Output& out, const Settings& settings);
/// Needs ModelOptions::takeoff.
std::unique_ptr<Writer> workbook_writer(Output& out, const Settings& settings);
/// Needs Options::keep_operands. Throws if the build had no three.js.
std::unique_ptr<Writer> report_writer(Output& out, const Settings& settings);

struct Format {
  std::string_view name;
  WriterFactory writer;
  bool details;  ///< Whether it shows types, materials or colours.

  bool shows_bodies() const {
    return writer == glb_writer || writer == obj_writer || writer == report_writer || writer == plan_writer;
  }

  /// Adds what the writer needs.
  void prepare(Settings& settings) const {
    ModelOptions& options = settings.options;
    settings.has_report |= writer == report_writer;
    options.details |= details;
    options.geometry.keep_operands |= writer == report_writer;
    options.geometry.for_drawing |= writer == glb_writer || writer == report_writer;
    options.layers |= writer == plan_writer;
    if (writer == workbook_writer && !options.takeoff) options.takeoff.emplace();
  }
};

/// By the ending of a file's name.
inline constexpr auto kFileFormats = std::to_array<Format>({
    {".csv", spreadsheet_writer, true},
    {".xlsx", workbook_writer, true},
    {".json", json_writer, true},
    {".glb", glb_writer, true},
    {".obj", obj_writer, false},
    {".html", report_writer, true},
    {".svg", plan_writer, true},
    {".ifc", ifc_writer, false},
});

}  // namespace netbody::output
