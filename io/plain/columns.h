// The names of the columns that options add, or total by.
#pragma once

#include <netbody/model.h>

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/plain/value.h"

namespace netbody::plain {

/// The base quantities that have columns before `material_volumes`, under these options.
std::vector<BaseQuantity> first_base_columns(const TakeoffOptions& options);

/// Those that follow it, since released columns keep their places.
std::vector<BaseQuantity> later_base_columns();

/// Such as "base.Length".
std::string column_name_of(BaseQuantity quantity);

/// Adds it to ModelOptions::columns unless it is there, and gives its usual spelling. Throws
/// std::invalid_argument if no added column can have that name.
std::string add_column(ModelOptions& options, std::string_view name);

/// The same, but a column that every takeoff has is only spelt.
std::string require_column(ModelOptions& options, std::string_view name);

Value plain_value(const PropertyValue& value);

/// Adds each value under the name that stands in its place.
void add_cells(Object& object, std::span<const std::string> names, std::span<const PropertyValue> values);

}  // namespace netbody::plain
