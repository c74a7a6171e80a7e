// The JSON results, printed element by element: a document tree would hold them all.
#include "io/export/json_text.h"
#include "io/export/takeoff.h"
#include "io/export/text.h"
#include "io/export/writer.h"

namespace netbody::output {
namespace {

/// Rises when a key goes or changes its meaning. New keys may come at any time.
constexpr int kFormatVersion = 1;

/// Nothing if there are no names.
std::string list_member(std::string_view key, const std::vector<std::string>& names) {
  return names.empty() ? "" : fmt::format(R"(, "{}": {})", key, json_text(plain::list_of(names)));
}

class JsonWriter final : public Writer {
 public:
  JsonWriter(Output& out, const Settings& settings) : out_(out), settings_(settings) {
    const Options& geometry = settings.options.geometry;
    const std::optional<TakeoffOptions>& takeoff = settings.options.takeoff;
    const std::optional<JunctionOptions>& junctions = settings.options.junctions;
    out_.print(
        R"({{
"format": "netbody",
"format_version": {},
"generator": "netbody {}",
"units": {{"length": "m", "area": "m2", "volume": "m3"{}}},
"options": {{"circle_segments": {}, "min_void": {}, "fuse_items": {}{}{}{}{}{}{}}},
"models": [)",
        kFormatVersion, version(), takeoff ? R"(, "mass": "kg")" : "", geometry.circle_segments,
        decimal(geometry.min_void), geometry.fuse_items, geometry.strict ? R"(, "strict": true)" : "",
        takeoff ? R"(, "takeoff": true, "min_opening_area": )" + json_text(takeoff->min_opening_area) : "",
        list_member("columns", settings.options.columns), list_member("group_by", settings.group_by),
        junctions ? R"(, "junctions": true)" : "",
        junctions ? list_member("priority", junctions->priority) : "");
  }

  void begin_model(const std::string& file, const Model& model) override {
    ModelInfo info = model.info();
    info.tolerance = settings_.options.tolerance.value_or(info.tolerance);
    open_model(file);
    for (const auto& [key, value] : plain::describe(info).members)
      out_.print(R"("{}": {}, )", key, json_text(value));
    out_.write(R"("elements": [)");
    model_ = &model;
    ids_.clear();
    file_ = file;
    materials_ = {};
    if (!settings_.group_by.empty()) totals_.emplace(settings_.group_by, settings_.options);
  }

  void add(const Record& record) override {
    out_.write(ids_.empty() ? "\n    " : ",\n    ");
    ids_.push_back(record.id);
    out_.write(json_text(plain::describe(record, settings_.options)));
    materials_.add(record);
    if (totals_) totals_->add(record, file_);
  }

  void end_model(std::span<const Finding> findings) override {
    out_.write("\n  ]");
    add_list("tree",
             plain::list_of(model_->tree(ids_), [](const TreeNode& node) { return plain::describe(node); }));
    if (settings_.options.takeoff)
      out_.print(R"(, "materials_without_density": {})",
                 json_text(plain::list_of(materials_.without_density)));
    if (totals_) add_list("totals", totals_->describe());
    if (settings_.check)
      add_list("findings", plain::list_of(findings, [](const Finding& one) { return plain::describe(one); }));
    out_.write("}");
  }

  void skip_model(const std::string& file, const std::string& error) override {
    open_model(file);
    out_.print(R"("error": {}, "elements": []}})", json_string(error));
  }

  void finish() override { out_.write("\n]\n}\n"); }

 private:
  /// A member of the model, with a line for each value.
  void add_list(std::string_view key, const plain::List& values) {
    out_.print(R"(, "{}": [)", key);
    for (const plain::Value& value : values) {
      out_.write(&value == values.data() ? "\n    " : ",\n    ");
      out_.write(json_text(value));
    }
    out_.write("\n  ]");
  }

  void open_model(const std::string& file) {
    out_.print("{}\n  {{\"file\": {}, ", models_++ ? "," : "", json_string(file));
  }

  Output& out_;
  const Settings& settings_;
  std::string file_;
  MaterialNames materials_;
  std::optional<Totals> totals_;
  std::size_t models_ = 0;
  const Model* model_ = nullptr;
  std::vector<Id> ids_;  ///< Of its elements so far.
};

}  // namespace

std::unique_ptr<Writer> json_writer(Output& out, const Settings& settings) {
  return std::make_unique<JsonWriter>(out, settings);
}

}  // namespace netbody::output
