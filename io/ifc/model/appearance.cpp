#include "io/ifc/model/appearance.h"

#include <algorithm>
#include <unordered_set>

#include "io/ifc/model/materials.h"

namespace netbody::ifc {
namespace {

/// The bits of a style that hold an instance number.
constexpr unsigned kStyleIdBits = 40;

/// The first IfcSurfaceStyle in a list, or 0. IFC2X3 wraps styles in an assignment.
Id surface_style(const Value& styles, bool may_be_wrapped = true) {
  for (const Value member : styles.list()) {
    if (member.kind() != step::Kind::Reference) continue;
    const Instance style = member.instance();
    if (style.is_a(Class::IfcSurfaceStyle)) return style.id();
    if (!may_be_wrapped || !style.is_a(Class::IfcPresentationStyleAssignment)) continue;
    if (const Id wrapped = surface_style(style[Attr::Styles], false)) return wrapped;
  }
  return 0;
}

void read_item_style(const Instance& styled, std::vector<Association>& links) {
  const Value item = styled[Attr::Item];
  if (const Id style = item ? surface_style(styled[Attr::Styles]) : 0) links.push_back({item.id(), style});
}

void read_colour_map(const Instance& map, std::vector<Association>& links) {
  links.push_back({map[Attr::MappedTo].id(), map.id()});
}

/// A layer may hold items or whole representations.
void read_layer_style(const Instance& layer, std::vector<Association>& links) {
  const Id style = layer[Attr::LayerStyles] ? surface_style(layer[Attr::LayerStyles]) : 0;
  if (style == 0) return;
  for (const Value assigned : layer[Attr::AssignedItems].list()) {
    links.push_back({assigned.id(), style});
    if (!assigned.instance().is_a(Class::IfcRepresentation)) continue;
    for (const Value item : assigned.instance()[Attr::Items].list()) links.push_back({item.id(), style});
  }
}

void read_material_style(const Instance& definition, std::vector<Association>& links) {
  for (const Value representation : definition[Attr::Representations].list()) {
    for (const Value item : representation.instance()[Attr::Items].list()) {
      if (const Id style = surface_style(item.instance(Class::IfcStyledItem)[Attr::Styles])) {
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

/// `place` counts the colours from 1. For 0 it is that of the first face.
std::optional<Colour> colour_of_map(const Instance& map, std::size_t place) {
  const step::List indices = map[Attr::ColourIndex].list();
  if (place == 0 && !indices.empty()) place = (*indices.begin()).integer();
  for (const Value colour : map[Attr::Colours].instance(Class::IfcColourRgbList)[Attr::ColourList].list()) {
    if (--place != 0) continue;
    std::vector<double> rgb;
    colour.numbers(rgb);
    rgb.resize(3);
    return colour_from(rgb[0], rgb[1], rgb[2], map[Attr::Opacity].number_or(1));
  }
  return std::nullopt;
}

}  // namespace

Relation item_styles(const step::File& file) {
  std::vector<Association> links;
  gather(file, Class::IfcStyledItem, links, read_item_style);
  return Relation(std::move(links));
}

Relation material_styles(const step::File& file) {
  std::vector<Association> links;
  gather(file, Class::IfcMaterialDefinitionRepresentation, links, read_material_style);
  return Relation(std::move(links));
}

Appearance::Appearance(const step::File& file)
    : file_(&file), material_styles_(material_styles(file)), materials_(material_associations(file)) {
  std::vector<Association> items, layers;
  gather(file, Class::IfcStyledItem, items, read_item_style);
  styles_faces_ = std::ranges::any_of(items, [&](const Association& link) {
    const std::optional<Instance> item = file.find(link.from);
    return item && item->is_a(Class::IfcTopologicalRepresentationItem);
  });
  gather(file, Class::IfcIndexedColourMap, items, read_colour_map);
  gather(file, Class::IfcPresentationLayerWithStyle, layers, read_layer_style);
  item_styles_ = Relation(std::move(items));
  layer_styles_ = Relation(std::move(layers));
}

std::vector<Id> Appearance::mapped_styles(Id face_set) const {
  std::vector<Id> styles;
  for (const Association& link : item_styles_[face_set]) {
    const std::optional<Instance> map = file_->find(link.to);
    if (!map || !map->is_a(Class::IfcIndexedColourMap) || link.to >> kStyleIdBits != 0) continue;
    std::vector<std::uint32_t> indices;
    try {
      (*map)[Attr::ColourIndex].indices(UINT64_MAX >> kStyleIdBits, indices);
    } catch (const step::Error&) {
      break;
    }
    if (std::ranges::adjacent_find(indices, std::not_equal_to()) == indices.end()) break;
    for (const Id index : indices) styles.push_back(link.to | (index + 1) << kStyleIdBits);
    break;
  }
  return styles;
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
    const Id style = material_styles_.first(material.id());
    if (result.style == 0) result.style = style;
    result.has_constituents |=
        style != 0 && style != result.style && definition->is_a(Class::IfcMaterialConstituentSet);
  }
  return result;
}

std::optional<Colour> colour_of(const step::File& file, Id style) {
  std::optional<Instance> instance = file.find(style);
  const std::size_t place = instance ? 0 : style >> kStyleIdBits;
  if (!instance) instance = file.find(style & ((Id{1} << kStyleIdBits) - 1));
  if (!instance) return std::nullopt;
  try {
    return instance->is_a(Class::IfcIndexedColourMap) ? colour_of_map(*instance, place)
                                                      : colour_of_style(*instance);
  } catch (const step::Error&) {
    return std::nullopt;
  }
}

}  // namespace netbody::ifc
