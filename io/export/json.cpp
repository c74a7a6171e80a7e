// The JSON results, printed element by element: a document tree would hold them all.
#include <algorithm>

#include "io/export/takeoff.h"
#include "io/export/text.h"
#include "io/export/writer.h"

namespace netbody::output {
namespace {

/// Rises when a key goes or changes its meaning. New keys may come at any time.
constexpr int kFormatVersion = 1;

std::string json_number(const std::optional<double>& value) { return value ? decimal(*value) : "null"; }

std::string json_note(const Note& note) {
  return fmt::format(R"({{"code": {}, "instance": {}, "text": {}}})", json_string(note.code),
                     note.instance != 0 ? fmt::to_string(note.instance) : "null", json_string(note.text));
}

/// The keys `notes` and `coded_notes`.
std::string json_notes(std::span<const Note> notes) {
  std::vector<std::string> texts, objects;
  for (const Note& note : notes) {
    texts.push_back(json_string(note.text));
    objects.push_back(json_note(note));
  }
  return fmt::format(R"("notes": [{}], "coded_notes": [{}])", join(texts, ", "), join(objects, ", "));
}

std::string json_base(const BaseQuantities& base) {
  std::string text;
  for (const auto& [quantity, value] : base)
    fmt::format_to(std::back_inserter(text), R"({}"{}": {})", text.empty() ? "" : ", ", name_of(quantity),
                   decimal(value));
  return '{' + text + '}';
}

std::string json_material(const MaterialQuantities& one) {
  const Material& material = one.material;
  return fmt::format(R"({{"name": {}, "thickness": {}, "air_gap": {}, "density": {}, "GrossVolume": {}, )"
                     R"("NetVolume": {}, "NetArea": {}, "GrossWeight": {}, "NetWeight": {}}})",
                     json_string(material.name), json_number(material.thickness), material.air_gap,
                     json_number(material.density), json_number(one.gross_volume),
                     json_number(one.net_volume), json_number(one.net_area), json_number(one.gross_weight),
                     json_number(one.net_weight));
}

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
"options": {{"circle_segments": {}, "min_void": {}, "fuse_items": {}{}}},
"models": [)",
        kFormatVersion, version(), takeoff ? R"(, "mass": "kg")" : "", geometry.circle_segments,
        decimal(geometry.min_void), geometry.fuse_items,
        takeoff ? R"(, "takeoff": true, "min_opening_area": )" + json_number(takeoff->min_opening_area) : "");
  }

  void begin_model(const std::string& file, const Model& model) override {
    const ModelInfo& info = model.info();
    open_model(file);
    out_.print(R"("schema": {}, "tolerance": {}, {}, "elements": [)", json_string(info.schema),
               decimal(settings_.options.tolerance.value_or(info.tolerance)), json_notes(info.coded_notes));
    elements_ = 0;
    totals_ = {};
  }

  void add(const Record& record) override {
    const NetBody& body = record.body;
    out_.write(elements_++ ? ",\n    " : "\n    ");
    open_entity(record.id, record.global_id, record.ifc_class, record.name);
    out_.print(R"("storey": {}, "type": {}, "material": {}, "status": "{}", "engine": "{}", )",
               json_string(record.storey), json_string(record.type), json_string(record.material),
               name_of(body.status), name_of(body.engine));
    const auto values = values_of(body.quantities);
    for (std::size_t i = 0; i < values.size(); ++i) {
      out_.print(R"("{}": {}, )", kQuantityNames[i], json_number(values[i]));
    }
    const std::optional<Vec3>& origin = record.origin;
    out_.print(R"("origin": {}, )", origin && origin->allFinite()
                                        ? fmt::format("[{}, {}, {}]", decimal(origin->x()),
                                                      decimal(origin->y()), decimal(origin->z()))
                                        : "null");
    if (record.takeoff) add_takeoff(*record.takeoff);
    totals_.add(record);
    out_.print(R"({}, "features": [)", json_notes(body.coded_notes));
    for (std::size_t i = 0; i < body.features.size(); ++i) {
      if (i > 0) out_.write(", ");
      add_feature(body.features[i], record.features.at(i));
      if (record.takeoff && body.features[i].kind == FeatureKind::Void)
        out_.print(R"(, "base": {})", json_base(record.takeoff->features.at(i)));
      out_.write("}");
    }
    out_.write("]}");
  }

  void end_model(std::span<const Finding> findings) override {
    out_.write("\n  ]");
    if (settings_.options.takeoff) {
      std::vector<std::string> names(totals_.without_density.size());
      std::ranges::transform(totals_.without_density, names.begin(), json_string);
      out_.print(R"(, "materials_without_density": [{}])", join(names, ", "));
    }
    if (settings_.check) {
      out_.write(R"(, "findings": [)");
      for (const Finding& finding : findings) {
        out_.write(&finding == findings.data() ? "\n    " : ",\n    ");
        out_.print(R"({{"id": {}, "global_id": {}, "rule": {}, "message": {}}})", finding.id,
                   json_string(finding.global_id), json_string(finding.rule), json_string(finding.message));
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

  void open_entity(Id id, std::string_view global_id, std::string_view ifc_class, std::string_view name) {
    out_.print(R"({{"id": {}, "global_id": {}, "class": {}, "name": {}, )", id, json_string(global_id),
               json_string(ifc_class), json_string(name));
  }

  /// Leaves its object open.
  void add_feature(const FeatureResult& feature, const FeatureInfo& info) {
    open_entity(feature.id, info.global_id, info.ifc_class, info.name);
    out_.print(R"("kind": "{}", "outcome": "{}")", feature.kind == FeatureKind::Void ? "void" : "projection",
               name_of(feature.outcome));
    if (settings_.options.geometry.per_feature) out_.print(R"(, "volume": {})", json_number(feature.volume));
    if (feature.reason) out_.print(R"(, "reason": {})", json_note(*feature.reason));
  }

  void add_takeoff(const Takeoff& takeoff) {
    std::vector<std::string> materials(takeoff.materials.size());
    std::ranges::transform(takeoff.materials, materials.begin(), json_material);
    out_.print(R"("base": {}, "division": "{}", "materials": [{}], )", json_base(takeoff.base),
               name_of(takeoff.division), join(materials, ", "));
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
