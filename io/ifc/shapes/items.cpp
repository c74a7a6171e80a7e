#include "io/ifc/shapes/items.h"

#include <algorithm>

#include "io/ifc/shapes/advanced_faces.h"
#include "io/ifc/shapes/face_looks.h"
#include "io/ifc/shapes/faces.h"
#include "io/ifc/shapes/sectioned.h"
#include "io/ifc/shapes/solids.h"
#include "io/ifc/shapes/surfaces.h"

namespace netbody::ifc {
namespace {

Operator operator_of(const Instance& result) {
  const Value name = result[Attr::Operator];
  if (name.is("DIFFERENCE")) return Operator::Difference;
  if (name.is("UNION")) return Operator::Union;
  if (name.is("INTERSECTION")) return Operator::Intersection;
  name.fail("is not an operator");
}

Id id_or_zero(const Value& reference) {
  try {
    return reference.id();
  } catch (const step::Error&) {
    return 0;
  }
}

}  // namespace

bool is_drawing(const Instance& item) {
  const auto is_flat = [](const Instance& member) {
    return member.is_a(Class::IfcCurve) || member.is_a(Class::IfcPoint);
  };
  if (item.type() == Class::IfcGeometricSet) {
    return std::ranges::all_of(item[Attr::Elements].list(),
                               [&](const Value& member) { return is_flat(member.instance()); });
  }
  return is_flat(item) || std::ranges::any_of(std::array{Class::IfcGeometricCurveSet, Class::IfcBoundingBox,
                                                         Class::IfcTextLiteral, Class::IfcAnnotationFillArea,
                                                         Class::IfcStyledItem, Class::IfcCartesianPointList,
                                                         Class::IfcLightSource, Class::IfcPlacement,
                                                         Class::IfcEdge, Class::IfcVertex, Class::IfcSegment},
                                              [&](Class type) { return item.is_a(type); });
}

ShapePtr unusable(Id id, std::string reason, std::string_view code) {
  return share({.geometry = Unusable{std::move(reason), std::string(code)}, .id = id});
}

ShapePtr unusable(Id id, const std::runtime_error& error) {
  return unusable(id, error.what(), code_of(error));
}

void ItemReader::read(const Instance& representation, std::vector<ShapePtr>& shapes) {
  for (const Value item : representation[Attr::Items].list()) {
    try {
      if (ShapePtr shape = read_item(item)) shapes.push_back(std::move(shape));
    } catch (const GeometryError& refusal) {
      shapes.push_back(unusable(id_or_zero(item), refusal));
    }
  }
}

ShapePtr ItemReader::read_item(const Value& reference) {
  try {
    reader_.spend(1);
    return read_shape(reference.instance());
  } catch (const step::Error& error) {
    return unusable(id_or_zero(reference), error);
  }
}

ShapePtr ItemReader::read_shape(const Instance& item) {
  if (item.is_a(Class::IfcSweptAreaSolid)) return finish(read_swept_area(reader_, item), item);
  if (item.is_a(Class::IfcMappedItem)) return read_mapped(item);
  if (item.is_a(Class::IfcBooleanResult)) return read_boolean(item);
  if (item.is_a(Class::IfcCsgSolid)) {
    const Reader::Nested nested(reader_, item);
    ShapePtr root = read_operand(item[Attr::TreeRootExpression]);
    const bool styled = appearance_ != nullptr && appearance_->style_of_item(item.id()) != 0;
    return styled ? share({root->geometry, root->position, root->id, appearance_->style_of_item(item.id())})
                  : root;
  }
  return is_drawing(item) ? nullptr : finish(read_solid(item), item);
}

Shape ItemReader::read_tessellation(const Instance& set) {
  Faceted faceted = read_face_set(reader_, set);
  if (reader_.options().for_drawing) {
    if (appearance_ != nullptr) faceted.styles = appearance_->mapped_styles(set.id());
    faceted.normals = normals_of_corners(set, faceted);
  }
  return {std::move(faceted)};
}

// A B-rep with curved faces has only one style, which is that of its first styled face.
Shape ItemReader::read_boundary(const Instance& item) {
  const Faces faces = read_faces(reader_, item);
  std::vector<Id> styles =
      appearance_ != nullptr ? styles_of_faces(item, faces, *appearance_) : std::vector<Id>();
  const bool alike = std::ranges::adjacent_find(styles, std::not_equal_to()) == styles.end();
  const Id first = styles.empty() ? 0 : *std::ranges::find_if(styles, [](Id style) { return style != 0; });
  std::optional<Faceted> polygons = read_polygons(reader_, faces);
  if (!polygons)
    return {.geometry = read_advanced_brep(reader_, faces),
            .style = alike || appearance_->style_of_item(item.id()) == 0 ? first : 0};
  if (!alike) polygons->styles = std::move(styles);
  return {.geometry = *std::move(polygons), .style = alike ? first : 0};
}

Shape ItemReader::read_solid(const Instance& item) {
  if (item.is_a(Class::IfcTessellatedFaceSet)) return read_tessellation(item);
  if (item.is_a(Class::IfcHalfSpaceSolid)) return read_half_space(reader_, item);
  if (item.is_a(Class::IfcSweptDiskSolid)) return read_swept_disk(reader_, item);
  if (item.is_a(Class::IfcCsgPrimitive3D)) return read_primitive(reader_, item);
  if (item.is_a(Class::IfcSectionedSolidHorizontal)) return read_sectioned_solid(reader_, item);
  if (item.is_a(Class::IfcSectionedSpine)) return read_sectioned_spine(reader_, item);
  if (item.is_a(Class::IfcSectionedSurface)) return read_sectioned_surface(reader_, item);
  if (has_faces(item)) return read_boundary(item);
  if (!item.is_a(Class::IfcGeometricSet)) return read_sheet(reader_, item);
  for (const Value member : item[Attr::Elements].list()) {
    if (member.instance().is_a(Class::IfcGeometricSet)) member.fail("holds another set");
  }
  const Reader::Nested nested(reader_, item);
  return {read_group(item[Attr::Elements])};
}

Group ItemReader::read_group(const Value& items) {
  Group group;
  for (const Value item : items.list()) {
    if (ShapePtr shape = read_item(item)) group.items.push_back(std::move(shape));
  }
  return group;
}

ShapePtr ItemReader::read_mapped(const Instance& item) {
  const Instance map = item[Attr::MappingSource].instance(Class::IfcRepresentationMap);
  const Transform position =
      reader_.transformation(item[Attr::MappingTarget]) * reader_.frame(map[Attr::MappingOrigin]);
  const Reader::Scaled scaled(reader_, position);
  ShapePtr mapped = read_map(map);
  return mapped ? finish({Group{{std::move(mapped)}}, position}, item) : nullptr;
}

ShapePtr ItemReader::read_map(const Instance& map) {
  const ShapeKey key(map.id(), reader_.magnitude());
  const auto known = known_.find(key);
  const std::optional<SharedShape> shared = known != known_.end() ? known->second : maps_.find(key);
  if (claims_ != nullptr) claims_->use(map.id(), !shared);
  if (shared) {
    reader_.charge(shared->cost);
    return shared->shape;
  }
  const Reader::Meter meter(reader_);
  Group group;
  {
    const Reader::Nested nested(reader_, map);
    group = read_group(map[Attr::MappedRepresentation].instance(Class::IfcRepresentation)[Attr::Items]);
  }
  const ShapePtr shape =
      group.items.empty() ? nullptr : share({.geometry = std::move(group), .id = map.id()});
  return known_.emplace(key, maps_.insert(key, {shape, meter.cost()}, meter.cost().triangles))
      .first->second.shape;
}

ShapePtr ItemReader::read_operand(const Value& reference) {
  reader_.spend(TriangleBudget::kOperand);
  if (ShapePtr shape = read_item(reference)) return shape;
  return unusable(reference.id(), name_in_notes(reference.instance()) + " is not a solid", kNoBody);
}

// A chain of first operands is walked in a loop: exporters nest thousands of clippings that way.
ShapePtr ItemReader::read_boolean(const Instance& result) {
  const ShapeKey key(result.id(), reader_.magnitude());
  if (const auto known = known_.find(key); known != known_.end()) {
    reader_.charge(known->second.cost);
    return known->second.shape;
  }
  const Reader::Meter meter(reader_);
  Boolean boolean{operator_of(result)};
  {
    const Reader::Nested nested(reader_, result);
    std::vector<Instance> chain{result};
    for (;;) {
      const Instance first = chain.back()[Attr::FirstOperand].instance();
      if (!first.is_a(Class::IfcBooleanResult) || operator_of(first) != boolean.op) break;
      // Floyd's test: in a cycle, some link is the one at half its position.
      if (first.id() == chain[chain.size() / 2].id()) refuse_cycle(first);
      reader_.spend(1);
      chain.push_back(first);
    }
    boolean.operands.push_back(read_operand(chain.back()[Attr::FirstOperand]));
    for (; !chain.empty(); chain.pop_back())
      boolean.operands.push_back(read_operand(chain.back()[Attr::SecondOperand]));
  }
  return known_.emplace(key, SharedShape{finish({std::move(boolean)}, result), meter.cost()})
      .first->second.shape;
}

ShapePtr ItemReader::finish(Shape shape, const Instance& item) const {
  shape.id = item.id();
  if (appearance_ != nullptr && shape.style == 0) shape.style = appearance_->style_of_item(item.id());
  return share(std::move(shape));
}

}  // namespace netbody::ifc
