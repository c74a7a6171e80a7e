#include "io/plain/totals.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "io/plain/columns.h"
#include "io/plain/describe.h"

namespace netbody::plain {
namespace {

std::optional<double> rule_of(const ModelOptions& options) {
  return options.takeoff ? options.takeoff->min_opening_area : std::nullopt;
}

PropertyValue key_of_text(const std::string& text) { return text.empty() ? PropertyValue() : text; }

/// Walls of one thickness belong together, whatever their last digits are.
PropertyValue key_of_number(double number) {
  const double size = std::abs(number);
  return size >= 1e-3 && size < 1e9 ? std::round(number * 1e6) / 1e6 : number;
}

PropertyValue key_of_cell(const Value& cell) {
  const auto convert = []<class T>(const T& held) -> PropertyValue {
    if constexpr (std::is_same_v<T, std::string>) {
      return key_of_text(held);
    } else if constexpr (std::is_same_v<T, bool>) {
      return held;
    } else if constexpr (std::is_same_v<T, double>) {
      return key_of_number(held);
    } else if constexpr (std::is_integral_v<T>) {
      // 2 and 2.0 are one group. A long number keeps all its digits.
      const auto number = static_cast<double>(held);
      return std::abs(number) < 1e9 ? PropertyValue(number) : PropertyValue(static_cast<std::int64_t>(held));
    } else {
      return {};
    }
  };
  return std::visit(convert, cell.data);
}

PropertyValue key_in_column(std::string_view column, const Record& record, const std::string& file,
                            const ModelOptions& options) {
  // Every takeoff is totalled by these, so they do without a whole row.
  if (column == "class") return key_of_text(record.ifc_class);
  if (column == "type") return key_of_text(record.type);
  if (column == "storey") return key_of_text(record.storey);
  if (column == "material") return {};
  if (column == "file") return key_of_text(file);
  const Object row = row_of(record, options);
  const auto found = std::ranges::find(row.members, column, &Member::key);
  return found != row.members.end() ? key_of_cell(found->value) : PropertyValue();
}

/// What one element adds to a total.
class Terms {
 public:
  Terms(const Takeoff& takeoff, const std::optional<double>& rule) : takeoff_(takeoff), rule_(rule) {
    using enum BaseQuantity;
    const std::span<const BaseQuantity> listed = standard_quantities(takeoff.form);
    const auto is_listed = [&](BaseQuantity quantity) { return std::ranges::count(listed, quantity) > 0; };
    for (const BaseQuantity area : {NetSideArea, NetArea, Area, NetFloorArea}) {
      if (!is_listed(area)) continue;
      has_area_ = true;
      whole_.net_area = base(area);
      has_rule_ = area == NetSideArea || area == NetArea;
      if (has_rule_) by_rule_ = base(area == NetSideArea ? SideAreaByRule : AreaByRule);
    }
    // The longer side of a slab is nothing to bill.
    has_length_ = is_listed(Length) && takeoff.form != Form::Slab;
    whole_.gross_volume = base(GrossVolume);
    whole_.net_volume = base(NetVolume);
    whole_.net_weight = base(NetWeight);
  }

  void add_whole(Total& total) const { add(total, whole_, by_rule_, true); }

  /// An element that has a material twice counts once, and so does its length.
  void add_material(Total& total, MaterialQuantities one, bool is_first) const {
    if (takeoff_.materials.size() == 1 && !one.net_area) one.net_area = whole_.net_area;
    add(total, one, takeoff_.materials.size() == 1 ? by_rule_ : layer_by_rule(one), is_first);
  }

 private:
  std::optional<double> base(BaseQuantity quantity) const { return value_of(takeoff_.base, quantity); }

  void add(Total& total, const MaterialQuantities& one, const std::optional<double>& by_rule,
           bool is_first) const {
    auto& [gross_volume, net_volume, net_area, net_weight, length, area_by_rule] = total.sums;
    if (!takeoff_.of_parts) {
      gross_volume.add(one.gross_volume);
      net_volume.add(one.net_volume);
      net_weight.add(one.net_weight, takeoff_.form != Form::Space);
    }
    net_area.add(one.net_area, has_area_);
    area_by_rule.add(by_rule, has_rule_);
    if (!is_first) return;
    ++total.count;
    length.add(has_length_ ? base(BaseQuantity::Length) : std::nullopt, has_length_);
  }

