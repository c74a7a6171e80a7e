#include "io/ifc/model/materials.h"

#include <algorithm>
#include <set>

#include "io/step/syntax.h"

namespace netbody::ifc {
namespace {

void read_association(const Instance& association, std::vector<Association>& links) {
  const Id material = association[Attr::RelatingMaterial].id();
  for (const Value object : association[Attr::RelatedObjects].list())
    links.push_back({object.id(), material});
}

/// From the attribute's instance to each instance of the class.
Relation links_back(const step::File& file, Class type, Attr attribute) {
  std::vector<Association> links;
  gather(file, type, links, [&](const Instance& instance, std::vector<Association>& found) {
    if (const Value owner = instance[attribute]) found.push_back({owner.id(), instance.id()});
  });
  return Relation(std::move(links));
}

/// Visits each shape of a body with the ids of the groups that hold it, and last its own.
void for_each_shape(std::span<const ShapePtr> shapes, std::vector<Id>& path, const auto& visit) {
  for (const ShapePtr& shape : shapes) {
    path.push_back(shape->id);
    const auto* group = std::get_if<Group>(&shape->geometry);
    visit(path, group != nullptr);
    if (group != nullptr) for_each_shape(group->items, path, visit);
    path.pop_back();
  }
}

void add_items(const Instance& aspect, std::set<Id>& items) {
  for (const Value representation : aspect[Attr::ShapeRepresentations].list()) {
    for (const Value member : representation.instance()[Attr::Items].list()) {
      items.insert(member.id());
      // A CSG solid goes by the name of its root.
      if (const Value root = member.instance()[Attr::TreeRootExpression]) items.insert(root.id());
    }
  }
}

LayerUsage read_usage(const Instance& usage, double length_unit) {
  const Value direction = usage[Attr::LayerSetDirection];
  if (!direction.is("AXIS1") && !direction.is("AXIS2") && !direction.is("AXIS3"))
    direction.fail("is not an axis");
  return {direction.enumeration().back() - '1', !usage[Attr::DirectionSense].is("NEGATIVE"),
          usage[Attr::OffsetFromReferenceLine].number_or(0) * length_unit};
}

/// Parts that are all of one material need no dividing.
void merge_alike(std::vector<Material>& materials) {
  if (std::ranges::all_of(materials, [&](const Material& one) {
        return one.items.empty() && one.name == materials[0].name && one.density == materials[0].density;
      }))
    materials.resize(std::min<std::size_t>(materials.size(), 1));
}

}  // namespace

Relation material_associations(const step::File& file) {
  std::vector<Association> links;
  gather(file, Class::IfcRelAssociatesMaterial, links, read_association);
  return Relation(std::move(links));
}

Materials::Materials(const step::File& file, const Units& units)
    : file_(file),
      length_unit_(units.length),
      definitions_(material_associations(file)),
      properties_(links_back(file, Class::IfcMaterialProperties, Attr::Material)),
      aspects_(links_back(file, Class::IfcShapeAspect, Attr::PartOfProductDefinitionShape)) {
  try {
    density_unit_ = read_density_unit(file);
  } catch (const step::Error&) {
    return;  // Its materials are then listed as having no density.
  }
}

std::optional<double> Materials::stated_density(Id material) const {
  const auto in_si = [&](const Value& value, const Value& unit) -> std::optional<double> {
    const std::optional<double> size = unit ? size_of_unit(unit.instance()) : density_unit_;
    const double density = value.number_or(0) * size.value_or(0);
    return density > 0 && std::isfinite(density) ? std::optional(density) : std::nullopt;
  };
  for (const Association& link : properties_[material]) {
    try {
      const Instance set = file_.get(link.to);
      if (const auto density = in_si(set[Attr::MassDensity], set[Attr::Unit])) return density;
      const Value members = set[Attr::Properties] ? set[Attr::Properties] : set[Attr::ExtendedProperties];
      if (!members) continue;
      for (const Value member : members.list()) {
        const Instance property = member.instance();
        if (!step::same_word(property.label(Attr::Name), "MassDensity")) continue;
        if (const auto density = in_si(property[Attr::NominalValue], property[Attr::Unit])) return density;
      }
    } catch (const step::Error&) {
      continue;
    }
  }
  return std::nullopt;
}

Material Materials::material(const Instance& stated, const Densities& densities) const {
  Material material{stated.label(Attr::Name)};
  material.density = densities.find(material.name);
  if (!material.density) material.density = stated_density(stated.id());
  return material;
}

Material Materials::material_of(const Instance& part, const Densities& densities) const {
  const Value reference = part[Attr::Material];
  return reference ? material(reference.instance(Class::IfcMaterial), densities)
                   : Material{part.label(Attr::Name)};
}

std::vector<Material> Materials::layers(const Instance& set, const Densities& densities, bool strict,
                                        Element& element) const {
  std::vector<Material> layers;
  bool all_unknown = true;
  for (const Value member : set[Attr::MaterialLayers].list()) {
    const Instance stated = member.instance(Class::IfcMaterialLayer);
    Material& layer = layers.emplace_back(material_of(stated, densities));
    layer.thickness = stated[Attr::LayerThickness].number() * length_unit_;
    if (!(*layer.thickness >= 0) || !std::isfinite(*layer.thickness))
      stated[Attr::LayerThickness].fail("is not a thickness");
    const Value ventilated = stated[Attr::IsVentilated];
    layer.air_gap = ventilated && ventilated.boolean_or(true);
    all_unknown &= ventilated.is("U");
  }
  // To the standard, UNKNOWN is an air gap that may be ventilated. Some exporters give it to every layer.
  if (all_unknown && !layers.empty() && !strict) {
    for (Material& layer : layers) layer.air_gap = false;
    element.notes.push_back(kLayersAsSolid.note());
  }
  return layers;
}

std::vector<Material> Materials::constituents(const Instance& set, const Instance& product,
                                              const Densities& densities, const Element& element) const {
  std::set<Id> owners;
  if (const Value shape = product[Attr::Representation]) owners.insert(shape.id());
  std::vector<Id> path;
  for_each_shape(element.items, path, [&](const std::vector<Id>& ids, bool is_group) {
    if (is_group) owners.insert(ids.back());
  });
  std::map<std::string, std::set<Id>> items;
  for (const Id owner : owners) {
    for (const Association& link : aspects_[owner]) {
      const Instance aspect = file_.get(link.to);
      add_items(aspect, items[aspect.label(Attr::Name)]);
    }
  }
  std::vector<Material> constituents;
  for (const Value member : set[Attr::MaterialConstituents].list()) {
    const Instance stated = member.instance(Class::IfcMaterialConstituent);
    Material& constituent = constituents.emplace_back(material_of(stated, densities));
    if (const Value fraction = stated[Attr::Fraction]) constituent.fraction = fraction.number();
    const std::set<Id>& own = items[stated.label(Attr::Name)];
    for_each_shape(element.items, path, [&](const std::vector<Id>& ids, bool is_group) {
      if (!is_group && std::ranges::any_of(ids, [&](Id id) { return own.contains(id); }))
        constituent.items.push_back(ids.back());
    });
  }
  return constituents;
}

void Materials::describe(const Instance& product, Id type, const Densities& densities, bool strict,
                         Element& element, Subject& subject) const {
  const Id own = definitions_.first(product.id()), id = own != 0 ? own : definitions_.first(type);
  if (id == 0) return;
  Instance definition = file_.get(id);
  std::optional<LayerUsage> usage;
  if (const Value set = definition[Attr::ForLayerSet]) {
    usage = read_usage(definition, length_unit_);
    definition = set.instance(Class::IfcMaterialLayerSet);
  } else if (const Value profiles = definition[Attr::ForProfileSet]) {
    definition = profiles.instance(Class::IfcMaterialProfileSet);
  }
  std::vector<Material> materials;
  if (definition.is_a(Class::IfcMaterialLayerSet)) {
    subject.materials = layers(definition, densities, strict, element);
    subject.usage = usage;
    return;
  }
  if (definition[Attr::MaterialConstituents]) {
    materials = constituents(definition, product, densities, element);
  } else if (const Value profiles = definition[Attr::MaterialProfiles]) {
    for (const Value one : profiles.list()) materials.push_back(material_of(one.instance(), densities));
  } else if (const Value list = definition[Attr::Materials]) {
    for (const Value one : list.list())
      materials.push_back(material(one.instance(Class::IfcMaterial), densities));
  } else if (definition.is_a(Class::IfcMaterial)) {
    materials.push_back(material(definition, densities));
  } else if (definition[Attr::Material]) {
    materials.push_back(material_of(definition, densities));
  }
  merge_alike(materials);
  subject.materials = std::move(materials);
}

}  // namespace netbody::ifc
