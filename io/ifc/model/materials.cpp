#include "io/ifc/model/materials.h"

#include <algorithm>

#include "io/ifc/model/appearance.h"
#include "io/step/syntax.h"

namespace netbody::ifc {
namespace {

void read_association(const Instance& association, std::vector<Association>& links) {
  const Id material = association[Attr::RelatingMaterial].id();
  for (const Value object : association[Attr::RelatedObjects].list())
    links.push_back({object.id(), material});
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
  if (materials.size() < 2 || !std::ranges::all_of(materials, [&](const Material& one) {
        return one.items.empty() && one.name == materials[0].name && one.density == materials[0].density;
      }))
    return;
  materials.resize(1);
  materials[0].fraction.reset();
}

/// Absent if it is damaged.
std::optional<double> unit_if_sound(const step::File& file, std::string_view type) {
  try {
    return read_derived_unit(file, type);
  } catch (const step::Error&) {
    return std::nullopt;
  }
}

/// A positive value in SI units from the first of the `sets` that has it: as an `attribute`, as in IFC2X3, or
/// as a property with a `name`.
std::optional<double> stated_value(const step::File& file, std::span<const Association> sets, Attr attribute,
                                   std::string_view name, std::optional<double> project_unit) {
  const auto in_si = [&](const Value& value, const Value& unit) -> std::optional<double> {
    const std::optional<double> size = unit ? size_of_unit(unit.instance()) : project_unit;
    const double product = value.number_or(0) * size.value_or(0);
    return product > 0 && std::isfinite(product) ? std::optional(product) : std::nullopt;
  };
  for (const Association& link : sets) {
    try {
      const Instance set = file.get(link.to);
      if (const auto value = in_si(set[attribute], set[Attr::Unit])) return value;
      const Value members = set[Attr::Properties] ? set[Attr::Properties] : set[Attr::ExtendedProperties];
      if (!members) continue;
      for (const Value member : members.list()) {
        const Instance property = member.instance();
        if (!step::same_word(property.label(Attr::Name), name)) continue;
        if (const auto value = in_si(property[Attr::NominalValue], property[Attr::Unit])) return value;
      }
    } catch (const step::Error&) {
      continue;
    }
  }
  return std::nullopt;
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
      density_unit_(unit_if_sound(file, "MASSDENSITYUNIT")),
      linear_mass_unit_(unit_if_sound(file, "MASSPERLENGTHUNIT")),
      definitions_(material_associations(file)),
      properties_(links_back(file, Class::IfcMaterialProperties, Attr::Material)),
      profile_properties_(links_back(file, Class::IfcProfileProperties, Attr::ProfileDefinition)),
      styles_(material_styles(file)),
      constituents_(file) {}

std::optional<double> Materials::mass_per_length(Id profile) const {
  return stated_value(file_, profile_properties_[profile], Attr::PhysicalWeight, "MassPerLength",
                      linear_mass_unit_);
}

Id Materials::definition_of(Id product, Id type) const {
  const Id own = definitions_.first(product);
  return own != 0 ? own : definitions_.first(type);
}

Material Materials::material(const Instance& stated, const Densities& densities) const {
  Material material{.name = stated.label(Attr::Name), .style = styles_.first(stated.id())};
  material.density = densities.find(material.name);
  if (!material.density)
    material.density =
        stated_value(file_, properties_[stated.id()], Attr::MassDensity, "MassDensity", density_unit_);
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

std::vector<Id> Materials::describe(const Instance& product, Id definition_id, const Densities& densities,
                                    bool strict, Element& element, Subject& subject) const {
  Instance definition = file_.get(definition_id);
  std::optional<LayerUsage> usage;
  if (const Value set = definition[Attr::ForLayerSet]) {
    usage = read_usage(definition, length_unit_);
    definition = set.instance(Class::IfcMaterialLayerSet);
  } else if (const Value profiles = definition[Attr::ForProfileSet]) {
    definition = profiles.instance(Class::IfcMaterialProfileSet);
  }
  std::vector<Material> materials;
  std::vector<Id> profile_ids;
  if (definition.is_a(Class::IfcMaterialLayerSet)) {
    subject.materials = layers(definition, densities, strict, element);
    subject.usage = usage;
    return {};
  }
  if (const Value members = definition[Attr::MaterialConstituents]) {
    std::vector<std::string> names;
    for (const Value member : members.list()) {
      const Instance stated = member.instance(Class::IfcMaterialConstituent);
      names.push_back(stated.label(Attr::Name));
      materials.push_back(material_of(stated, densities));
      if (const Value fraction = stated[Attr::Fraction]) materials.back().fraction = fraction.number();
    }
    constituents_.place(product, element, names, materials);
  } else if (const Value profiles = definition[Attr::MaterialProfiles]) {
    for (const Value one : profiles.list()) {
      materials.push_back(material_of(one.instance(), densities));
      const Value profile = one.instance()[Attr::Profile];
      profile_ids.push_back(profile ? profile.id() : 0);
    }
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
  return profile_ids;
}

}  // namespace netbody::ifc
