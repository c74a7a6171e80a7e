// An Excel workbook, written row by row.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <unordered_map>
#include <variant>
#include <vector>

#include "io/export/output.h"
#include "io/export/zip_writer.h"

namespace netbody::output {

/// A number, or an empty cell. Its format changes only what is shown.
struct Figure {
  static constexpr int kMostDecimals = 6;

  std::optional<double> value;
  std::optional<int> decimals;  ///< As many as it needs, if absent.
  bool marked = false;          ///< Whether an asterisk follows it. That needs `decimals`.
};

/// Text is never taken for a number or a formula.
using Cell = std::variant<std::string, Figure, bool>;

/// Holds the rows compressed, and each different text once, until it is closed. Every failure is a
/// std::runtime_error that names the destination.
class Sheets {
 public:
  explicit Sheets(Output& out);

  /// Adds a sheet whose headings stay in sight and have filters, and gives its number.
  std::size_t add_sheet(const std::string& name, const std::vector<std::string>& headings);
  void add_row(std::size_t number, const std::vector<Cell>& cells);

  /// Writes the workbook to the output.
  void close();

 private:
  struct Sheet {
    std::string name;
    std::size_t columns = 0;
    std::size_t rows = 0;
    ZipEntry xml;
  };

  /// Its number in the table of shared strings, to which it is added if it is new.
  std::size_t shared_string(const std::string& text);

  Output& out_;
  std::deque<Sheet> sheets_;
  ZipEntry strings_;
  std::unordered_map<std::string, std::size_t> string_numbers_;
};

}  // namespace netbody::output
