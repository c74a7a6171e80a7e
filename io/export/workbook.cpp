// The takeoff as a workbook: a sheet each for elements, openings, materials and totals.
#include "io/export/sheets.h"
#include "io/export/takeoff.h"
#include "io/export/text.h"
#include "io/export/writer.h"

namespace netbody::output {
namespace {

using Headings = std::vector<std::string>;

std::optional<double> count(std::uint64_t number) { return static_cast<double>(number); }

Headings with_units(Headings first, std::span<const BaseQuantity> quantities, const Headings& last) {
  for (const BaseQuantity quantity : quantities)
    first.push_back(fmt::format("{} ({})", name_of(quantity), unit_of(quantity)));
  first.insert(first.end(), last.begin(), last.end());
  return first;
}

class WorkbookWriter final : public Writer {
 public:
  WorkbookWriter(Output& out, const Settings& settings)
      : sheets_(out), columns_(element_columns(settings.options.takeoff.value())) {
    using enum BaseQuantity;
    elements_ = sheets_.add_sheet(
        "Elements", with_units({"Id", "GlobalId", "Class", "Name", "Storey", "Type", "Material", "Status"},
                               columns_, {"Notes", "File"}));
    openings_ = sheets_.add_sheet("Openings", with_units({"Id", "GlobalId", "Class", "Name", "Host id",
                                                          "Host GlobalId", "Host name", "Outcome"},
                                                         kOpeningColumns, {"File"}));
    materials_ = sheets_.add_sheet(
        "Materials",
        with_units({"Element id", "GlobalId", "Class", "Name", "Storey", "Type", "Material", "Air gap",
                    "Division", "Thickness (m)", "Density (kg/m³)"},
                   std::array{GrossVolume, NetVolume, NetArea, GrossWeight, NetWeight}, {"File"}));
    sums_ = sheets_.add_sheet("Totals",
                              with_units({"By", "Class", "Name", "Elements"},
                                         std::array{GrossVolume, NetVolume, NetArea, NetWeight}, {"Notes"}));
  }

  void begin_model(const std::string& file, const Model& /*model*/) override { file_ = file; }

  void add(const Record& record) override {
    const Takeoff& takeoff = record.takeoff.value();
    totals_.add(record);
    const std::vector<Cell> names{count(record.id), record.global_id, record.ifc_class,
                                  record.name,      record.storey,    record.type};
    std::vector<Cell> row = names;
    row.insert(row.end(), {record.material, std::string(name_of(record.body.status))});
    for (const BaseQuantity quantity : columns_) row.emplace_back(value_of(takeoff.base, quantity));
    row.insert(row.end(), {join(record.body.notes, "; "), file_});
    sheets_.add_row(elements_, row);

    for (std::size_t i = 0; i < record.features.size(); ++i) {
      const FeatureResult& feature = record.body.features[i];
      const FeatureInfo& info = record.features[i];
      if (feature.kind != FeatureKind::Void) continue;
      row = {count(feature.id), info.global_id,   info.ifc_class, info.name,
             count(record.id),  record.global_id, record.name,    std::string(name_of(feature.outcome))};
      for (const BaseQuantity quantity : kOpeningColumns)
        row.emplace_back(value_of(takeoff.features[i], quantity));
      row.emplace_back(file_);
      sheets_.add_row(openings_, row);
    }
    for (const MaterialQuantities& one : takeoff.materials) {
      row = names;
      row.insert(row.end(),
                 {one.material.name, std::string(one.material.air_gap ? "yes" : "no"),
                  std::string(name_of(takeoff.division)), one.material.thickness, one.material.density,
                  one.gross_volume, one.net_volume, one.net_area, one.gross_weight, one.net_weight, file_});
      sheets_.add_row(materials_, row);
    }
  }

  void finish() override {
    for (const auto& [name, total] : totals_.materials)
      add_total("Material", "", name, total, totals_.without_density.contains(name));
    for (const auto& [key, total] : totals_.types) add_total("Type", key.first, key.second, total, false);
    sheets_.close();
  }

 private:
  void add_total(std::string by, const std::string& ifc_class, const std::string& name,
                 const TakeoffTotal& total, bool lacks_density) {
    std::vector<Cell> row{std::move(by), ifc_class, name_or_none(name), count(total.count)};
    std::vector<std::string> notes;
    if (lacks_density) notes.emplace_back("no density");
    for (const auto& [title, sum] :
         {std::pair("GrossVolume", total.gross_volume), std::pair("NetVolume", total.net_volume),
          std::pair("NetArea", total.net_area), std::pair("NetWeight", total.net_weight)}) {
      row.emplace_back(sum.value);
      if (sum.value && sum.blanks > 0)
        notes.push_back(fmt::format("{} leaves out {}", title, count_of(sum.blanks, "blank")));
    }
    row.emplace_back(join(notes, "; "));
    sheets_.add_row(sums_, row);
  }

  Sheets sheets_;
  std::vector<BaseQuantity> columns_;
  std::size_t elements_ = 0;
  std::size_t openings_ = 0;
  std::size_t materials_ = 0;
  std::size_t sums_ = 0;
  TakeoffTotals totals_;
  std::string file_;
};

}  // namespace

std::unique_ptr<Writer> workbook_writer(Output& out, const Settings& settings) {
  return std::make_unique<WorkbookWriter>(out, settings);
}

}  // namespace netbody::output
