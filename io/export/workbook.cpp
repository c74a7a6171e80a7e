// The takeoff as a workbook: a sheet each for elements, openings and materials, then the totals.
#include <algorithm>
#include <cmath>

#include "io/export/sheets.h"
#include "io/export/takeoff.h"
#include "io/export/text.h"
#include "io/export/writer.h"

namespace netbody::output {
namespace {

using Headings = std::vector<std::string>;
using Cells = std::vector<Cell>;

/// The sums that stand before the column Notes of the sheet Totals.
constexpr std::size_t kFirstSums = 4;

Cell count(std::uint64_t number) { return Figure{static_cast<double>(number)}; }

/// Three decimals, or as many as show the size of a bolt.
Cell figure_of(BaseQuantity quantity, const std::optional<double>& value, bool marked = false) {
  const Dimension dimension = dimension_of(quantity);
  const double size = value.value_or(0);
  if (dimension == Dimension::Count) return Figure{value, 0, marked};
  if (dimension == Dimension::Mass) return Figure{value, size > 0 && size < 1 ? 3 : 1, marked};
  return Figure{value, size > 0 && size < 0.001 ? 6 : 3, marked};
}

Cell cell_of(const PropertyValue& value) {
  if (const auto* flag = std::get_if<bool>(&value)) return *flag;
  if (const auto* number = std::get_if<double>(&value)) return Figure{*number};
  // A spreadsheet keeps fifteen digits of a number.
  if (const auto* whole = std::get_if<std::int64_t>(&value); whole && std::abs(1.0 * *whole) < 1e15)
    return Figure{static_cast<double>(*whole)};
  return text_of(value);
}

Cell cell_or_none(const PropertyValue& value) {
  return value == PropertyValue() ? Cell(name_or_none({})) : cell_of(value);
}

Headings with_units(Headings first, std::span<const BaseQuantity> quantities, const Headings& last) {
  for (const BaseQuantity quantity : quantities)
    first.push_back(fmt::format("{} ({})", name_of(quantity), unit_of(quantity)));
  first.insert(first.end(), last.begin(), last.end());
  return first;
}

void add_figures(Cells& row, std::span<const BaseQuantity> quantities, const BaseQuantities& base) {
  for (const BaseQuantity quantity : quantities) row.push_back(figure_of(quantity, value_of(base, quantity)));
}

void add_junction_headings(Headings& headings, std::span<const std::string_view> names) {
  for (const std::string_view name : names)
    headings.push_back(fmt::format("{} ({})", name, name == plain::kJunctionNames[0] ? "m³" : "m²"));
}

/// Volumes and areas are shown alike.
Cell junction_figure(const std::optional<double>& value, bool marked = false) {
  return figure_of(BaseQuantity::NetVolume, value, marked);
}

/// "NetArea leaves out 1 blank and 20 whose class has none"
std::string what_is_left_out(std::string_view quantity, std::size_t blanks, std::size_t unmeasured) {
  std::vector<std::string> parts;
  if (blanks > 0) parts.push_back(count_of(blanks, "blank"));
  if (unmeasured > 0) parts.push_back(fmt::format("{} whose class has none", unmeasured));
  return fmt::format("{} leaves out {}", quantity, join(parts, " and "));
}

class WorkbookWriter final : public Writer {
 public:
  WorkbookWriter(Output& out, const Settings& settings)
      : settings_(settings),
        sheets_(out),
        first_columns_(plain::first_base_columns(settings.options.takeoff.value())) {
    using enum BaseQuantity;
    const Headings& added = settings.options.columns;
    const Headings first =
        with_units({"Id", "GlobalId", "Class", "Name", "Storey", "Type", "Material", "Status"},
                   first_columns_, {"Notes", "File"});
    Headings of_element = with_units(first, later_columns_, added);
    if (settings.options.junctions) add_junction_headings(of_element, plain::kJunctionNames);
    elements_ = sheets_.add_sheet("Elements", of_element);
    openings_ = sheets_.add_sheet("Openings", with_units({"Id", "GlobalId", "Class", "Name", "Host id",
                                                          "Host GlobalId", "Host name", "Outcome"},
                                                         kOpeningColumns, {"File", "Storey"}));
    const Headings of_material =
        with_units({"Element id", "GlobalId", "Class", "Name", "Storey", "Type", "Material", "Air gap",
                    "Division", "Thickness (m)", "Density (kg/m³)"},
                   std::array{GrossVolume, NetVolume, NetArea, GrossWeight, NetWeight}, {"File"});
    materials_ = sheets_.add_sheet("Materials", with_units(of_material, {}, added));
    if (!settings.options.junctions) return;
    neighbours_ =
        sheets_.add_sheet("Neighbours", {"Id", "GlobalId", "Class", "Name", "Storey", "Type", "Neighbour id",
                                         "Overlap (m³)", "Contact (m²)", "Room's wall (m²)",
                                         "Room's floor (m²)", "Room's ceiling (m²)", "File"});
  }

