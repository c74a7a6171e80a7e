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

using boolean::Csg;
using boolean::ExactSolid;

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
    const mesh::Extent taken = mesh::extent(in_frame(result.taken));
    if (taken.thickness() < kUncovered * mesh::extent(in_frame(result.parts)).thickness() &&
        taken.volume < kUncovered * volume_of(result.parts))
      suspects.push_back({i, true});
  }
  return suspects;
}

/// A connected piece of the air within an envelope.
struct Pocket {
  ExactSolid solid;
  Part part;
  std::vector<std::pair<std::size_t, Part>> filled;  ///< By each suspect that reaches it, with its feature.
  bool covered = false;                              ///< Whether the suspects fill all but a sliver of it.
};

/// An envelope, as a host that the element's items cut. The voids are snapped with them, to be asked about.
class Air {
 public:
  Air(const ShapePtr& envelope, std::vector<Suspect> suspects, resolution::Cut& cut)
      : suspects_(std::move(suspects)), element_cut_(cut) {
    const resolution::Job& job = cut.job();
    const std::vector<Csg> host = resolution::mesh_alone(
        job, {.placement = job.element.placement, .items = {envelope}}, Box(), cut.work());
    if (host.empty()) throw GeometryError("its envelope has no size");
    std::vector<Csg> cutters;
    for (const resolution::Item& item : cut.operands().host) {
      if (item.kind != resolution::Item::Kind::Solid) continue;
      resolution::verify(item);
      cutters.push_back(item.csg);
    }
    is_item_.assign(cutters.size(), true);
    const auto add_void = [&](std::size_t feature, Csg tool) {
      tools_[feature].push_back(cutters.size());
      cutters.push_back(std::move(tool));
    };
    for (const resolution::Tool& tool : cut.operands().voids) add_void(tool.feature, tool.csg);
    for (const Suspect& suspect : suspects_) {
      const Feature& feature = job.element.features[suspect.feature];
      if (feature.items.empty())
        throw GeometryError("feature #" + std::to_string(feature.id) + " has no shape");
      if (feature.skip_reason.empty()) continue;
      for (Csg& tool : resolution::mesh_alone(job, feature, host[0].box, cut.work()))
        add_void(suspect.feature, std::move(tool));
    }
    is_item_.resize(cutters.size(), false);
    for (const Csg& cutter : cutters) boxes_.push_back(cutter.box);
    cut_ = &cut.add(host[0], std::move(cutters));
  }

  /// Their solids must not be used. Throws GeometryError.
  std::vector<Pocket> pockets() {
    std::vector<Pocket> found;
    element_cut_.ask(*cut_, is_item_, [&] { found = find_pockets(); });
    return found;
  }

  /// The items with the covered pockets as one solid, or what one void takes from that. Throws GeometryError.
  boolean::MeshPtr united(std::optional<std::size_t> taken_by) {
    boolean::MeshPtr mesh;
    element_cut_.ask(*cut_, is_item_, [&] {
      std::vector<ExactSolid> solids = items();
      for (const Pocket& pocket : find_pockets()) {
        if (pocket.covered) solids.push_back(pocket.solid);
      }
      const ExactSolid whole = ExactSolid::union_of(solids);
      mesh =
          cut_->mesh_of(taken_by ? whole.within(ExactSolid::union_of(cutters(tools_.at(*taken_by)))) : whole);
    });
    return mesh;
  }

 private:
  std::vector<ExactSolid> cutters(std::span<const std::size_t> indices) {
    std::vector<ExactSolid> solids;
    for (const std::size_t index : indices) solids.push_back(cut_->cutter(index));
    return solids;
  }

  std::vector<ExactSolid> items() {
    std::vector<ExactSolid> solids;
    for (std::size_t i = 0; i < is_item_.size() && is_item_[i]; ++i) solids.push_back(cut_->cutter(i));
    return solids;
  }

