#include "io/ifc/run/tree.h"

#include "io/ifc/shapes/placements.h"
#include "kernel/core/tolerance.h"

namespace netbody::ifc {
namespace {

std::optional<double> height_in_world(const std::optional<Instance>& product, const Placements& placements) {
  try {
    if (!product || !(*product)[Attr::ObjectPlacement]) return std::nullopt;
    return placements.of(*product).world().translation().z();
  } catch (const step::Error&) {
    return std::nullopt;
  }
}

void add_heights(const Instance& storey, const Document& document, const Placements& placements,
                 TreeNode& node) {
  try {
    if (const Value stated = storey[Attr::Elevation])
      node.elevation = stated.number() * document.units().length;
  } catch (const step::Error&) {
    node.elevation.reset();
  }
  node.level = height_in_world(storey, placements);
  // Some exporters leave every storey at the building's origin, and state only its elevation above that.
  const double ground = height_in_world(document.file().find(node.parent), placements).value_or(0);
  if (node.elevation && std::abs(node.level.value_or(ground) - ground) <= kNominalSlack &&
      std::abs(*node.elevation - ground) > kNominalSlack)
    node.level = ground + *node.elevation;
  if (!node.level) node.level = node.elevation;
  if (!node.elevation) node.elevation = node.level;
}

}  // namespace

Id parent_of(const Document& document, Id object) {
  for (const Relation* relation : {&document.relations().wholes, &document.relations().containers}) {
    const Id parent = relation->first(object);
    if (parent != 0 && parent != object && document.file().find(parent)) return parent;
  }
  return 0;
}

std::vector<TreeNode> tree_above(const Document& document, std::span<const Id> elements) {
  const Options options;
  const Placements placements(document, options);
  struct Visited {
    TreeNode node;
    std::size_t climb;  ///< The element from which it was first reached.
  };
  std::map<Id, Visited> visited;
  for (std::size_t climb = 0; climb < elements.size(); ++climb) {
    TreeNode* below = nullptr;
    for (Id id = parent_of(document, elements[climb]); id != 0; id = below->parent) {
      if (const auto known = visited.find(id); known != visited.end()) {
        if (below != nullptr && known->second.climb == climb) below->parent = 0;  // It would close a cycle.
        break;
      }
      const Instance object = document.file().get(id);
      TreeNode node{id, object.label(Attr::GlobalId), std::string(object.class_name()),
                    object.label(Attr::Name), parent_of(document, id)};
      if (object.is_a(Class::IfcBuildingStorey)) add_heights(object, document, placements, node);
      below = &visited.emplace(id, Visited{std::move(node), climb}).first->second.node;
    }
  }
  std::vector<TreeNode> tree;
  tree.reserve(visited.size());
  for (auto& [id, entry] : visited) tree.push_back(std::move(entry.node));
  return tree;
}

}  // namespace netbody::ifc
