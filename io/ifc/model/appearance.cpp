#include "io/ifc/model/appearance.h"

#include <algorithm>
#include <unordered_set>

#include "io/ifc/model/materials.h"

namespace netbody::ifc {
namespace {

/// The first IfcSurfaceStyle of an IfcStyledItem, or 0. IFC2X3 wraps styles in an assignment.
Id surface_style(const Instance& styled, bool may_be_wrapped = true) {
  for (const Value member : styled[Attr::Styles].list()) {
    if (member.kind() != step::Kind::Reference) continue;
    const Instance style = member.instance();
    if (style.is_a(Class::IfcSurfaceStyle)) return style.id();
    if (!may_be_wrapped || !style.is_a(Class::IfcPresentationStyleAssignment)) continue;
    if (const Id wrapped = surface_style(style, false)) return wrapped;
  }
  return 0;
}

void read_item_style(const Instance& styled, std::vector<Association>& links) {
  const Value item = styled[Attr::Item];
  if (const Id style = item ? surface_style(styled) : 0) links.push_back({item.id(), style});
}

void read_colour_map(const Instance& map, std::vector<Association>& links) {
  links.push_back({map[Attr::MappedTo].id(), map.id()});
}

void read_material_style(const Instance& definition, std::vector<Association>& links) {
  for (const Value representation : definition[Attr::Representations].list()) {
    for (const Value item : representation.instance()[Attr::Items].list()) {
      if (const Id style = surface_style(item.instance(Class::IfcStyledItem))) {
        links.push_back({definition[Attr::RepresentedMaterial].id(), style});
        return;
      }
    }
  }
}

/// The IfcMaterials within a usage, a set, a list, a layer, a profile or a constituent, in order.
void collect_materials(const Instance& definition, std::unordered_set<Id>& seen,
                       std::vector<Instance>& materials, int depth = 0) {
  constexpr int kUsageToMaterial = 3;
  if (depth > kUsageToMaterial || !seen.insert(definition.id()).second) return;
  if (definition.is_a(Class::IfcMaterial)) return materials.push_back(definition);
  for (const Attr one : {Attr::ForLayerSet, Attr::ForProfileSet, Attr::Material}) {
    if (const Value inner = definition[one])
      return collect_materials(inner.instance(), seen, materials, depth + 1);
  }
  for (const Attr many :
       {Attr::MaterialLayers, Attr::MaterialProfiles, Attr::MaterialConstituents, Attr::Materials}) {
    const Value members = definition[many];
    if (!members) continue;
    for (const Value inner : members.list()) collect_materials(inner.instance(), seen, materials, depth + 1);
  }
}

Colour colour_from(double red, double green, double blue, double opacity) {
  const auto channel = [](double value) { return static_cast<float>(std::clamp(value, 0.0, 1.0)); };
  return {channel(red), channel(green), channel(blue), channel(opacity)};
}

std::optional<Colour> colour_of_style(const Instance& style) {
  for (const Value member : style[Attr::Styles].list()) {
    const Instance shading = member.instance();
    if (!shading.is_a(Class::IfcSurfaceStyleShading)) continue;
    const Instance colour = shading[Attr::SurfaceColour].instance(Class::IfcColourRgb);
    return colour_from(colour[Attr::Red].number(), colour[Attr::Green].number(), colour[Attr::Blue].number(),
                       1 - shading[Attr::Transparency].number_or(0));
  }
  return std::nullopt;
}

/// A part has one colour, so a face set takes that of its first face.
std::optional<Colour> colour_of_map(const Instance& map) {
  std::vector<step::Point> colours;
  map[Attr::Colours].instance(Class::IfcColourRgbList)[Attr::ColourList].points(colours);
  std::vector<std::uint32_t> indices;
  map[Attr::ColourIndex].indices(colours.size(), indices);
  if (indices.empty()) return std::nullopt;
  const auto [red, green, blue] = colours[indices.front()];
  return colour_from(red, green, blue, map[Attr::Opacity].number_or(1));
}

}  // namespace

Relation item_styles(const step::File& file) {
  std::vector<Association> links;
  gather(file, Class::IfcStyledItem, links, read_item_style);
  return Relation(std::move(links));
}

Appearance::Appearance(const step::File& file) : file_(&file) {
  std::vector<Association> items;
  std::vector<Association> materials;
  gather(file, Class::IfcStyledItem, items, read_item_style);
  gather(file, Class::IfcIndexedColourMap, items, read_colour_map);
  gather(file, Class::IfcMaterialDefinitionRepresentation, materials, read_material_style);
  item_styles_ = Relation(std::move(items));
  material_styles_ = Relation(std::move(materials));
  materials_ = material_associations(file);
}

Appearance::Material Appearance::material_of(Id occurrence, Id type) const {
  const Id own = materials_.first(occurrence);
  const std::optional<Instance> definition = file_->find(own != 0 ? own : materials_.first(type));
  if (!definition) return {};
  std::unordered_set<Id> seen;
  std::vector<Instance> materials;
  try {
    collect_materials(*definition, seen, materials);
  } catch (const step::Error&) {
    return {};
  }
  Material result;
  for (const Instance& material : materials) {
    const std::string name = material.label(Attr::Name);
    if (!name.empty()) result.names += (result.names.empty() ? "" : ", ") + name;
    if (result.style == 0) result.style = material_styles_.first(material.id());
  }
  return result;
}

std::optional<Colour> colour_of(const step::File& file, Id style) {
  const std::optional<Instance> instance = file.find(style);
  if (!instance) return std::nullopt;
  try {
    return instance->is_a(Class::IfcIndexedColourMap) ? colour_of_map(*instance) : colour_of_style(*instance);
  } catch (const step::Error&) {
    return std::nullopt;
  }
}

}  // namespace netbody::ifc
