// The aligned rows of the summary for people.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/export/output.h"

namespace netbody::output {

using Row = std::vector<std::string>;

/// Prints aligned columns. `alignment` holds '<' or '>' for each. The last cell of a short row runs on.
void print_rows(Output& out, std::string_view alignment, const std::vector<Row>& rows);

/// The same under a title, and with a line for the rows that are left out.
void print_list(Output& out, std::string_view title, std::string_view alignment, const std::vector<Row>& rows,
                std::size_t left_out);

/// Three decimals, or as many as show the size of a bolt hole.
std::string measure(const std::optional<double>& value);

/// A name that fits its column.
std::string label(std::string_view name);

}  // namespace netbody::output
