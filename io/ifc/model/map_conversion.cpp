#include "io/ifc/model/map_conversion.h"

#include <netbody/placement.h>

#include "io/ifc/model/notes.h"
#include "io/step/syntax.h"
#include "kernel/core/tolerance.h"

namespace netbody::ifc {
namespace {

/// Metres. No map has larger coordinates, even with the number of its zone in front.
constexpr double kWidestMap = 1e8;

bool is_model_context(const Instance& context) {
  return step::same_word(context.label(Attr::ContextType), "Model");
}

bool converts_the_model(const Instance& operation) {
  return is_model_context(operation[Attr::SourceCRS].instance());
}

/// Of two scales, whether the first is nearer to 1.
bool is_nearer_to_one(double a, double b) { return std::abs(std::log(a)) < std::abs(std::log(b)); }

/// Metres in the unit of a map that names none. It is the project's, unless the scale turns that into metres.
double unnamed_map_unit(double scale, const Units& units) {
  return is_nearer_to_one(scale / units.length, scale) ? 1 : units.length;
}

/// The WorldCoordinateSystem of a context, in the world.
Transform frame_of_context(Instance context, const Units& units) {
  if (const Value parent = context[Attr::ParentContext]) context = parent.instance();
  if (!context[Attr::WorldCoordinateSystem]) return Transform::Identity();
  const Instance placement = context[Attr::WorldCoordinateSystem].instance(Class::IfcPlacement);
  const auto vector = [&](Attr name) -> std::optional<Vec3> {
    step::Grouping grouping;
    if (!placement[name]) return std::nullopt;
    return Vec3(placement[name].instance().coordinates(&grouping).data());
  };
  const Result<Transform> frame = frame_of({units.length * vector(Attr::Location).value_or(Vec3::Zero()),
                                            vector(Attr::Axis), vector(Attr::RefDirection)});
  if (!frame) placement.fail(frame.error());
  return *frame;
}

/// Makes the conversion of `source` that of the world, and gives it its matrix. `unit_ratio` is the map's
/// unit over the model's.
void relate_to_world(const Transform& source, double unit_ratio, MapConversion& conversion) {
  // Exporters differ on whether the scale holds that ratio, and which way up. Between metres it is near 1.
  const double stated = conversion.scale > 0 ? conversion.scale : 1;
  const double scale = std::min({stated, stated * unit_ratio, stated / unit_ratio}, is_nearer_to_one);
  const Vec2 x = conversion.x_axis;
  Transform on_map;
  on_map.matrix() << x.x(), -x.y(), 0, conversion.origin.x(), x.y(), x.x(), 0, conversion.origin.y(), 0, 0, 1,
      conversion.origin.z();
  const Transform from_world = source.inverse(Eigen::Isometry);
  conversion.matrix = on_map * Eigen::Scaling(Vec3(scale * conversion.factors)) * from_world;
  conversion.origin = conversion.matrix.translation();
  if (!source.linear().isIdentity(0))
    conversion.x_axis = (on_map.linear() * from_world.linear().col(0)).head<2>().normalized();
}

/// `unit` is that of the map, in metres.
MapConversion read(const Instance& operation, const Instance& map, double unit) {
  MapConversion conversion{.crs = map.label(Attr::Name)};
  if (operation.is_a(Class::IfcRigidOperation)) {
    const Value first = operation[Attr::FirstCoordinate];
    if (first.is("IFCPLANEANGLEMEASURE")) first.fail("is an angle, and only offsets in length are reported");
    conversion.origin = unit * Vec3(first.number(), operation[Attr::SecondCoordinate].number(),
                                    operation[Attr::Height].number_or(0));
    return conversion;
  }
  conversion.origin = unit * Vec3(operation[Attr::Eastings].number(), operation[Attr::Northings].number(),
                                  operation[Attr::OrthogonalHeight].number());
  const Vec2 axis(operation[Attr::XAxisAbscissa].number_or(1), operation[Attr::XAxisOrdinate].number_or(0));
  if (axis.isZero(0)) operation.fail("its x axis has no length");
  conversion.x_axis = axis.stableNormalized();
  conversion.scale = operation[Attr::Scale].number_or(1);
  conversion.factors = {operation[Attr::FactorX].number_or(1), operation[Attr::FactorY].number_or(1),
                        operation[Attr::FactorZ].number_or(1)};
  return conversion;
}

MapConversion of_operations(std::span<const Instance> operations, const Units& units) {
  const auto own = std::ranges::find_if(operations, converts_the_model);
  const Instance& operation = own != operations.end() ? *own : operations.front();
  const Instance map = operation[Attr::TargetCRS].instance();
  const double unit = map[Attr::MapUnit] ? size_of_unit(map[Attr::MapUnit].instance())
                                         : unnamed_map_unit(operation[Attr::Scale].number_or(1), units);
  MapConversion conversion = read(operation, map, unit);
  relate_to_world(frame_of_context(operation[Attr::SourceCRS].instance(), units), unit / units.length,
                  conversion);
  if (!conversion.matrix.matrix().allFinite()) operation.fail("its origin is too far away");
  return conversion;
}

std::optional<Instance> set_named(std::span<const Instance> sets, std::string_view name) {
  const auto found = std::ranges::find_if(
      sets, [&](const Instance& set) { return step::same_word(set.label(Attr::Name), name); });
  return found != sets.end() ? std::optional(*found) : std::nullopt;
}

std::optional<Value> property_named(const std::optional<Instance>& set, std::string_view name) {
  if (!set) return std::nullopt;
  for (const Value member : (*set)[Attr::HasProperties].list()) {
    const Instance property = member.instance();
    if (step::same_word(property.label(Attr::Name), name) && property[Attr::NominalValue])
      return property[Attr::NominalValue];
  }
  return std::nullopt;
}

/// IFC2X3 has no entities for this, so buildingSMART's guide gives it two property sets.
std::optional<MapConversion> of_property_sets(const step::File& file, const Units& units) {
  const std::vector<Instance> sets = file.instances_of(Class::IfcPropertySet);
  // A model has thousands of sets, and a look at their text is much quicker than decoding their names.
  const auto found = std::ranges::find_if(sets, [](const Instance& one) {
    if (!one.may_start_with(Attr::Name, 'E')) return false;
    const std::string_view text = one.text();
    return (text.find("version'") != std::string_view::npos ||
            text.find("VERSION'") != std::string_view::npos) &&
           set_named({&one, 1}, "ePSet_MapConversion");
  });
  const std::optional<Instance> set = found != sets.end() ? std::optional(*found) : std::nullopt;
  if (!set) return std::nullopt;
  const auto number = [&](std::string_view name, double fallback) {
    const std::optional<Value> value = property_named(set, name);
    return value ? value->number() : fallback;
  };
  const std::optional<Value> crs = property_named(set_named(sets, "ePSet_ProjectedCRS"), "Name");
  const Vec2 axis(number("XAxisAbscissa", 1), number("XAxisOrdinate", 0));
  if (axis.isZero(0)) set->fail("its x axis has no length");
  MapConversion conversion{crs ? crs->string() : std::string(),
                           Vec3(number("Eastings", 0), number("Northings", 0), number("OrthogonalHeight", 0)),
                           axis.stableNormalized(), number("Scale", 1)};
  // No map is in millimetres. In such a project the numbers are metres, unless they are too large for that.
  const bool in_metres = units.length < 0.1 && conversion.origin.lpNorm<Eigen::Infinity>() < kWidestMap;
  const double unit = in_metres ? 1 : unnamed_map_unit(conversion.scale, units);
  conversion.origin *= unit;
  relate_to_world(Transform::Identity(), unit / units.length, conversion);
  if (!conversion.matrix.matrix().allFinite()) set->fail("its origin is too far away");
  return conversion;
}

/// Before there were conversions, exporters put the model on the map with its context.
std::optional<MapConversion> of_world_frame(const step::File& file, const Units& units,
                                            std::vector<Note>& notes) {
  const std::vector<Instance> contexts = file.instances_of(Class::IfcGeometricRepresentationContext);
  const auto own = std::ranges::find_if(contexts, is_model_context);
  Transform frame = Transform::Identity();
  try {
    if (own != contexts.end()) frame = frame_of_context(*own, units);
  } catch (const step::Error&) {
    return std::nullopt;  // Nothing says that it was meant as a conversion.
  }
  if (frame.linear().isIdentity(kLeastSine) && frame.translation().norm() <= kNominalSlack)
    return std::nullopt;
  notes.push_back(kAssumedMapConversion.note());
  return MapConversion{
      .origin = frame.translation(), .x_axis = frame.linear().col(0).head<2>().normalized(), .matrix = frame};
}

}  // namespace

std::optional<MapConversion> read_map_conversion(const step::File& file, const Units& units,
                                                 std::vector<Note>& notes) {
  try {
    const std::vector<Instance> operations = file.instances_of(Class::IfcCoordinateOperation);
    if (!operations.empty()) return of_operations(operations, units);
    std::optional<MapConversion> stated =
        file.schema_name().starts_with("IFC2") ? of_property_sets(file, units) : std::nullopt;
    return stated ? stated : of_world_frame(file, units, notes);
  } catch (const step::Error& error) {
    notes.push_back(
        kUnreadableMapConversion.saying(std::string("the map conversion is left out: ") + error.what()));
    return std::nullopt;
  }
}

}  // namespace netbody::ifc
