// A takeoff's totals by any of its columns. docs/grouping.md says what counts in them.
#pragma once

#include <netbody/model.h>

#include <array>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/plain/junctions.h"
#include "io/plain/value.h"

namespace netbody::plain {

/// A clearance or an imaginary boundary, which is no material and counts in no total.
inline constexpr std::string_view kVirtualElement = "IfcVirtualElement";

/// Whether its parts hold its volume, in rows of their own.
inline bool is_of_parts(const Record& record) { return record.takeoff && record.takeoff->of_parts; }

/// Whether it counts in a total by material.
bool is_material(const Record& record);

struct Sum {
  std::optional<double> value;  ///< Of the terms that are known.
  std::size_t blanks = 0;
  std::size_t unmeasured = 0;  ///< Terms whose class has no such quantity.

  void add(const std::optional<double>& term, bool class_has_it = true);

  /// The terms that are missing from its value. None if it has no value, which misleads nobody.
  std::size_t left_out() const { return value ? blanks + unmeasured : 0; }
};

/// NetArea and AreaByRule stand for whichever area an element is billed by.
inline constexpr std::array kSummed{BaseQuantity::GrossVolume, BaseQuantity::NetVolume,
                                    BaseQuantity::NetArea,     BaseQuantity::NetWeight,
                                    BaseQuantity::Length,      BaseQuantity::AreaByRule};

struct Total {
  std::size_t count = 0;                 ///< Of elements.
  std::array<Sum, kSummed.size()> sums;  ///< In the order of kSummed.
  std::array<Sum, kJunctionNames.size()> junctions;

  /// A whole whose parts hold its volume adds nothing.
  void add_junctions(const Record& record);
};

class Totals {
 public:
  using Key = std::vector<PropertyValue>;  ///< A value for each of by().

  /// A total for each combination of values in the columns `by`. With `material` among them, an element is
  /// divided among its materials. `options` are those of the records, and must outlive this.
  Totals(std::vector<std::string> by, const ModelOptions& options) : by_(std::move(by)), options_(&options) {}

  /// A record with no takeoff adds nothing.
  void add(const Record& record, const std::string& file = {});

  const std::vector<std::string>& by() const { return by_; }
  const std::map<Key, Total>& rows() const { return rows_; }

  /// Those of kSummed that the options give.
  std::span<const BaseQuantity> quantities() const;

  /// Those of kJunctionNames that the options give. Junctions are not divided among materials.
  std::span<const std::string_view> junction_names() const;

  /// The `totals` of the JSON.
  List describe() const;

 private:
  std::vector<std::string> by_;
  const ModelOptions* options_;
  std::map<Key, Total> rows_;
};

}  // namespace netbody::plain
