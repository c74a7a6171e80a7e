#include "io/ifc/run/elements.h"

#include <algorithm>
#include <map>
#include <set>

#include "io/ifc/run/body.h"
#include "kernel/core/sort.h"

namespace netbody::ifc {
namespace {

/// Appends the transform of each use that `shape` makes of one of `maps`.
void find_mappings(const Shape& shape, const Transform& outer, const std::vector<Id>& maps,
                   std::vector<Transform>& found) {
  const auto* group = std::get_if<Group>(&shape.geometry);
  if (group == nullptr) return;
  if (std::ranges::binary_search(maps, shape.id)) return found.push_back(outer);
  for (const ShapePtr& item : group->items) find_mappings(*item, outer * shape.position, maps, found);
}

Placement within(const std::optional<Placement>& type_frame, const Placement& own) {
  return type_frame ? Placement(*type_frame, own.world(), 0, own.repair()) : own;
}

bool takes_material(const Instance& feature) {
  return !feature.is_a(Class::IfcEarthworksCut) && !feature.is_a(Class::IfcSurfaceFeature);
}

/// Whether a part makes up its wall or slab, and is not built into it.
bool is_fabric(const Instance& part) {
  constexpr std::array kBuiltIn{Class::IfcReinforcingElement,
                                Class::IfcElementComponent,
                                Class::IfcDistributionElement,
                                Class::IfcDoor,
                                Class::IfcWindow,
                                Class::IfcVirtualElement};
  return part.is_a(Class::IfcBuildingElementPart) ||
         std::ranges::none_of(kBuiltIn, [&](Class type) { return part.is_a(type); });
}

class Describer {
 public:
  /// Without `items` it gives an outline.
  Describer(const Instance& product, Reader& reader, ItemReader* items, const Placements& placements,
            const std::set<Id>& fallbacks, ItemReader* uncut, const VoidsNear* voids_near)
      : product_(product),
        file_(product.file()),
        relations_(reader.document().relations()),
        reader_(reader),
        items_(items),
        placements_(placements),
        fallbacks_(fallbacks),
        uncut_(uncut),
        voids_near_(voids_near) {}

  std::optional<Element> describe() && {
    if (relations_.lineage(product_.id()).in_type && !product_.is_a(Class::IfcFeatureElement))
      return std::nullopt;
    try {
      if (product_.is_a(Class::IfcFeatureElement)) {
        read_feature_alone();
      } else {
        read_host();
      }
      if (element_.items.empty()) return std::nullopt;
    } catch (const std::runtime_error& error) {
      element_.items = {unusable(product_.id(), error)};
    }
    element_.notes.insert(element_.notes.end(), reader_.repairs().begin(), reader_.repairs().end());
    return std::move(element_);
  }

  std::optional<Element> describe_by_parts(const std::function<bool(const Instance&)>& stands_for_it) && {
    if (relations_.lineage(product_.id()).in_type) return std::nullopt;
    element_.placement = placement_of(product_);
    std::map<Id, std::vector<std::size_t>> scopes;  // The items that each void of a part cuts.
    const std::vector<Descendant> parts = descendants_of(product_.id());
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const Instance part = file_.get(parts[i].id);
      const auto place = [&](const Placement& own) { return own.relative_to(element_.placement); };
      ShapePtr shape = is_fabric(part) ? shape_of_part(part.id(), place) : nullptr;
      if (!shape) continue;
      if (stands_for_it(part)) return std::nullopt;
      for (std::optional<std::size_t> host = i; host; host = parts[*host].above) {
        for (const Association& link : relations_.cutters[parts[*host].id])
          scopes[link.to].push_back(element_.items.size());
      }
      element_.items.push_back(std::move(shape));
    }
    if (element_.items.empty()) return std::nullopt;
    add_voids_of(product_.id(), true);
    for (auto& [feature, scope] : scopes) {
      if (add(feature, FeatureKind::Void)) element_.features.back().only_items = std::move(scope);
    }
    return std::move(element_);
  }

 private:
  void read_feature_alone() {
    const Body body = body_of(product_);
    if (body.purpose == Purpose::Other) return;
    element_.placement = placement_of(product_);
    element_.items = read(body);
  }

