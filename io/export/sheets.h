// An Excel workbook, written row by row with libxlsxwriter.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "io/export/output.h"

namespace netbody::output {

/// Text is never taken for a number or a formula.
using Cell = std::variant<std::string, std::optional<double>>;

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