  void begin_model(const std::string& file, const Model& /*model*/) override { file_ = file; }

  void add(const Record& record) override {
    const Takeoff& takeoff = record.takeoff.value();
    names_.add(record);
    for (Totals* totals : {&by_material_, &by_type_, &by_storey_, &by_storey_and_class_}) totals->add(record);
    if (!groups_.by().empty()) groups_.add(record, file_);
    if (settings_.options.junctions) by_class_.add(record);

    const Cells names{count(record.id), record.global_id, record.ifc_class,
                      record.name,      record.storey,    record.type};
    Cells row = names;
    row.insert(row.end(), {record.material, std::string(name_of(record.body.status))});
    add_figures(row, first_columns_, takeoff.base);
    row.insert(row.end(), {join(record.body.notes, "; "), file_});
    add_figures(row, later_columns_, takeoff.base);
    add_columns(row, record);
    if (settings_.options.junctions) {
      for (const std::optional<double>& value : plain::junction_values(record))
        row.push_back(junction_figure(value));
    }
    sheets_.add_row(elements_, row);
    add_openings(record);
    if (record.junctions) add_neighbours(names, *record.junctions);

    using enum BaseQuantity;
    for (const MaterialQuantities& one : takeoff.materials) {
      row = names;
      row.insert(row.end(),
                 {one.material.name, std::string(one.material.air_gap ? "yes" : "no"),
                  std::string(name_of(takeoff.division)), Figure{one.material.thickness, 4},
                  Figure{one.material.density, 1}, figure_of(GrossVolume, one.gross_volume),
                  figure_of(NetVolume, one.net_volume), figure_of(NetArea, one.net_area),
                  figure_of(GrossWeight, one.gross_weight), figure_of(NetWeight, one.net_weight), file_});
      add_columns(row, record);
      sheets_.add_row(materials_, row);
    }
  }

  void finish() override {
    add_totals();
    add_storeys();
    add_settings();
    if (!groups_.by().empty()) add_groups();
    sheets_.close();
  }

 private:
  static void add_columns(Cells& row, const Record& record) {
    for (const PropertyValue& value : record.columns) row.push_back(cell_of(value));
  }

  void add_neighbours(const Cells& names, const Junctions& junctions) {
    for (const Neighbour& one : junctions.neighbours) {
      Cells row = names;
      row.insert(row.end(), {count(one.id), junction_figure(one.overlap), junction_figure(one.contact)});
      for (const auto area : {&FacingAreas::side, &FacingAreas::soffit, &FacingAreas::top})
        row.push_back(junction_figure(one.facing ? std::optional(*one.facing.*area) : std::nullopt));
      row.emplace_back(file_);
      sheets_.add_row(neighbours_, row);
    }
  }

  void add_openings(const Record& record) {
    for (std::size_t i = 0; i < record.features.size(); ++i) {
      const FeatureResult& feature = record.body.features[i];
      const FeatureInfo& info = record.features[i];
      if (feature.kind != FeatureKind::Void) continue;
      Cells row{count(feature.id), info.global_id,   info.ifc_class, info.name,
                count(record.id),  record.global_id, record.name,    std::string(name_of(feature.outcome))};
      add_figures(row, kOpeningColumns, record.takeoff.value().features[i]);
      row.insert(row.end(), {file_, record.storey});
      sheets_.add_row(openings_, row);
    }
  }

  /// `names`, and the headings of what with_sums() adds.
  Headings with_sum_headings(Headings names) const {
    names.emplace_back("Elements");
    names = with_units(std::move(names), groups_.quantities(), {});
    if (const std::optional<double>& rule = settings_.options.takeoff.value().min_opening_area)
      names.back() = fmt::format("AreaByRule (m², openings over {} m² deducted)", decimal(*rule));
    names.emplace_back("Left out");
    if (settings_.options.junctions) add_junction_headings(names, plain::kJunctionNames);
    return names;
  }

  Cells with_sums(Cells row, const Total& total) const {
    row.push_back(count(total.count));
    std::vector<std::string> remarks;
    for (std::size_t i = 0; i < groups_.quantities().size(); ++i) {
      const Sum& sum = total.sums[i];
      row.push_back(figure_of(plain::kSummed[i], sum.value, sum.left_out() > 0));
      if (sum.left_out() > 0)
        remarks.push_back(what_is_left_out(name_of(plain::kSummed[i]), sum.blanks, sum.unmeasured));
    }
    Cells junctions;
    for (std::size_t i = 0; settings_.options.junctions && i < total.junctions.size(); ++i) {
      const Sum& sum = total.junctions[i];
      junctions.push_back(junction_figure(sum.value, sum.left_out() > 0));
      if (sum.left_out() > 0) remarks.push_back(what_is_left_out(plain::kJunctionNames[i], sum.blanks, 0));
    }
    row.emplace_back(join(remarks, "; "));
    row.insert(row.end(), junctions.begin(), junctions.end());
    return row;
  }