  /// A layer gets back what the rule leaves undeducted in its element. That holds only if the small openings
  /// pass through all layers.
  std::optional<double> layer_by_rule(const MaterialQuantities& layer) const {
    if (!rule_ || !by_rule_ || !whole_.net_area || !layer.net_area) return std::nullopt;
    constexpr double kMillimetre = 1e-3;
    const double thickness = base(BaseQuantity::Width).value_or(HUGE_VAL);
    for (const BaseQuantities& opening : takeoff_.features) {
      const double area = value_of(opening, BaseQuantity::Area).value_or(0);
      const double depth = value_of(opening, BaseQuantity::Depth).value_or(0);
      if (area > 0 && area <= *rule_ * (1 + 1e-6) && depth < thickness - kMillimetre) return std::nullopt;
    }
    return *layer.net_area + *by_rule_ - *whole_.net_area;
  }

  const Takeoff& takeoff_;
  std::optional<double> rule_;
  MaterialQuantities whole_;
  std::optional<double> by_rule_;
  bool has_area_ = false;
  bool has_rule_ = false;
  bool has_length_ = false;
};

}  // namespace

bool is_material(const Record& record) {
  return record.takeoff && !record.takeoff->of_parts && record.takeoff->form != Form::Space &&
         record.ifc_class != kVirtualElement;
}

void Sum::add(const std::optional<double>& term, bool class_has_it) {
  if (term) {
    value = value.value_or(0) + *term;
  } else {
    ++(class_has_it ? blanks : unmeasured);
  }
}

void Total::add_junctions(const Record& record) {
  if (is_of_parts(record)) return;
  const auto values = junction_values(record);
  for (std::size_t i = 0; i < values.size(); ++i) junctions[i].add(values[i]);
}

void Totals::add(const Record& record, const std::string& file) {
  const auto material = std::ranges::find(by_, "material");
  if (!record.takeoff || record.ifc_class == kVirtualElement) return;
  if (material != by_.end() && !is_material(record)) return;
  Key key;
  key.reserve(by_.size());
  for (const std::string& column : by_) key.push_back(key_in_column(column, record, file, *options_));

  if (!junction_names().empty()) rows_[key].add_junctions(record);
  const Terms terms(*record.takeoff, rule_of(*options_));
  if (material == by_.end() || record.takeoff->materials.empty()) return terms.add_whole(rows_[key]);
  std::set<std::string> counted;
  for (const MaterialQuantities& one : record.takeoff->materials) {
    if (one.material.air_gap) continue;
    key[material - by_.begin()] = key_of_text(one.material.name);
    terms.add_material(rows_[key], one, counted.insert(one.material.name).second);
  }
}

std::span<const BaseQuantity> Totals::quantities() const {
  return std::span(kSummed).first(kSummed.size() - (rule_of(*options_) ? 0 : 1));
}

std::span<const std::string_view> Totals::junction_names() const {
  const bool given = options_->junctions && std::ranges::count(by_, "material") == 0;
  return std::span(kJunctionNames).first(given ? kJunctionNames.size() : 0);
}

List Totals::describe() const {
  List list;
  for (const auto& [key, total] : rows_) {
    Object by, left_out;
    add_cells(by, by_, key);
    Object row = Object().add("by", std::move(by)).add("elements", total.count);
    const auto add = [&](std::string_view name, const Sum& sum) {
      row.add(std::string(name), sum.value);
      if (sum.left_out() > 0) left_out.add(std::string(name), sum.left_out());
    };
    for (std::size_t i = 0; i < quantities().size(); ++i) add(name_of(kSummed[i]), total.sums[i]);
    for (std::size_t i = 0; i < junction_names().size(); ++i) add(kJunctionNames[i], total.junctions[i]);
    list.emplace_back(std::move(row).add("left_out", std::move(left_out)));
  }
  return list;
}

}  // namespace netbody::plain