  void read_host() {
    const Id id = product_.id();
    const Body body = body_of(product_);
    const std::vector<Descendant> type_parts = body.exists() ? std::vector<Descendant>{} : parts_of_type();
    if (!body.exists() && type_parts.empty() && relations_.projections[id].empty()) return;
    element_.placement = placement_of(product_);
    net_already_ = body.purpose == Purpose::Mesh;
    element_.items = body.exists() ? read(body) : take(type_parts);
    for (const Association& link : relations_.projections[id]) add(link.to, FeatureKind::Projection);
    if (element_.items.empty()) make_body_of_projections();
    if (element_.items.empty()) return;
    add_voids();
    if (net_already_)
      element_.notes.push_back((element_.features.empty() ? kNetAlready : kGrossUnknown).note());
  }

  Body body_of(const Instance& product) {
    if (!fallbacks_.contains(product.id())) return find_body(product);
    reader_.repaired(product, kUsedFallback);
    return find_fallback(product);
  }

  /// Call for each product whose shape is used.
  Placement placement_of(const Instance& product) {
    if (product.is_miscounted()) reader_.repaired(product, kAttributeCount);
    return placements_.of(product);
  }

  /// Never empty.
  std::vector<ShapePtr> read(const Body& body) {
    if (items_ == nullptr) return {share({Group{}})};
    std::vector<ShapePtr> shapes;
    for (const Instance& representation : body.representations) items_->read(representation, shapes);
    if (shapes.empty())
      shapes.push_back(
          unusable(body.representations.front().id(), "the body holds no solid or surface", kNoBody));
    return shapes;
  }

  /// A part, and the place in its list of the part that aggregates it.
  struct Descendant {
    Id id;
    std::optional<std::size_t> above;
  };

  /// What a whole or a type aggregates at any depth, but for features. A part comes after its whole.
  std::vector<Descendant> descendants_of(Id whole) {
    std::vector<Descendant> parts;
    std::set<Id> seen{whole};
    const auto add_parts_of = [&](Id id, std::optional<std::size_t> place) {
      for (const Association& link : relations_.parts[id]) {
        reader_.spend(1);
        const Instance part = file_.get(link.to);
        if (part.is_a(Class::IfcFeatureElement) || !part.is_a(Class::IfcElement)) continue;
        if (seen.insert(link.to).second) parts.push_back({link.to, place});
      }
    };
    add_parts_of(whole, std::nullopt);
    for (std::size_t i = 0; i < parts.size(); ++i) add_parts_of(parts[i].id, i);
    return parts;
  }

  /// Nothing if the product has parts of its own, which have rows and would count twice.
  std::vector<Descendant> parts_of_type() {
    const Id type = relations_.types.first(product_.id());
    if (type == 0 || !relations_.parts[product_.id()].empty()) return {};
    return descendants_of(type);
  }

  /// The body of a part as one shape, which `place` puts into the element's frame. Null if it has none.
  ShapePtr shape_of_part(Id id, const auto& place) {
    try {
      const Instance part = file_.get(id);
      const Body body = find_body(part);
      return body.exists() ? share({Group{read(body)}, place(placement_of(part)), id}) : nullptr;
    } catch (const step::Error& error) {
      return unusable(id, error);
    }
  }

  /// The shapes of a type's parts. Adds the features of each part, for its own shape and those below it.
  std::vector<ShapePtr> take(const std::vector<Descendant>& parts) {
    std::vector<ShapePtr> shapes;
    std::map<std::pair<FeatureKind, Id>, std::vector<std::size_t>> scopes;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      ShapePtr shape = shape_of_part(parts[i].id, [](const Placement& own) { return own.world(); });
      for (const Association& link : relations_.projections[parts[i].id]) {
        std::vector<std::size_t>& scope = scopes[{FeatureKind::Projection, link.to}];
        if (shape) scope.push_back(shapes.size());
      }
      if (!shape) continue;
      for (std::optional<std::size_t> host = i; host; host = parts[*host].above) {
        reader_.spend(1 + relations_.cutters[parts[*host].id].size());
        for (const Association& link : relations_.cutters[parts[*host].id])
          scopes[{FeatureKind::Void, link.to}].push_back(shapes.size());
      }
      shapes.push_back(std::move(shape));
    }
    for (auto& [feature, scope] : scopes) {
      if (add(feature.second, feature.first, element_.placement))
        element_.features.back().only_items = std::move(scope);
    }
    return shapes;
  }

