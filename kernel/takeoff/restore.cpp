// An opening reaches beyond its host, so its own shape does not say what it took. The air between the body
// and an envelope does: it falls into pockets, and a hole or a notch is a pocket that openings cover. A
// pocket that they cover only in part leaves the uncut shape open.
//
// The first envelope is the body's box. That holds too much air for a curved wall or between two flanges, so
// prisms of the body's own section come next. A notch that runs along a prism is lost in it, and so a prism
// counts only if it explains every opening.
#include "kernel/takeoff/restore.h"

#include "kernel/mesh/components.h"
#include "kernel/takeoff/bar.h"
#include "kernel/takeoff/envelope.h"

namespace netbody::takeoff {
namespace {

/// The share of a pocket that may stay uncovered, since a hole and its opening may be faceted differently.
constexpr double kUncovered = 0.02;

/// A void that the body may come cut by.
struct Suspect {
  std::size_t feature;
  bool cuts;  ///< It takes a sliver, which is a sign of such a hole only if the hole is found.
};

std::vector<Suspect> find_suspects(const Element& element, const NetBody& body) {
  std::vector<Suspect> suspects;
  for (std::size_t i = 0; i < body.features.size(); ++i) {
    const FeatureResult& result = body.features[i];
    if (result.kind != FeatureKind::Void) continue;
    if (element.features[i].cut_already || result.outcome == Outcome::Missed) suspects.push_back({i, false});
    if (result.outcome != Outcome::Cut || result.taken.empty()) continue;
    const mesh::Extent taken = mesh::extent(merge(result.taken));
    if (taken.thickness() < kUncovered * mesh::extent(merge(result.parts)).thickness() &&
        taken.volume < kUncovered * volume_of(result.parts))
      suspects.push_back({i, true});
  }
  return suspects;
}

/// Each has its place in the list, from 1, as its item.
std::vector<Part> pockets_of(const ShapePtr& envelope, std::span<const Part> parts, Workshop& shop) {
  Boolean air{Operator::Difference, {envelope}};
  for (const Part& part : parts) air.operands.push_back(shape_of(part, part.item));
  const HalfEdgeMesh all =
      mesh::linked({merge(trusted(shop.resolver.resolve({.items = {share({std::move(air)})}})).net)});
  const mesh::Components shells(all, all.twins);
  std::vector<Part> pockets;
  for (HalfEdgeMesh& pocket : mesh::split(all, shells.of_triangle, shells.first.size())) {
    if (mesh::volume(pocket) < 0) throw GeometryError("an item lies loose within it");
    pockets.push_back({.mesh = std::make_shared<const Mesh>(std::move(pocket)), .item = pockets.size() + 1});
  }
  return pockets;
}

/// With `all`, each void that takes nothing must fill something. Throws GeometryError if the result is open.
Restored put_back(const Element& element, std::span<const Part> pockets, std::span<const Suspect> suspects,
                  bool all, Workshop& shop) {
  Element air{.placement = element.placement};
  for (const Part& pocket : pockets) air.items.push_back(shape_of(pocket, pocket.item));
  for (const Suspect& suspect : suspects) {
    const Feature& feature = element.features[suspect.feature];
    if (feature.items.empty())
      throw GeometryError("feature #" + std::to_string(feature.id) + " has no shape");
    air.features.push_back({feature.id, FeatureKind::Void, feature.placement, feature.items});
  }
  const NetBody rest = pockets.empty() ? NetBody{.features = std::vector<FeatureResult>(suspects.size())}
                                       : trusted(shop.resolver.resolve(air));
  std::vector<double> left(pockets.size(), 0.0);
  for (const Part& part : rest.net) left.at(part.item - 1) += volume_of({&part, 1});
  const auto is_covered = [&](Id item) {
    return left.at(item - 1) <= kUncovered * volume_of({&pockets[item - 1], 1});
  };

  Restored restored;
  restored.filled.resize(element.features.size());
  std::vector<Id> idle;
  for (std::size_t k = 0; k < suspects.size(); ++k) {
    const auto [feature, cuts] = suspects[k];
    const Id id = element.features[feature].id;
    bool partly = false;
    for (const Part& part : rest.features[k].taken) {
      if (is_covered(part.item)) restored.filled[feature].push_back(part);
      partly |= !is_covered(part.item) && mesh::extent(*part.mesh).thickness() > kNominalSlack;
    }
    if (cuts) continue;
    if (partly || (all && restored.filled[feature].empty()))
      throw GeometryError("feature #" + std::to_string(id) + " fills only a part of a hollow");
    if (restored.filled[feature].empty()) idle.push_back(id);
  }
  for (const Id id : idle) shop.notes.push_back(about("feature", id, kNothingPutBack.note()));
  std::ranges::copy_if(pockets, std::back_inserter(restored.fillings),
                       [&](const Part& pocket) { return is_covered(pocket.item); });
  if (restored.fillings.empty()) return {};
  shop.notes.push_back(kVoidsPutBack.note());
  return restored;
}

}  // namespace

Restored restore(const Element& element, const NetBody& body, const Vec3& up, Workshop& shop) {
  const std::vector<Suspect> suspects = find_suspects(element, body);
  if (suspects.empty()) return {};
  const std::array<std::function<ShapePtr()>, 3> envelopes{
      [&] { return box_around(body.gross, shop.work); },
      [&] { return prism_around(body.gross, up, shop.tolerance, shop.work); },
      [&] {
        return prism_around(body.gross, main_axis(merge(body.gross), shop.work), shop.tolerance, shop.work);
      }};
  std::string cause;
  for (std::size_t i = 0; i < envelopes.size(); ++i) {
    try {
      if (const ShapePtr envelope = envelopes[i]())
        return put_back(element, pockets_of(envelope, body.gross, shop), suspects, i > 0, shop);
    } catch (const GeometryError& error) {
      if (cause.empty()) cause = error.what();
    }
  }
  if (std::ranges::all_of(suspects, &Suspect::cuts)) return {};
  shop.notes.push_back(kVoidsNotPutBack.saying(
      "it may come already cut, and its gross base quantities are unknown: " + cause));
  return {.known = false};
}

}  // namespace netbody::takeoff
