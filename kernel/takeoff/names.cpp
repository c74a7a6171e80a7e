// The names of the base quantities, and the sets in which the standard lists them.
#include <netbody/takeoff.h>

namespace netbody {

std::string_view name_of(BaseQuantity quantity) {
  return std::array{"Length",           "Width",
                    "Height",           "Depth",
                    "Perimeter",        "GrossFootprintArea",
                    "NetFootprintArea", "GrossSideArea",
                    "NetSideArea",      "SideAreaByRule",
                    "GrossArea",        "NetArea",
                    "AreaByRule",       "Area",
                    "CrossSectionArea", "OuterSurfaceArea",
                    "GrossSurfaceArea", "NetSurfaceArea",
                    "Volume",           "GrossVolume",
                    "NetVolume",        "GrossWeight",
                    "NetWeight"}
      .at(static_cast<std::size_t>(quantity));
}

std::string_view name_of(Form form) {
  return std::array{"Other", "Wall",   "Slab",   "Plate",   "Covering",
                    "Beam",  "Column", "Member", "Footing", "Pile"}
      .at(static_cast<std::size_t>(form));
}

std::string_view name_of(Division division) {
  return std::array{"none", "whole", "bands", "items", "shares"}.at(static_cast<std::size_t>(division));
}

Dimension dimension_of(BaseQuantity quantity) {
  if (quantity <= BaseQuantity::Perimeter) return Dimension::Length;
  if (quantity < BaseQuantity::Volume) return Dimension::Area;
  return quantity < BaseQuantity::GrossWeight ? Dimension::Volume : Dimension::Mass;
}

std::span<const BaseQuantity> standard_quantities(Form form) {
  using enum BaseQuantity;
  static constexpr std::array kWall{Length,           Width,         Height,      GrossFootprintArea,
                                    NetFootprintArea, GrossSideArea, NetSideArea, GrossVolume,
                                    NetVolume,        GrossWeight,   NetWeight};
  static constexpr std::array kSlab{Width,   Length,      Depth,     Perimeter,   GrossArea,
                                    NetArea, GrossVolume, NetVolume, GrossWeight, NetWeight};
  static constexpr std::array kPlate{Width,       Perimeter, GrossArea,   NetArea,
                                     GrossVolume, NetVolume, GrossWeight, NetWeight};
  static constexpr std::array kCovering{Width, GrossArea, NetArea};
  static constexpr std::array kBeam{Length,           CrossSectionArea, OuterSurfaceArea,
                                    GrossSurfaceArea, NetSurfaceArea,   GrossVolume,
                                    NetVolume,        GrossWeight,      NetWeight};
  static constexpr std::array kFooting{
      Length,           Width,       Height,    CrossSectionArea, OuterSurfaceArea,
      GrossSurfaceArea, GrossVolume, NetVolume, GrossWeight,      NetWeight};
  static constexpr std::array kPile{Length,      CrossSectionArea, OuterSurfaceArea, GrossSurfaceArea,
                                    GrossVolume, NetVolume,        GrossWeight,      NetWeight};
  static constexpr std::array<std::span<const BaseQuantity>, 10> kSets{
      {{}, kWall, kSlab, kPlate, kCovering, kBeam, kBeam, kBeam, kFooting, kPile}};
  return kSets.at(static_cast<std::size_t>(form));
}

}  // namespace netbody
