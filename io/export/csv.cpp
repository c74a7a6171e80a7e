// CSV as RFC 4180 quotes it, in one dialect for programs and one for spreadsheets.
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "io/export/takeoff.h"
#include "io/export/text.h"
#include "io/export/writer.h"
#include "io/step/syntax.h"

namespace netbody::output {
namespace {

bool looks_like_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  return first != std::string_view::npos &&
         std::string_view("=+-@").find(text[first]) != std::string_view::npos;
}

/// Whether a spreadsheet would make a number, a date or a truth value of it, as of 007, 1e3, 21.10 or 3-Mar.
bool looks_like_value(std::string_view text) {
  constexpr auto kWords = std::to_array<std::string_view>(
      {"", "AM", "PM", "JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"});
  std::string word;
  for (const char c : text) {
    if (std::string_view("0123456789 .,:/+-%()$").find(c) == std::string_view::npos)
      word += step::to_upper(c);
  }
  if (std::ranges::none_of(text, step::is_digit)) return word == "TRUE" || word == "FALSE";
  return word == "E" ? !step::is_letter(text.front()) : std::ranges::count(kWords, word) > 0;
}

/// Spreadsheets of some locales split at semicolons and tabs, so these are quoted too.
bool needs_quotes(std::string_view text) {
  static constexpr auto kQuoted = [] {
    std::array<std::uint8_t, 256> quoted{};
    for (const unsigned char c : std::string_view(",\"\n\r;\t")) quoted[c] = 1;
    return quoted;
  }();
  const auto is_quoted = [&](std::size_t at) { return kQuoted[static_cast<unsigned char>(text[at])]; };
  std::size_t at = 0;
  unsigned needs = 0;
  for (; at + 4 <= text.size(); at += 4)
    needs |= is_quoted(at) | is_quoted(at + 1) | is_quoted(at + 2) | is_quoted(at + 3);
  for (; at < text.size(); ++at) needs |= is_quoted(at);
  return needs != 0;
}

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
      first_columns_ = plain::first_base_columns(*settings_.options.takeoff);
      for (const BaseQuantity quantity : first_columns_) cell(plain::column_name_of(quantity));
      cell("material_volumes");
      for (const BaseQuantity quantity : later_columns_) cell(plain::column_name_of(quantity));
    }
    for (const std::string& name : settings_.options.columns) cell(name);
    if (settings_.options.junctions) {
      for (const std::string_view name : plain::kJunctionNames) cell(plain::junction_column(name));
    }
    end_row();
  }

  void begin_model(const std::string& file, const Model& /*model*/) override { file_ = printable(file); }

  void add(const Record& record) override {
    const NetBody& body = record.body;
    const fmt::format_int id(record.id), features(body.features.size());
    put({id.data(), id.size()});
    cell(record.global_id);
    cell(record.ifc_class);
    cell(record.name);
    cell(record.storey);
    plain_cell(name_of(body.status));
    plain_cell(name_of(body.engine));
    plain_cell({features.data(), features.size()});
    for (const std::optional<double>& value : values_of(body.quantities)) number(value);
    cell(join(body.notes, "; "));
    if (spreadsheet_) {
      cell(record.type);
      cell(record.material);
    }
    if (settings_.options.geometry.per_feature) cell(feature_volumes(body));
    if (settings_.several_models) cell(file_);
    if (record.takeoff) {
      for (const BaseQuantity quantity : first_columns_) number(value_of(record.takeoff->base, quantity));
      cell(material_volumes(*record.takeoff));
      for (const BaseQuantity quantity : later_columns_) number(value_of(record.takeoff->base, quantity));
    }
    for (const PropertyValue& value : record.columns) property(value);
    if (settings_.options.junctions) {
      for (const std::optional<double>& value : plain::junction_values(record)) number(value);
    }
    end_row();
  }

 private:
  /// A net quantity mostly repeats the gross one before it.
  void number(const std::optional<double>& value) {
    if (!value) return plain_cell("");
    if (value != last_number_) last_digits_ = decimal(*value, room_);
    last_number_ = value;
    plain_cell(last_digits_);
  }

  void property(const PropertyValue& value) {
    if (const auto* text = std::get_if<std::string>(&value)) return cell(*text, looks_like_value(*text));
    plain_cell(text_of(value));
  }

  void cell(std::string_view text, bool like_a_value = false) {
    const bool guarded = spreadsheet_ && (like_a_value || looks_like_formula(text));
    if (!guarded && !like_a_value && !needs_quotes(text)) return plain_cell(text);
    plain_cell(guarded ? "\"'" : "\"");
    for (std::size_t quote = 0; (quote = text.find('"')) != std::string_view::npos;
         text.remove_prefix(quote + 1)) {
      put(text.substr(0, quote + 1));
      put("\"");
    }
    put(text);
    put("\"");
  }

  /// One that is known to need no quotes.
  void plain_cell(std::string_view text) {
    char* const at = extend_row(1 + text.size());
    *at = ',';
    text.copy(at + 1, text.size());
  }

  void put(std::string_view text) { text.copy(extend_row(text.size()), text.size()); }

  char* extend_row(std::size_t count) {
    row_.resize(row_.size() + count);
    return row_.end() - count;
  }

  void end_row() {
    put(spreadsheet_ ? "\r\n" : "\n");
    out_.write({row_.data(), row_.size()});
    row_.clear();
  }

  Output& out_;
  const Settings& settings_;
  bool spreadsheet_;
  std::vector<BaseQuantity> first_columns_;
  std::vector<BaseQuantity> later_columns_ = plain::later_base_columns();
  std::string file_;
  fmt::memory_buffer row_;
  std::optional<double> last_number_;
  DecimalRoom room_{};
  std::string_view last_digits_;  ///< In `room_`.
};

}  // namespace

std::unique_ptr<Writer> csv_writer(Output& out, const Settings& settings) {
  return std::make_unique<CsvWriter>(out, settings, false);
}

std::unique_ptr<Writer> spreadsheet_writer(Output& out, const Settings& settings) {
  return std::make_unique<CsvWriter>(out, settings, true);
}

}  // namespace netbody::output
