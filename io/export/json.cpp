// The JSON results, printed element by element: a document tree would hold them all.
#include "io/export/json_text.h"
#include "io/export/takeoff.h"
#include "io/export/text.h"
#include "io/export/writer.h"

namespace netbody::output {
namespace {

/// Rises when a key goes or changes its meaning. New keys may come at any time.
constexpr int kFormatVersion = 1;

class JsonWriter final : public Writer {
 public:
  JsonWriter(Output& out, const Settings& settings) : out_(out), settings_(settings) {
    const Options& geometry = settings.options.geometry;
    const std::optional<TakeoffOptions>& takeoff = settings.options.takeoff;
    out_.print(
        R"({{
"format": "netbody",
"format_version": {},
"generator": "netbody {}",
"units": {{"length": "m", "area": "m2", "volume": "m3"{}}},
"options": {{"circle_segments": {}, "min_void": {}, "fuse_items": {}{}{}}},
"models": [)",
        kFormatVersion, version(), takeoff ? R"(, "mass": "kg")" : "", geometry.circle_segments,
        decimal(geometry.min_void), geometry.fuse_items, geometry.strict ? R"(, "strict": true)" : "",
        takeoff ? R"(, "takeoff": true, "min_opening_area": )" + json_text(takeoff->min_opening_area) : "");
  }

  void begin_model(const std::string& file, const Model& model) override {
    ModelInfo info = model.info();
    info.tolerance = settings_.options.tolerance.value_or(info.tolerance);
    open_model(file);
    for (const auto& [key, value] : plain::describe(info).members)
      out_.print(R"("{}": {}, )", key, json_text(value));
    out_.write(R"("elements": [)");
    elements_ = 0;
    totals_ = {};
  }

  void add(const Record& record) override {
    out_.write(elements_++ ? ",\n    " : "\n    ");
    out_.write(json_text(plain::describe(record, settings_.options)));
    totals_.add(record);
  }

  void end_model(std::span<const Finding> findings) override {
    out_.write("\n  ]");
    if (settings_.options.takeoff)
      out_.print(R"(, "materials_without_density": {})", json_text(plain::list_of(totals_.without_density)));
    if (settings_.check) {
      out_.write(R"(, "findings": [)");
      for (const Finding& finding : findings) {
        out_.write(&finding == findings.data() ? "\n    " : ",\n    ");
        out_.write(json_text(plain::describe(finding)));
      }
      out_.write("\n  ]");
    }
    out_.write("}");
  }

  void skip_model(const std::string& file, const std::string& error) override {
    open_model(file);
    out_.print(R"("error": {}, "elements": []}})", json_string(error));
  }

  void finish() override { out_.write("\n]\n}\n"); }

 private:
  void open_model(const std::string& file) {
    out_.print("{}\n  {{\"file\": {}, ", models_++ ? "," : "", json_string(file));
  }

  Output& out_;
  const Settings& settings_;
  TakeoffTotals totals_;
  std::size_t models_ = 0;
  std::size_t elements_ = 0;
};

}  // namespace

std::unique_ptr<Writer> json_writer(Output& out, const Settings& settings) {
  return std::make_unique<JsonWriter>(out, settings);
}

}  // namespace netbody::output
