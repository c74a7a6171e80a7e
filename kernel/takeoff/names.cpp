// The names of the base quantities, and the sets in which the standard lists them.
#include <netbody/takeoff.h>

namespace netbody {
namespace {

struct QuantityEntry {
  std::string_view name;
  Dimension dimension;
};

/// In the order of BaseQuantity.
constexpr auto kQuantityEntries = std::to_array<QuantityEntry>({
    {"Length", Dimension::Length},
    {"Width", Dimension::Length},
    {"Height", Dimension::Length},
    {"Depth", Dimension::Length},
    {"Perimeter", Dimension::Length},
    {"GrossFootprintArea", Dimension::Area},
    {"NetFootprintArea", Dimension::Area},
    {"GrossSideArea", Dimension::Area},
    {"NetSideArea", Dimension::Area},
    {"SideAreaByRule", Dimension::Area},
    {"GrossArea", Dimension::Area},
    {"NetArea", Dimension::Area},
    {"AreaByRule", Dimension::Area},
    {"Area", Dimension::Area},
    {"CrossSectionArea", Dimension::Area},
    {"OuterSurfaceArea", Dimension::Area},
    {"GrossSurfaceArea", Dimension::Area},
    {"NetSurfaceArea", Dimension::Area},
    {"Volume", Dimension::Volume},
    {"GrossVolume", Dimension::Volume},
    {"NetVolume", Dimension::Volume},
    {"GrossWeight", Dimension::Mass},
    {"NetWeight", Dimension::Mass},
    {"GrossCrossSectionArea", Dimension::Area},
    {"NetCrossSectionArea", Dimension::Area},
    {"ProjectedArea", Dimension::Area},
    {"GrossPerimeter", Dimension::Length},
    {"GrossFloorArea", Dimension::Area},
    {"NetFloorArea", Dimension::Area},
    {"GrossWallArea", Dimension::Area},
    {"GrossCeilingArea", Dimension::Area},
    {"NetCeilingArea", Dimension::Area},
    {"Count", Dimension::Count},
    {"Weight", Dimension::Mass},
});
static_assert(kQuantityEntries.size() == static_cast<std::size_t>(BaseQuantity::Weight) + 1);

struct FormEntry {
  std::string_view name;
  std::span<const BaseQuantity> quantities;
};

const FormEntry& entry_of(Form form) {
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
  // The NetWeight of a pipe is with what flows in it, which no body shows.
  static constexpr std::array kPipe{Length, GrossCrossSectionArea, NetCrossSectionArea, OuterSurfaceArea,
                                    GrossWeight};
  static constexpr std::array kCable{Length, CrossSectionArea, OuterSurfaceArea, GrossWeight};
  static constexpr std::array kSpace{Height,         GrossPerimeter, GrossFloorArea,
                                     NetFloorArea,   GrossWallArea,  GrossCeilingArea,
                                     NetCeilingArea, GrossVolume,    NetVolume};
  static constexpr std::array kFilling{Width, Height, Perimeter, Area};
  static constexpr std::array kRoof{GrossArea, NetArea, ProjectedArea};
  static constexpr std::array kFlight{Length, GrossVolume, NetVolume};
  static constexpr std::array kRailing{Length};
  static constexpr std::array kReinforcing{Count, Length, Weight};
  static constexpr auto kEntries = std::to_array<FormEntry>({
      {"Other", {}},
      {"Wall", kWall},
      {"Slab", kSlab},
      {"Plate", kPlate},
      {"Covering", kCovering},
      {"Beam", kBeam},
      {"Column", kBeam},
      {"Member", kBeam},
      {"Footing", kFooting},
      {"Pile", kPile},
      {"PipeSegment", kPipe},
      {"DuctSegment", kPipe},
      {"CableCarrierSegment", kCable},
      {"CableSegment", kCable},
      {"Space", kSpace},
      {"Door", kFilling},
      {"Window", kFilling},
      {"Roof", kRoof},
      {"StairFlight", kFlight},
      {"Railing", kRailing},
      {"ReinforcingElement", kReinforcing},
  });
  return kEntries.at(static_cast<std::size_t>(form));
}

}  // namespace

std::string_view name_of(BaseQuantity quantity) {
  return kQuantityEntries.at(static_cast<std::size_t>(quantity)).name;
}

Dimension dimension_of(BaseQuantity quantity) {
  return kQuantityEntries.at(static_cast<std::size_t>(quantity)).dimension;
}

std::string_view name_of(Form form) { return entry_of(form).name; }

std::span<const BaseQuantity> standard_quantities(Form form) { return entry_of(form).quantities; }

std::string_view name_of(Division division) {
  return std::array{"none", "whole", "bands", "items", "shares", "profiles"}.at(
      static_cast<std::size_t>(division));
}

}  // namespace netbody
