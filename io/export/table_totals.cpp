#include "io/export/table_totals.h"

#include <fmt/ranges.h>

#include <algorithm>

#include "io/export/text.h"

namespace netbody::output {
namespace {

const Row& junction_headings() {
  static const Row headings{"Own m³ ", "Contact m² ", "Free side m² ", "Free soffit m² ", "Free top m² "};
  return headings;
}

/// Returns whether a sum is marked as incomplete.
bool add_sums(Row& row, std::span<const Sum> sums) {
  for (const Sum& sum : sums) row.push_back(measure(sum.value) + (sum.left_out() > 0 ? "*" : " "));
  return std::ranges::any_of(sums, [](const Sum& sum) { return sum.left_out() > 0; });
}

/// `headings` are those of the columns that it is by.
void print_totals_by(Output& out, std::string_view title, Row headings, const Totals& totals,
                     bool with_junctions = false) {
  constexpr std::array<const char*, plain::kSummed.size()> kHeadings{"Gross m³ ", "Net m³ ",   "Billed m² ",
                                                                     "Net kg ",   "Length m ", "By rule m² "};
  if (totals.rows().empty()) return;
  const std::size_t sums = totals.quantities().size();
  const std::size_t more = with_junctions ? totals.junction_names().size() : 0;
  const std::string alignment = std::string(headings.size(), '<') + std::string(1 + sums + more, '>');
  headings.emplace_back("Count");
  headings.insert(headings.end(), kHeadings.begin(), kHeadings.begin() + sums);
  std::copy_n(junction_headings().begin(), more, std::back_inserter(headings));
  std::vector<Row> rows{headings};
  bool marked = false;
  for (const auto& [key, total] : totals.rows()) {
    Row& row = rows.emplace_back();
    for (const PropertyValue& value : key) row.push_back(label(name_or_none(text_of(value))));
    row.push_back(fmt::to_string(total.count));
    marked |= add_sums(row, std::span(total.sums).first(sums));
    marked |= add_sums(row, std::span(total.junctions).first(more));
  }
  print_list(out, fmt::format("Totals by {}", title), alignment, rows, 0);
  if (marked) out.write("  * leaves out the elements that have no trusted value, or whose class has none\n");
}

}  // namespace

void TakeoffSummary::add(const Record& record) {
  if (!record.takeoff) return;
  names_.add(record);
  for (Totals* totals : {&by_material_, &by_type_, &by_storey_}) totals->add(record);
  if (!groups_.by().empty()) groups_.add(record, file_);
}

void TakeoffSummary::print(Output& out) const {
  if (by_type_.rows().empty()) return;
  Row columns;
  for (const std::string& name : groups_.by()) columns.push_back(printable(name));
  print_totals_by(out, join(columns, " and "), columns, groups_, true);
  if (groups_.by() != by_material_.by()) print_totals_by(out, "material", {"Material"}, by_material_);
  if (!names_.without_density.empty()) {
    out.print("  No density, which --densities can give: {}\n",
              printable(fmt::to_string(fmt::join(names_.without_density, "; "))));
  }
  print_totals_by(out, "type", {"Class", "Type"}, by_type_);
  if (groups_.by() != by_storey_.by()) print_totals_by(out, "storey", {"Storey"}, by_storey_);
  if (const std::optional<double>& rule = settings_.options.takeoff.value().min_opening_area)
    out.print("  The areas by rule deduct only openings over {} m²\n", decimal(*rule));
}

void JunctionSummary::add(const Record& record) {
  if (record.ifc_class == plain::kVirtualElement || plain::is_of_parts(record)) return;
  classes_[record.ifc_class].add(record);
  if (!record.junctions || !record.junctions->is_space) all_.add(record);
}

void JunctionSummary::print(Output& out) const {
  std::vector<Row> rows{{"Class", "Net m³ "}};
  rows[0].insert(rows[0].end(), junction_headings().begin(), junction_headings().end());
  bool marked = false;
  const auto add_row = [&](const std::string& title, const Sums& sums) {
    marked |= add_sums(rows.emplace_back(Row{title}), {&sums.net_volume, 1});
    marked |= add_sums(rows.back(), sums.total.junctions);
  };
  for (const auto& [ifc_class, sums] : classes_) add_row(ifc_class, sums);
  add_row("Total of material", all_);
  print_list(out, "Junctions by class", "<>>>>>>", rows, 0);
  if (marked) out.write("  * leaves out the elements that have no trusted value\n");
}

}  // namespace netbody::output
