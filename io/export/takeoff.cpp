#include "io/export/takeoff.h"

namespace netbody::output {

std::string_view unit_of(BaseQuantity quantity) {
  return std::array{"m", "m²", "m³", "kg", "pcs"}.at(static_cast<std::size_t>(dimension_of(quantity)));
}

void MaterialNames::add(const Record& record) {
  if (!plain::is_material(record)) return;
  for (const MaterialQuantities& one : record.takeoff.value().materials) {
    const Material& material = one.material;
    if (material.air_gap || material.name.empty()) continue;
    all.insert(material.name);
    if (!material.density) without_density.insert(material.name);
  }
}

}  // namespace netbody::output
