#include "io/plain/columns.h"

#include <algorithm>
#include <array>
#include <optional>
#include <stdexcept>

#include "io/plain/describe.h"
#include "io/plain/junctions.h"
#include "io/step/syntax.h"

namespace netbody::plain {
namespace {

std::optional<std::string> spelling_among(std::span<const std::string_view> names, std::string_view name) {
  for (const std::string_view known : names) {
    if (step::same_word(known, name)) return std::string(known);
  }
  return std::nullopt;
}

std::optional<std::string> built_in_column(std::string_view name) {
  constexpr auto kNames =
      std::to_array<std::string_view>({"id", "global_id", "class", "name", "storey", "type", "material",
                                       "status", "engine", "features", "notes", "file"});
  for (int i = 0; i <= static_cast<int>(BaseQuantity::Weight); ++i) {
    if (name == column_name_of(static_cast<BaseQuantity>(i))) return std::string(name);
  }
  for (const std::string_view junction : kJunctionNames) {
    if (name == junction_column(junction)) return std::string(name);
  }
  const std::optional<std::string> spelling = spelling_among(kNames, name);
  return spelling ? spelling : spelling_among(kQuantityNames, name);
}

}  // namespace

std::vector<BaseQuantity> first_base_columns(const TakeoffOptions& options) {
  using enum BaseQuantity;
  std::vector<BaseQuantity> columns;
  for (int i = 0; i <= static_cast<int>(NetWeight); ++i) {
    const auto quantity = static_cast<BaseQuantity>(i);
    const bool by_rule = quantity == SideAreaByRule || quantity == AreaByRule;
    if (quantity != Area && quantity != Volume && (!by_rule || options.min_opening_area))
      columns.push_back(quantity);
  }
  return columns;
}

std::vector<BaseQuantity> later_base_columns() {
  using enum BaseQuantity;
  std::vector columns{Area};
  for (int i = static_cast<int>(NetWeight) + 1; i <= static_cast<int>(Weight); ++i)
    columns.push_back(static_cast<BaseQuantity>(i));
  return columns;
}

std::string column_name_of(BaseQuantity quantity) { return std::string("base.").append(name_of(quantity)); }

std::string add_column(ModelOptions& options, std::string_view name) {
  constexpr auto kWords =
      std::to_array<std::string_view>({"ObjectType", "Classification", "ClassificationName"});
  if (built_in_column(name)) throw std::invalid_argument("'" + std::string(name) + "' is a built-in column");
  const std::optional<std::string> word = spelling_among(kWords, name);
  if (!word && name.find('.') == std::string_view::npos) {
    throw std::invalid_argument("there is no column '" + std::string(name) +
                                "': name SET.PROPERTY, *.PROPERTY, ObjectType or Classification");
  }
  std::string spelling = word.value_or(std::string(name));
  if (std::ranges::count(options.columns, spelling) == 0) options.columns.push_back(spelling);
  return spelling;
}

std::string require_column(ModelOptions& options, std::string_view name) {
  const std::optional<std::string> built_in = built_in_column(name);
  return built_in ? *built_in : add_column(options, name);
}

Value plain_value(const PropertyValue& value) {
  const auto convert = []<class T>(const T& held) {
    if constexpr (std::is_same_v<T, std::monostate>) {
      return Value();
    } else {
      return Value(held);
    }
  };
  return std::visit(convert, value);
}

void add_cells(Object& object, std::span<const std::string> names, std::span<const PropertyValue> values) {
  for (std::size_t i = 0; i < values.size(); ++i) object.add(names[i], plain_value(values[i]));
}

}  // namespace netbody::plain
