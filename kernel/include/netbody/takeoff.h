// The numbers that an element is billed by: its base quantities, and those of its materials and openings.
// docs/takeoff.md defines each. Values are metres, square metres, cubic metres and kilograms.
#pragma once

#include <netbody/resolve.h>

#include <map>
#include <span>

namespace netbody {

/// The standard's names, and two of netbody's for areas by a rule of measurement.
enum class BaseQuantity {
  Length,
  Width,
  Height,
  Depth,
  Perimeter,
  GrossFootprintArea,
  NetFootprintArea,
  GrossSideArea,
  NetSideArea,
  SideAreaByRule,
  GrossArea,
  NetArea,
  AreaByRule,
  Area,
  CrossSectionArea,
  OuterSurfaceArea,
  GrossSurfaceArea,
  NetSurfaceArea,
  Volume,
  GrossVolume,
  NetVolume,
  GrossWeight,
  NetWeight,
  GrossCrossSectionArea,
  NetCrossSectionArea,
  ProjectedArea,
  GrossPerimeter,
  GrossFloorArea,
  NetFloorArea,
  GrossWallArea,
  GrossCeilingArea,
  NetCeilingArea,
  Count,
  Weight,
};

/// One that is not defined for the shape, or cannot be trusted, is absent.
using BaseQuantities = std::map<BaseQuantity, double>;

/// What an element is, which decides what its length, its width and its areas mean.
enum class Form {
  Other,
  Wall,
  Slab,
  Plate,
  Covering,
  Beam,
  Column,
  Member,
  Footing,
  Pile,
  PipeSegment,
  DuctSegment,
  CableCarrierSegment,
  CableSegment,
  Space,
  Door,
  Window,
  Roof,
  StairFlight,
  Railing,
  ReinforcingElement,
};

enum class Dimension { Length, Area, Volume, Mass, Count };

/// How an element's volume was divided among its materials.
enum class Division {
  None,      ///< It was not.
  Whole,     ///< One material has all of it.
  Bands,     ///< The body was cut along the faces of its layers.
  Items,     ///< Each constituent has its own items.
  Shares,    ///< In proportion to thicknesses or fractions, which is only an estimate.
  Profiles,  ///< Each material has the part of the body that its profile sweeps.
};

/// Each views a static, zero-terminated string.
NETBODY_API std::string_view name_of(BaseQuantity quantity);
NETBODY_API std::string_view name_of(Form form);
NETBODY_API std::string_view name_of(Division division);

NETBODY_API Dimension dimension_of(BaseQuantity quantity);

/// What the standard lists in the form's Qto_*BaseQuantities. Nothing for Form::Other.
NETBODY_API std::span<const BaseQuantity> standard_quantities(Form form);

/// A layer, a constituent, or the one material of an element.
struct Material {
  std::string name;
  std::optional<double> density;  ///< Kilograms in a cubic metre.
  std::optional<double>
      thickness;         ///< Either all of an element's materials are layers and have one, or none.
  bool air_gap = false;  ///< A layer that takes up room and weighs nothing.
  /// Of a constituent, the Shape::id of the solids that are made of it, or of Groups that hold only such.
  std::vector<Id> items;
  std::optional<double> fraction;  ///< Of a constituent, its share of the volume.
  Profile profile;  ///< Of one in a set of profiles, its part of the profile that the body is extruded from.
  Id style = 0;     ///< As Part::style.
};

/// Where an element's layers were found to lie in its body.
struct Layering {
  Transform frame = Transform::Identity();  ///< From the element's. The layers stand upright in it.
  /// One path more than there are layers, each with the same number of points. Layer i lies between the paths
  /// i and i + 1, seen along the z of that frame. The outer paths clear the body.
  std::vector<std::vector<Vec2>> borders;
  std::vector<Material> materials;
};

/// Where an element's layers lie: IfcMaterialLayerSetUsage.
struct LayerUsage {
  /// They follow each other along x (0), to the left of Subject::axis or else along y (1), or along the z of
  /// the body's extrusion or else of the element (2).
  int direction = 1;
  bool positive = true;  ///< Otherwise they follow each other the opposite way.
  double offset = 0;     ///< Where the first one starts.
};

/// What a takeoff must know of an element besides its geometry.
struct Subject {
  Form form = Form::Other;
  Curve axis;          ///< The reference line of a wall or a bar, in the element's frame. May be empty.
  bool strip = false;  ///< Whether a footing runs along a path, whichever way it is extruded.
  std::vector<Material> materials;
  std::optional<LayerUsage> usage;
  bool inherited =
      false;              ///< Whether the materials are those of a whole. Layers then count only if they fit.
  bool profiled = false;  ///< Whether the model says that the profile of its extrusion is its cross-section.
  std::optional<double> mass_per_length;  ///< Kilograms in a metre. It goes before any density.
  std::optional<Vec2> overall_size;       ///< The stated width and height of a door or a window.
  std::optional<Element> opening;         ///< What a door or a window fills, if it states no size.
  bool of_parts = false;  ///< Whether the items are the parts of a whole: see Takeoff::of_parts.
};

struct MaterialQuantities {
  Material material;
  std::optional<double> gross_volume;
  std::optional<double> net_volume;
  std::optional<double> net_area;  ///< Of a layer, in the middle of its thickness.
  std::optional<double> gross_weight;
  std::optional<double> net_weight;
};

struct Takeoff {
  Form form = Form::Other;
  BaseQuantities base;
  std::vector<BaseQuantities> features;  ///< What each void takes, in the order of Element::features.
  Division division = Division::None;
  std::vector<MaterialQuantities> materials;  ///< In the order of Subject::materials.
  /// The element consists of parts that have volumes and materials of their own. It has only lengths and
  /// areas, and its missing volumes are no blanks.
  bool of_parts = false;
  std::optional<Layering> layering;  ///< With Division::Bands.
};

struct TakeoffOptions {
  /// Square metres. If set, the areas by rule are given: they leave an opening of up to this area undeducted.
  std::optional<double> min_opening_area;

  bool operator==(const TakeoffOptions&) const = default;
};

struct Survey {
  NetBody body;  ///< Its notes include those of the takeoff, which leave its status as it is.
  Takeoff takeoff;
};

/// A Resolver that takes off quantities too. Safe to call from several threads at once.
class NETBODY_API Surveyor {
 public:
  explicit Surveyor(const Options& options = {}, const TakeoffOptions& takeoff = {},
                    std::function<bool()> cancelled = {});
  ~Surveyor();
  Surveyor(const Surveyor&) = delete;
  Surveyor& operator=(const Surveyor&) = delete;

  /// Trouble comes back as blanks and notes, never as an exception.
  Survey survey(const Element& element, const Subject& subject) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace netbody
