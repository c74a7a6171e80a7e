#include "io/export/takeoff.h"

#include <algorithm>

namespace netbody::output {

std::string_view unit_of(BaseQuantity quantity) {
  return std::array{"m", "m²", "m³", "kg"}.at(static_cast<std::size_t>(dimension_of(quantity)));
}

void Sum::add(const std::optional<double>& term) {
  if (term) {
    value = value.value_or(0) + *term;
  } else {
    ++blanks;
  }
}

void TakeoffTotals::add(const Record& record) {
  using enum BaseQuantity;
  if (!record.takeoff || record.ifc_class == kVirtualElement) return;
  const Takeoff& takeoff = *record.takeoff;
  const BaseQuantity area = takeoff.form == Form::Wall ? NetSideArea : NetArea;
  const bool has_sides = std::ranges::count(standard_quantities(takeoff.form), area) != 0;
  const auto add_to = [&](TakeoffTotal& total, const MaterialQuantities& values) {
    total.gross_volume.add(values.gross_volume);
    total.net_volume.add(values.net_volume);
    if (has_sides || values.net_area) total.net_area.add(values.net_area);
    total.net_weight.add(values.net_weight);
  };
  const MaterialQuantities whole{.gross_volume = value_of(takeoff.base, GrossVolume),
                                 .net_volume = value_of(takeoff.base, NetVolume),
                                 .net_area = value_of(takeoff.base, area),
                                 .net_weight = value_of(takeoff.base, NetWeight)};
  TakeoffTotal& type = types[{record.ifc_class, record.type}];
  ++type.count;
  add_to(type, whole);

  std::set<std::string> counted;
  for (const MaterialQuantities& one : takeoff.materials.empty() ? std::span(&whole, 1) : takeoff.materials) {
    const Material& material = one.material;
    if (material.air_gap) continue;
    materials[material.name].count += counted.insert(material.name).second ? 1 : 0;
    add_to(materials[material.name], one);
    if (!material.density && !material.name.empty()) without_density.insert(material.name);
  }
}

}  // namespace netbody::output
