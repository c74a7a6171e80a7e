#include "io/ifc/model/constituents.h"

#include <algorithm>
#include <set>

#include "io/ifc/model/appearance.h"

namespace netbody::ifc {
namespace {

/// A solid of a body: the ids of the groups that hold it, and last its own.
using ItemPath = std::vector<Id>;

void add_paths(std::span<const ShapePtr> shapes, ItemPath& path, std::vector<ItemPath>& paths) {
  for (const ShapePtr& shape : shapes) {
    path.push_back(shape->id);
    if (const auto* group = std::get_if<Group>(&shape->geometry)) {
      add_paths(group->items, path, paths);
    } else {
      paths.push_back(path);
    }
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

/// Of the things with the name of constituent `index`, those that are its own: all, unless other constituents
/// have that name too, and there is one thing for each.
template <class Thing>
std::span<const Thing> own_of(std::span<const std::string> names, std::size_t index,
                              const std::vector<Thing>& things) {
  if (std::cmp_not_equal(std::ranges::count(names, names[index]), things.size())) return things;
  return std::span(things).subspan(std::ranges::count(names.first(index), names[index]), 1);
}

/// The solids that lie within `own`. One that another mapping places too goes by the name of its own mapping.
std::vector<Id> solids_within(const std::set<Id>& own, std::span<const ItemPath> paths) {
  const auto owner = [&](const ItemPath& path) {
    return std::ranges::find_if(path, [&](Id id) { return own.contains(id); });
  };
  std::set<Id> elsewhere;
  for (const ItemPath& path : paths) {
    if (owner(path) == path.end()) elsewhere.insert(path.back());
  }
  std::vector<Id> solids;
  for (const ItemPath& path : paths) {
    if (owner(path) != path.end())
      solids.push_back(elsewhere.contains(path.back()) ? *owner(path) : path.back());
  }
  return solids;
}

Relation quantity_sets_of(const step::File& file) {
  std::vector<Association> links;
  if (file.instances_of(Class::IfcPhysicalComplexQuantity).empty()) return {};
  gather(file, Class::IfcRelDefinesByProperties, links,
         [](const Instance& relationship, std::vector<Association>& found) {
           const Value set = relationship[Attr::RelatingPropertyDefinition];
           if (set.kind() != step::Kind::Reference || !set.instance().is_a(Class::IfcElementQuantity)) return;
           for (const Value object : relationship[Attr::RelatedObjects].list())
             found.push_back({object.id(), set.id()});
         });
  return Relation(std::move(links));
}

}  // namespace

Constituents::Constituents(const step::File& file)
    : file_(file), aspects_(links_back(file, Class::IfcShapeAspect, Attr::PartOfProductDefinitionShape)) {
  if (file.instances_of(Class::IfcMaterialConstituent).empty()) return;
  item_styles_ = item_styles(file);
  quantity_sets_ = quantity_sets_of(file);
}

void Constituents::place(const Instance& product, const Element& element, std::span<const std::string> names,
                         std::vector<Material>& materials) const {
  std::vector<ItemPath> paths;
  ItemPath start;
  add_paths(element.items, start, paths);
  std::set<Id> owners;
  if (const Value shape = product[Attr::Representation]) owners.insert(shape.id());
  for (const ItemPath& path : paths) owners.insert(path.begin(), path.end() - 1);
  std::map<std::string, std::vector<Instance>> aspects;
  for (const Id owner : owners) {
    for (const Association& link : aspects_[owner])
      aspects[file_.get(link.to).label(Attr::Name)].push_back(file_.get(link.to));
  }
  for (std::size_t i = 0; i < materials.size(); ++i) {
    std::set<Id> own;
    for (const Instance& aspect : own_of(names, i, aspects[names[i]])) add_items(aspect, own);
    materials[i].items = solids_within(own, paths);
  }
  if (std::ranges::all_of(materials, [](const Material& one) { return one.items.empty(); }))
    add_styled_items(paths, names, materials);
  if (std::ranges::none_of(materials, [](const Material& one) { return one.fraction.has_value(); }))
    add_fractions(product.id(), names, materials);
}

// A style says less than an aspect does, so it counts only if it places every item.
void Constituents::add_styled_items(std::span<const std::vector<Id>> paths,
                                    std::span<const std::string> names,
                                    std::vector<Material>& materials) const {
  std::vector<std::vector<Id>> items(materials.size());
  for (const ItemPath& path : paths) {
    const auto styled =
        std::ranges::find_if(path.rbegin(), path.rend(), [&](Id id) { return item_styles_.first(id) != 0; });
    if (styled == path.rend()) return;
    const std::string style = file_.get(item_styles_.first(*styled)).label(Attr::Name);
    std::size_t own = std::ranges::find(materials, style, &Material::name) - materials.begin();
    if (own == materials.size()) own = std::ranges::find(names, style) - names.begin();
    if (own == materials.size() || style.empty()) return;
    items[own].push_back(path.back());
  }
  for (std::size_t i = 0; i < materials.size(); ++i) materials[i].items = std::move(items[i]);
}

void Constituents::add_fractions(Id product, std::span<const std::string> names,
                                 std::vector<Material>& materials) const {
  std::map<std::string, std::vector<double>> widths;
  for (const Association& link : quantity_sets_[product]) {
    for (const Value member : file_.get(link.to)[Attr::Quantities].list()) {
      const Instance layer = member.instance();
      if (!layer.is_a(Class::IfcPhysicalComplexQuantity)) continue;
      for (const Value one : layer[Attr::HasQuantities].list()) {
        const Instance quantity = one.instance();
        if (quantity.label(Attr::Name) == "Width")
          widths[layer.label(Attr::Name)].push_back(quantity[Attr::LengthValue].number_or(0));
      }
    }
  }
  std::vector<double> own;
  double sum = 0;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::span<const double> found = own_of(names, i, widths[names[i]]);
    if (found.size() != 1 || !(found[0] >= 0)) return;
    sum += own.emplace_back(found[0]);
  }
  for (std::size_t i = 0; sum > 0 && std::isfinite(sum) && i < own.size(); ++i)
    materials[i].fraction = own[i] / sum;
}

}  // namespace netbody::ifc