  /// A whole with no body stands for what its projections add to its parts.
  void make_body_of_projections() {
    Group added;
    for (Feature& projection : std::exchange(element_.features, {})) {
      if (projection.items.empty()) continue;
      added.items.push_back(share({Group{std::move(projection.items)},
                                   projection.placement.relative_to(element_.placement), projection.id}));
    }
    if (added.items.empty()) return;
    Boolean rest{Operator::Difference, {share({std::move(added)})}};
    for (const Descendant& part : descendants_of(product_.id())) {
      const auto place = [&](const Placement& own) { return own.relative_to(element_.placement); };
      if (ShapePtr shape = shape_of_part(part.id, place)) rest.operands.push_back(std::move(shape));
    }
    element_.items = {share({.geometry = std::move(rest), .id = product_.id()})};
    element_.notes.push_back(kProjectionsOnly.note());
  }

  void add_voids() {
    const Id id = product_.id();
    add_voids_of(id, true);
    Lineage lineage = relations_.lineage(id);
    if (lineage.cycle != 0) {
      add_failed(lineage.cycle,
                 "the aggregation of #" + std::to_string(lineage.cycle) + " is part of a cycle", kCycle);
    }
    for (; lineage.cycle == 0 && lineage.voided_whole != 0;
         lineage = relations_.lineage(lineage.voided_whole)) {
      reader_.spend(1);
      add_voids_of(lineage.voided_whole, false);
    }
  }

  /// The voids of the product itself, or of a whole above it.
  void add_voids_of(Id host, bool own) {
    if (own) {
      for (const Association& link : relations_.cutters[host]) add(link.to, FeatureKind::Void);
    } else if (voids_near_ != nullptr && !relations_.cutters[host].empty()) {
      for (const Id id : (*voids_near_)(host, element_)) add(id, FeatureKind::Void);
    }
    for (const Association& link : relations_.doubts[host]) {
      add_failed(link.to, name_in_notes(file_.get(link.to)) + " is damaged, and may have named a feature",
                 kUnreadable);
    }
    const Id type = relations_.types.first(host);
    if (relations_.type_features[type].empty()) return;
    try {
      for (const Placement& frame : frames_of_type(host, file_.get(type), own)) {
        for (const Association& link : relations_.type_features[type]) {
          const std::optional<Instance> feature = file_.find(link.to);
          const bool adds = feature && feature->is_a(Class::IfcFeatureElementAddition);
          if (own || !adds) add(link.to, adds ? FeatureKind::Projection : FeatureKind::Void, frame, true);
          if (!adds) continue;
          for (const Association& cutter : relations_.voids[link.to]) {
            if (!std::ranges::binary_search(relations_.type_features[type], Association{type, cutter.to}))
              add(cutter.to, FeatureKind::Void, frame, true);
          }
        }
      }
    } catch (const step::Error& error) {
      element_.features.push_back({.id = type, .items = {unusable(type, error)}});
    }
  }

  /// Where the type's frame lies: under each mapping of its shape, or else at the occurrence's placement.
  std::vector<Placement> frames_of_type(Id occurrence, const Instance& type, bool own) {
    const Instance host = file_.get(occurrence);
    const Placement placement = own ? element_.placement : placements_.of(host);
    std::vector<Id> maps;
    if (const Value list = type[Attr::RepresentationMaps]) list.ids(maps);
    compact_sort(maps);
    std::vector<ShapePtr> shapes = element_.items;
    if (!own) {
      const Body body = find_body(host);
      shapes = body.exists() ? read(body) : std::vector<ShapePtr>{};
    }
    std::vector<Transform> mappings;
    for (const ShapePtr& shape : shapes) find_mappings(*shape, Transform::Identity(), maps, mappings);
    if (mappings.empty()) return {placement};
    std::vector<Placement> frames;
    for (std::size_t i = 0; i < mappings.size(); ++i) {
      if (i == 0 || mappings[i].matrix() != mappings[i - 1].matrix())
        frames.emplace_back(placement, mappings[i]);
    }
    return frames;
  }