  /// Its column Notes keeps the place and the content that it was released with.
  void add_totals() {
    Headings headings = with_sum_headings({"By", "Class", "Name"});
    constexpr std::size_t kPlaceOfNotes = 4 + kFirstSums;
    headings.insert(headings.begin() + kPlaceOfNotes, "Notes");
    const std::size_t sheet = sheets_.add_sheet("Totals", headings);
    const auto add = [&](Cells names, const Total& total, bool lacks_density) {
      std::vector<std::string> notes;
      if (lacks_density) notes.emplace_back("no density");
      for (std::size_t i = 0; i < kFirstSums; ++i) {
        const Sum& sum = total.sums[i];
        if (sum.value && sum.blanks > 0)
          notes.push_back(what_is_left_out(name_of(plain::kSummed[i]), sum.blanks, 0));
      }
      Cells row = with_sums(std::move(names), total);
      row.insert(row.begin() + kPlaceOfNotes, 1, join(notes, "; "));
      sheets_.add_row(sheet, row);
    };
    for (const auto& [key, total] : by_material_.rows()) {
      add({std::string("Material"), std::string(), cell_or_none(key[0])}, total,
          names_.without_density.contains(text_of(key[0])));
    }
    for (const auto& [key, total] : by_type_.rows())
      add({std::string("Type"), cell_of(key[0]), cell_or_none(key[1])}, total, false);
    for (const auto& [key, total] : by_class_.rows())
      add({std::string("Class"), cell_of(key[0]), std::string()}, total, false);
  }

  void add_storeys() {
    const std::size_t sheet = sheets_.add_sheet("Storeys", with_sum_headings({"By", "Storey", "Class"}));
    for (const auto& [key, total] : by_storey_.rows())
      sheets_.add_row(sheet, with_sums({std::string("Storey"), cell_or_none(key[0]), std::string()}, total));
    for (const auto& [key, total] : by_storey_and_class_.rows()) {
      sheets_.add_row(
          sheet, with_sums({std::string("Storey and class"), cell_or_none(key[0]), cell_of(key[1])}, total));
    }
  }

  void add_groups() {
    const std::size_t sheet = sheets_.add_sheet("Groups", with_sum_headings(groups_.by()));
    for (const auto& [key, total] : groups_.rows()) {
      Cells names;
      for (const PropertyValue& value : key) names.push_back(cell_or_none(value));
      sheets_.add_row(sheet, with_sums(std::move(names), total));
    }
  }

  /// The options that decide what the numbers mean.
  void add_settings() {
    const std::size_t sheet = sheets_.add_sheet("Settings", {"Option", "Value", "Meaning"});
    const auto add = [&](const char* option, Cell value, const char* meaning) {
      sheets_.add_row(sheet, {std::string(option), std::move(value), std::string(meaning)});
    };
    const Options& geometry = settings_.options.geometry;
    add("min-opening-area", Figure{settings_.options.takeoff.value().min_opening_area},
        "The areas by rule deduct only openings over this many m²");
    add("min-void", Figure{geometry.min_void}, "Voids below this many m³ are not deducted");
    add("fuse-items", geometry.fuse_items, "Whether the overlaps of an element's items count once");
    add("strict", geometry.strict, "Whether approximate values are blank");
    if (const std::optional<JunctionOptions>& junctions = settings_.options.junctions) {
      add("priority", junctions->priority.empty() ? "default" : join(junctions->priority, ", "),
          "The first of these classes keeps what two elements share");
    }
  }

  const Settings& settings_;
  Sheets sheets_;
  std::vector<BaseQuantity> first_columns_;
  std::vector<BaseQuantity> later_columns_ = plain::later_base_columns();
  std::size_t elements_ = 0;
  std::size_t openings_ = 0;
  std::size_t materials_ = 0;
  std::size_t neighbours_ = 0;
  MaterialNames names_;
  Totals by_material_{{"material"}, settings_.options};
  Totals by_type_{Headings{"class", "type"}, settings_.options};
  Totals by_class_{{"class"}, settings_.options};  ///< Only with junctions.
  Totals by_storey_{{"storey"}, settings_.options};
  Totals by_storey_and_class_{Headings{"storey", "class"}, settings_.options};
  Totals groups_{settings_.group_by, settings_.options};
  std::string file_;
};

}  // namespace

std::unique_ptr<Writer> workbook_writer(Output& out, const Settings& settings) {
  return std::make_unique<WorkbookWriter>(out, settings);
}

}  // namespace netbody::output
