#include "io/plain/colours.h"

namespace netbody::plain {
namespace {

struct ClassColour {
  std::string_view prefix;  ///< Also covers such subtypes as IfcWallStandardCase and IfcStairFlight.
  Colour colour;
};

constexpr Colour kConcrete{0.72F, 0.72F, 0.70F, 1};
constexpr Colour kSteel{0.47F, 0.54F, 0.62F, 1};
constexpr Colour kTimber{0.67F, 0.50F, 0.33F, 1};
constexpr Colour kGlass{0.60F, 0.78F, 0.88F, 0.45F};
constexpr Colour kServices{0.45F, 0.66F, 0.64F, 1};
constexpr Colour kOther{0.78F, 0.78F, 0.78F, 1};

constexpr auto kClassColours = std::to_array<ClassColour>({
    {"IfcWall", {0.90F, 0.88F, 0.83F, 1}},
    {"IfcCovering", {0.93F, 0.92F, 0.89F, 1}},
    {"IfcRoof", {0.65F, 0.32F, 0.25F, 1}},
    {"IfcSite", {0.58F, 0.69F, 0.47F, 1}},
    {"IfcSpace", {0.55F, 0.72F, 0.92F, 0.2F}},
    {"IfcSlab", kConcrete},
    {"IfcFooting", kConcrete},
    {"IfcPile", kConcrete},
    {"IfcStair", kConcrete},
    {"IfcRamp", kConcrete},
    {"IfcBeam", kSteel},
    {"IfcColumn", kSteel},
    {"IfcMember", kSteel},
    {"IfcPlate", kSteel},
    {"IfcRailing", kSteel},
    {"IfcReinforcing", kSteel},
    {"IfcDoor", kTimber},
    {"IfcFurni", kTimber},
    {"IfcWindow", kGlass},
    {"IfcCurtainWall", kGlass},
    {"IfcFlow", kServices},
    {"IfcPipe", kServices},
    {"IfcDuct", kServices},
});

}  // namespace

Colour colour_of_class(std::string_view ifc_class) {
  for (const auto& [prefix, colour] : kClassColours) {
    if (ifc_class.starts_with(prefix)) return colour;
  }
  return kOther;
}

}  // namespace netbody::plain
