#include "io/ifc/model/map_conversion.h"

#include <netbody/placement.h>

#include "io/step/syntax.h"

namespace netbody::ifc {
namespace {

bool converts_the_model(const Instance& operation) {
  return step::same_word(operation[Attr::SourceCRS].instance().label(Attr::ContextType), "Model");
}

/// The frame to which the conversion relates, in the world: the WorldCoordinateSystem of its context.
Transform source_frame(const Instance& operation, const Units& units) {
  Instance context = operation[Attr::SourceCRS].instance();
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

/// Makes the conversion of `source` that of the world. `unit_ratio` is the map's unit over the model's.
void relate_to_world(const Transform& source, double unit_ratio, MapConversion& conversion) {
  // Exporters differ on whether the scale holds that ratio. The scale between metres is always near 1.
  const double with_ratio = conversion.scale * unit_ratio;
  const double scale =
      std::abs(std::log(with_ratio)) < std::abs(std::log(conversion.scale)) ? with_ratio : conversion.scale;
  const Vec2 x = conversion.x_axis;
  const auto on_map = [&](const Vec3& v) {
    return Vec3(v.x() * x.x() - v.y() * x.y(), v.x() * x.y() + v.y() * x.x(), v.z());
  };
  const Transform from_world = source.inverse(Eigen::Isometry);
  conversion.origin += scale * on_map(conversion.factors.cwiseProduct(from_world.translation()));
  if (!source.linear().isIdentity(0))
    conversion.x_axis = on_map(from_world.linear().col(0)).head<2>().normalized();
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

}  // namespace

std::optional<MapConversion> read_map_conversion(const step::File& file, const Units& units,
                                                 std::vector<Note>& notes) {
  const std::vector<Instance> operations = file.instances_of(Class::IfcCoordinateOperation);
  if (operations.empty()) return std::nullopt;
  try {
    const auto own = std::ranges::find_if(operations, converts_the_model);
    const Instance& operation = own != operations.end() ? *own : operations.front();
    const Instance map = operation[Attr::TargetCRS].instance();
    const double unit = map[Attr::MapUnit] ? size_of_unit(map[Attr::MapUnit].instance()) : units.length;
    MapConversion conversion = read(operation, map, unit);
    relate_to_world(source_frame(operation, units), unit / units.length, conversion);
    if (!conversion.origin.allFinite()) operation.fail("its origin is too far away");
    return conversion;
  } catch (const step::Error& error) {
    notes.push_back(
        kUnreadableMapConversion.saying(std::string("the map conversion is left out: ") + error.what()));
    return std::nullopt;
  }
}

}  // namespace netbody::ifc