  /// A type's feature is placed within `type_frame`. It may apply again, under another mapping. Returns
  /// whether the feature was new.
  bool add(Id id, FeatureKind kind, const std::optional<Placement>& type_frame = {},
           bool may_repeat = false) {
    if (!(may_repeat ? !added_.contains(id) : added_.insert(id).second)) return false;
    reader_.spend(1);
    Feature feature{id, kind};
    try {
      const Instance instance = file_.get(id);
      if (!instance.is_a(Class::IfcFeatureElement)) instance.fail("is not a feature");
      const Body body = body_of(instance);
      feature.skip_reason = reason_to_skip(instance, body);
      if (feature.skip_reason.empty()) {
        if (!body.exists()) instance.fail("has no body");
        feature.placement = within(type_frame, placement_of(instance));
        feature.items = read(body);
      } else if (uncut_ != nullptr && kind == FeatureKind::Void && takes_material(instance)) {
        feature.cut_already = true;
        feature.placement = within(type_frame, placements_.of(instance));
        for (const Instance& representation : body.representations)
          uncut_->read(representation, feature.items);
      }
    } catch (const step::Error& error) {
      feature.items = {unusable(id, error)};
    }
    element_.features.push_back(std::move(feature));
    return true;
  }

  std::string reason_to_skip(const Instance& feature, const Body& body) const {
    if (net_already_) return "its host's 'Mesh' is net already";
    if (feature.is_a(Class::IfcEarthworksCut))
      return "the standard expects no boolean for an IfcEarthworksCut";
    if (feature.is_a(Class::IfcSurfaceFeature)) return "an IfcSurfaceFeature changes no solid";
    if (body.purpose == Purpose::Reference) return "it has only a 'Reference' shape";
    if (!feature[Attr::Representation]) return "it has no shape";
    return {};
  }

  void add_failed(Id id, std::string reason, std::string_view code) {
    element_.features.push_back({.id = id, .items = {unusable(id, std::move(reason), code)}});
  }

  const Instance& product_;
  const step::File& file_;
  const Relations& relations_;
  Reader& reader_;
  ItemReader* items_;
  const Placements& placements_;
  const std::set<Id>& fallbacks_;
  ItemReader* uncut_;
  const VoidsNear* voids_near_;
  Element element_;
  std::set<Id> added_;
  bool net_already_ = false;
};

}  // namespace

std::optional<Element> describe(const Instance& product, Reader& reader, ItemReader& items,
                                const Placements& placements, const std::set<Id>& fallbacks,
                                ItemReader* uncut, const VoidsNear& voids_near) {
  return Describer(product, reader, &items, placements, fallbacks, uncut, &voids_near).describe();
}

std::optional<Element> describe_by_parts(const Instance& whole, Reader& reader, ItemReader& items,
                                         const Placements& placements, ItemReader& uncut,
                                         const std::function<bool(const Instance&)>& stands_for_it) {
  return Describer(whole, reader, &items, placements, {}, &uncut, nullptr).describe_by_parts(stands_for_it);
}

std::optional<Element> outline(const Instance& product, Reader& reader, const Placements& placements) {
  return Describer(product, reader, nullptr, placements, {}, nullptr, nullptr).describe();
}

bool inherits_voids(const Relations& relations, Id product) {
  for (Lineage above = relations.lineage(product); above.cycle == 0 && above.voided_whole != 0;
       above = relations.lineage(above.voided_whole)) {
    if (!relations.cutters[above.voided_whole].empty()) return true;
  }
  return false;
}

bool may_have_features(const Relations& relations, Id product) {
  const Lineage lineage = relations.lineage(product);
  return !relations.voids[product].empty() || !relations.projections[product].empty() ||
         !relations.doubts[product].empty() || lineage.voided_whole != 0 || lineage.cycle != 0 ||
         !relations.parts[relations.types.first(product)].empty();
}

}  // namespace netbody::ifc
