// An Excel workbook, written row by row. The build takes one of the sources in sheets/.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "io/export/output.h"
#include "io/export/text.h"

namespace netbody::output {

/// Text is never taken for a number or a formula.
using Cell = std::variant<std::string, std::optional<double>>;

inline constexpr std::string_view kTooManyRows = "a sheet holds no more than 1,048,576 rows";

/// A cell holds 32,767 characters, each of which may take two units of UTF-16.
inline std::string cell_text(std::string_view text) { return shorten(printable(text), 16'000); }

/// In characters. A filter's button takes three.
inline double column_width(std::string_view heading) { return std::max(14.0, display_width(heading) + 3.0); }

/// Every failure is a std::runtime_error that names the destination.
class Sheets {
 public:
  explicit Sheets(Output& out);
  ~Sheets();
  Sheets(const Sheets&) = delete;
  Sheets& operator=(const Sheets&) = delete;

  /// Adds a sheet whose headings stay in sight and have filters, and gives its number.
  std::size_t add_sheet(const std::string& name, const std::vector<std::string>& headings);
  void add_row(std::size_t sheet, const std::vector<Cell>& cells);

  /// Writes the workbook to the output.
  void close();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace netbody::output
