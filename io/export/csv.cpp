// CSV as RFC 4180 quotes it, in one dialect for programs and one for spreadsheets.
#include <fmt/ranges.h>

#include <algorithm>

#include "io/export/takeoff.h"
#include "io/export/text.h"
#include "io/export/writer.h"

namespace netbody::output {
namespace {

bool looks_like_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  return first != std::string_view::npos &&
         std::string_view("=+-@").find(text[first]) != std::string_view::npos;
}

/// Spreadsheets of some locales split at semicolons and tabs, so these are quoted too.
bool needs_quotes(char c) { return c == ',' || c == '"' || c == '\n' || c == '\r' || c == ';' || c == '\t'; }

/// "#12=0.5; #13=" for a void that takes 0.5 cubic metres and a feature with no such volume.
std::string feature_volumes(const NetBody& body) {
  std::vector<std::string> volumes;
  volumes.reserve(body.features.size());
  for (const FeatureResult& feature : body.features) {
    volumes.push_back(fmt::format("#{}={}", feature.id, feature.volume ? decimal(*feature.volume) : ""));
  }
  return join(volumes, "; ");
}

/// "Brick=4.05; Wool=" for a material of 4.05 cubic metres and one whose volume is unknown.
std::string material_volumes(const Takeoff& takeoff) {
  std::vector<std::string> volumes;
  for (const MaterialQuantities& one : takeoff.materials) {
    if (!one.material.air_gap)
      volumes.push_back(name_or_none(one.material.name) + "=" +
                        (one.net_volume ? decimal(*one.net_volume) : ""));
  }
  return join(volumes, "; ");
}

class CsvWriter final : public Writer {
 public:
  CsvWriter(Output& out, const Settings& settings, bool spreadsheet)
      : out_(out), settings_(settings), spreadsheet_(spreadsheet) {
    if (spreadsheet_) out_.write("\xEF\xBB\xBF");
    out_.print("id,global_id,class,name,storey,status,engine,features,{},notes",
               fmt::join(kQuantityNames, ","));
    if (spreadsheet_) out_.write(",type,material");
    if (settings_.options.geometry.per_feature) out_.write(",feature_volumes");
    if (settings_.several_models) out_.write(",file");
    if (settings_.options.takeoff) {
      base_columns_ = element_columns(*settings_.options.takeoff);
      for (const BaseQuantity quantity : base_columns_) out_.print(",base.{}", name_of(quantity));
      out_.write(",material_volumes");
    }
    end_row();
  }

  void begin_model(const std::string& file, const Model& /*model*/) override { file_ = printable(file); }

  void add(const Record& record) override {
    const NetBody& body = record.body;
    row_ += fmt::format_int(record.id).c_str();
    cell(record.global_id);
    cell(record.ifc_class);
    cell(record.name);
    cell(record.storey);
    cell(name_of(body.status));
    cell(name_of(body.engine));
    cell(fmt::format_int(body.features.size()).c_str());
    for (const std::optional<double>& value : values_of(body.quantities)) number(value);
    cell(join(body.notes, "; "));
    if (spreadsheet_) {
      cell(record.type);
      cell(record.material);
    }
    if (settings_.options.geometry.per_feature) cell(feature_volumes(body));
    if (settings_.several_models) cell(file_);
    if (record.takeoff) {
      for (const BaseQuantity quantity : base_columns_) number(value_of(record.takeoff->base, quantity));
      cell(material_volumes(*record.takeoff));
    }
    end_row();
  }

 private:
  /// A net quantity mostly repeats the gross one before it.
  void number(const std::optional<double>& value) {
    row_ += ',';
    if (!value) return;
    if (value != last_number_) last_digits_ = decimal(*value);
    last_number_ = value;
    row_ += last_digits_;
  }

  void cell(std::string_view text) {
    row_ += ',';
    const bool guarded = spreadsheet_ && looks_like_formula(text);
    if (!guarded && std::ranges::none_of(text, [](char c) { return needs_quotes(c); })) {
      row_ += text;
      return;
    }
    row_ += guarded ? "\"'" : "\"";
    for (const char c : text) row_.append(c == '"' ? 2 : 1, c);
    row_ += '"';
  }

  void end_row() {
    out_.write(row_ += spreadsheet_ ? "\r\n" : "\n");
    row_.clear();
  }

  Output& out_;
  const Settings& settings_;
  bool spreadsheet_;
  std::vector<BaseQuantity> base_columns_;
  std::string file_;
  std::string row_;
  std::optional<double> last_number_;
  std::string last_digits_;
};

}  // namespace

std::unique_ptr<Writer> csv_writer(Output& out, const Settings& settings) {
  return std::make_unique<CsvWriter>(out, settings, false);
}

std::unique_ptr<Writer> spreadsheet_writer(Output& out, const Settings& settings) {
  return std::make_unique<CsvWriter>(out, settings, true);
}

}  // namespace netbody::output