  std::vector<Pocket> find_pockets() {
    const std::optional<std::vector<ExactSolid>> pieces =
        cut_->host().less(items()).pieces(thinnest_shell(cut_->tolerance()));
    if (!pieces) throw GeometryError("an item lies loose within it");
    std::vector<Pocket> pockets;
    for (const ExactSolid& piece : *pieces) {
      Pocket pocket{piece, {.mesh = cut_->mesh_of(piece)}};
      const Box box = bounds_of(pocket.part.mesh->vertices);
      std::vector<ExactSolid> near;
      for (const Suspect& suspect : suspects_) {
        const std::vector<std::size_t>& own = tools_[suspect.feature];
        if (std::ranges::none_of(own, [&](std::size_t i) { return boxes_[i].intersects(box); })) continue;
        near.push_back(ExactSolid::union_of(cutters(own)));
        const boolean::MeshPtr common = cut_->mesh_of(piece.within(near.back()));
        if (!common->triangles.empty()) pocket.filled.emplace_back(suspect.feature, Part{.mesh = common});
      }
      pocket.covered = !pocket.filled.empty() &&
                       piece.less(near).measures().volume <= kUncovered * mesh::volume(*pocket.part.mesh);
      pockets.push_back(std::move(pocket));
    }
    return pockets;
  }

  std::vector<Suspect> suspects_;
  resolution::Cut& element_cut_;
  boolean::ItemCut* cut_ = nullptr;
  std::vector<bool> is_item_;                              ///< For each cutter. The items come first.
  std::vector<Box> boxes_;                                 ///< Likewise.
  std::map<std::size_t, std::vector<std::size_t>> tools_;  ///< By feature, the cutters that it consists of.
};

/// With `all`, each void that takes nothing must fill something. Throws GeometryError if the result is open.
Restored put_back(const Element& element, std::span<const Pocket> pockets, std::span<const Suspect> suspects,
                  bool all, Context& context) {
  Restored restored;
  restored.filled.resize(element.features.size());
  std::vector<bool> fills_partly(element.features.size());
  for (const Pocket& pocket : pockets) {
    if (pocket.covered) restored.fillings.push_back(pocket.part);
    for (const auto& [feature, part] : pocket.filled) {
      if (pocket.covered) restored.filled[feature].push_back(part);
      if (!pocket.covered && mesh::extent(*part.mesh).thickness() > kNominalSlack)
        fills_partly[feature] = true;
    }
  }
  std::vector<Id> idle;
  for (const auto [feature, cuts] : suspects) {
    const Id id = element.features[feature].id;
    if (cuts) continue;
    if (fills_partly[feature] || (all && restored.filled[feature].empty()))
      throw GeometryError("feature #" + std::to_string(id) + " fills only a part of a hollow");
    if (restored.filled[feature].empty()) idle.push_back(id);
  }
  for (const Id id : idle) context.notes.push_back(about("feature", id, kNothingPutBack.note()));
  if (restored.fillings.empty()) return {};
  context.notes.push_back(kVoidsPutBack.note());
  return restored;
}

}  // namespace

Restored restore(const Element& element, const NetBody& body, const Vec3& up, Context& context) {
  const std::vector<Suspect> suspects = find_suspects(element, body);
  if (suspects.empty()) return {};
  // The envelope must be flush with the facets that the cut has now, which the shares of its voids may have
  // refined.
  const std::vector<Part> gross =
      context.cut->body({}, resolution::Facets::AsTheyAre).take_parts(&resolution::Piece::gross);
  const std::array<std::function<ShapePtr()>, 3> envelopes{
      [&] { return box_around(gross, context.work); },
      [&] { return prism_around(gross, up, context.tolerance, context.work); },
      [&] {
        return prism_around(gross, main_axis(in_frame(gross), context.work), context.tolerance, context.work);
      }};
  std::string cause;
  for (std::size_t i = 0; i < envelopes.size(); ++i) {
    try {
      const ShapePtr envelope = envelopes[i]();
      if (!envelope) continue;
      const auto air = std::make_shared<Air>(envelope, suspects, *context.cut);
      Restored restored = put_back(element, air->pockets(), suspects, i > 0, context);
      if (!restored.fillings.empty())
        context.united_when_restored = [air](auto taken_by) { return air->united(taken_by); };
      return restored;
    } catch (const GeometryError& error) {
      if (cause.empty()) cause = error.what();
    }
  }
  if (std::ranges::all_of(suspects, &Suspect::cuts)) return {};
  context.notes.push_back(kVoidsNotPutBack.saying(
      "it may come already cut, and its gross base quantities are unknown: " + cause));
  return {.known = false};
}

}  // namespace netbody::takeoff
