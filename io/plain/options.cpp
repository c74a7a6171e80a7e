#include "io/plain/options.h"

#include <cmath>

namespace netbody::plain {

std::vector<std::string> class_names(std::string_view list) {
  constexpr std::string_view kSeparators = ", ";
  std::vector<std::string> names;
  for (std::size_t start = list.find_first_not_of(kSeparators); start != std::string_view::npos;) {
    const std::size_t end = list.find_first_of(kSeparators, start);
    names.emplace_back(list.substr(start, end - start));
    start = list.find_first_not_of(kSeparators, end);
  }
  return names;
}

Densities parse_densities(std::string_view bytes) {
  Result<Densities> densities = Densities::parse(bytes);
  if (!densities) throw std::invalid_argument("the densities cannot be read: " + densities.error());
  return *std::move(densities);
}

Densities densities_of(const std::map<std::string, double>& table) {
  Densities densities;
  for (const auto& [material, density] : table) {
    if (!(density >= 0) || !std::isfinite(density))
      throw std::invalid_argument(material + " has no valid density");
    densities.set(material, density);
  }
  return densities;
}

void require_standard_quantities(const Options& geometry) {
  if (geometry.min_void > 0 || geometry.fuse_items) {
    throw std::invalid_argument(
        "stored quantities follow the standard's definition, so small voids cannot be left "
        "out and items cannot be fused");
  }
}

}  // namespace netbody::plain
