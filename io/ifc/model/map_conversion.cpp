#include "io/ifc/model/map_conversion.h"

#include "io/step/syntax.h"

namespace netbody::ifc {
namespace {

bool converts_the_model(const Instance& operation) {
  return step::same_word(operation[Attr::SourceCRS].instance().label(Attr::ContextType), "Model");
}

MapConversion read(const Instance& operation, const Units& units) {
  const Instance map = operation[Attr::TargetCRS].instance();
  const double unit = map[Attr::MapUnit] ? size_of_unit(map[Attr::MapUnit].instance()) : units.length;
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
    MapConversion conversion = read(operation, units);
    if (!conversion.origin.allFinite()) operation.fail("its origin is too far away");
    return conversion;
  } catch (const step::Error& error) {
    notes.push_back(
        kUnreadableMapConversion.saying(std::string("the map conversion is left out: ") + error.what()));
    return std::nullopt;
  }
}

}  // namespace netbody::ifc
