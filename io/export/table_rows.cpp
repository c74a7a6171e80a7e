#include "io/export/table_rows.h"

#include <algorithm>

#include "io/export/text.h"

namespace netbody::output {

void print_rows(Output& out, std::string_view alignment, const std::vector<Row>& rows) {
  std::vector<std::size_t> widths(alignment.size());
  for (const Row& row : rows) {
    const std::size_t aligned = row.size() - (row.size() < widths.size() ? 1 : 0);
    for (std::size_t i = 0; i < aligned; ++i) widths[i] = std::max(widths[i], display_width(row[i]));
  }
  for (const Row& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - std::min(widths[i], display_width(row[i])), ' ');
      line += "  " + (alignment[i] == '<' ? row[i] + padding : padding + row[i]);
    }
    line.erase(line.find_last_not_of(' ') + 1);
    out.print("{}\n", line);
  }
}

std::string measure(const std::optional<double>& value) {
  if (!value) return "-";
  return fmt::format("{:.{}f}", *value, *value > 0 && *value < 0.001 ? 6 : 3);
}

std::string label(std::string_view name) {
  constexpr std::size_t kNameWidth = 36;
  return shorten(printable(name), kNameWidth);
}

void print_list(Output& out, std::string_view title, std::string_view alignment, const std::vector<Row>& rows,
                std::size_t left_out) {
  out.print("\n{}\n", title);
  print_rows(out, alignment, rows);
  if (left_out > 0) out.print("  … and {} more, which --rows 0 lists\n", left_out);
}

}  // namespace netbody::output
