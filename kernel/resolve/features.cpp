#include "kernel/resolve/features.h"

#include <algorithm>

#include "kernel/boolean/cut.h"
#include "kernel/core/stopwatch.h"
#include "kernel/mesh/box_tree.h"
#include "kernel/mesh/components.h"
#include "kernel/resolve/attribution.h"
#include "kernel/resolve/refinement.h"

namespace netbody::resolution {
namespace {

using boolean::Csg;
using boolean::CutResult;

/// One solid item of a feature.
struct Tool {
  Csg csg;
  std::size_t feature;
  std::size_t base = 0;  ///< For a projection, the item to which it is joined.
};

std::vector<Box> boxes_of(const auto& owners) {
  std::vector<Box> boxes;
  boxes.reserve(owners.size());
  for (const auto& owner : owners) boxes.push_back(owner.csg.box);
  return boxes;
}

class FeatureApplier {
 public:
  FeatureApplier(const Element& element, const Options& options, WorkBudget& work, FacetTable& table,
                 NetBody& body)
      : element_(element),
        options_(options),
        work_(work),
        times_(body.times),
        builder_(options, true, TriangleBudget(options.limits.triangles, &work), work, table),
        tally_{.features = body.features} {}

  /// One Pass that only weighs the voids.
  std::optional<Tally> weigh() && {
    if (!build()) return std::nullopt;
    for_each_void([&](std::size_t index, const std::optional<Csg>& tool) {
      tally_.features[index].volume = volume_within(tool, index, true);
    });
    return std::move(tally_);
  }

  /// One Pass.
  std::optional<Tally> run() && {
    if (!build()) return std::nullopt;
    if (options_.per_feature || options_.min_void > 0) weigh_voids();

    std::vector<Box> boxes = boxes_of(host_);
    for (const Tool& projection : projections_) boxes[projection.base].extend(projection.csg.box);
    const std::vector<mesh::IndexPair> pairs = mesh::box_pairs(boxes, boxes_of(voids_));
    auto pair = pairs.begin();
    std::vector<const Tool*> tools;
    for (std::uint32_t i = 0; i < host_.size(); ++i) {
      for (tools.clear(); pair != pairs.end() && pair->front() == i; ++pair) {
        if (applies(voids_[pair->back()].feature, host_[i])) tools.push_back(&voids_[pair->back()]);
      }
      cut_item(host_[i], projections_of(host_[i]), tools);
    }
    return std::move(tally_);
  }

 private:
  bool build() {
    build_host();
    if (options_.fuse_items) fuse_host();
    build_tools(FeatureKind::Projection, projections_);
    build_tools(FeatureKind::Void, voids_);
    find_projection_bases();
    return builder_.facets_agree();
  }

  void build_host() {
    const Stopwatch stopwatch(&times_.meshing);
    Items built = builder_.build(element_.items, Transform::Identity(), Box());
    tally_.note(built.notes);
    host_ = std::move(built.items);
    for (const Item& item : host_) bounds_.extend(item.csg.box);
  }

  void fuse_host() {
    if (std::ranges::count(host_, Item::Kind::Solid, &Item::kind) < 2) return;
    std::vector<Csg> solids;
    std::vector<Item> kept;
    Item fused;
    for (Item& item : host_) {
      if (item.kind != Item::Kind::Solid || !usable(item, tally_.notes)) {
        kept.push_back(std::move(item));
        continue;
      }
      if (solids.empty()) fused = item;
      solids.push_back(std::move(item.csg));
    }
    if (!solids.empty()) {
      fused.csg = Csg::combine(Operator::Union, std::move(solids));
      kept.push_back(std::move(fused));
      tally_.notes.push_back(kItemsFused.note());
      fused_ = true;
    }
    host_ = std::move(kept);
  }

  const Note& note(std::size_t feature, Note note) {
    return tally_.notes.emplace_back(about("feature", element_.features[feature].id, std::move(note)));
  }

  void fail(std::size_t feature, Note cause) {
    cause.impact = Impact::NoNetQuantities;
    const Note& reason = note(feature, std::move(cause));
    FeatureResult& result = tally_.features[feature];
    if (std::exchange(result.outcome, Outcome::Failed) != Outcome::Failed) result.reason = reason;
  }

  /// Whether the two sides of a feature's item are one face, at the tolerance of each
  /// item that it comes near.
  bool has_no_thickness(const Csg& tool) const {
    const double thickness = tool.mesh ? mesh::extent(*tool.mesh).thickness() : HUGE_VAL;
    return thickness < thinnest_shell(options_.tolerance) &&
           std::ranges::all_of(
               host_,
               [&](const Item& item) {
                 return !item.csg.box.intersects(tool.box) ||
                        thickness < thinnest_shell(thin_body_tolerance(
                                        options_.tolerance, mesh::extent(*item.csg.base()).thickness()));
               });
  }

  void succeed(std::size_t feature) {
    if (tally_.features[feature].outcome == Outcome::Missed) tally_.features[feature].outcome = Outcome::Cut;
  }

  void build_tools(FeatureKind kind, std::vector<Tool>& tools) {
    for (std::size_t index = 0; index < element_.features.size(); ++index) {
      const Feature& feature = element_.features[index];
      if (feature.kind != kind || !feature.skip_reason.empty()) continue;
      if (host_.empty()) {
        tally_.features[index].outcome = Outcome::Failed;
        tally_.features[index].reason =
            about("feature", feature.id, GeometryError("its host has no body", kNoBody).note());
        continue;
      }
      if (fused_ && kind == FeatureKind::Void && !feature.only_items.empty() &&
          feature.only_items.size() < element_.items.size()) {
        fail(index,
             GeometryError("it cuts only some of the items, and they are fused", kInvalidOptions).note());
        continue;
      }
      Items built = build_feature(feature);
      drop_sheets(built.items, built.notes);
      for (Item& item : built.items) {
        if (options_.keep_operands) keep_shape(item, index);
        if (item.kind == Item::Kind::Doubtful || !usable(item, built.notes) || has_no_thickness(item.csg))
          continue;
        if (kind == FeatureKind::Projection) bounds_.extend(item.csg.box);
        tools.push_back({std::move(item.csg), index});
      }
      for (const Note& each : built.notes) is_fault(each) ? fail(index, each) : void(note(index, each));
    }
  }

  Items build_feature(const Feature& feature) {
    const Stopwatch stopwatch(&times_.meshing);
    const Transform to_host = feature.placement.relative_to(element_.placement);
    Items built = builder_.build(feature.items, to_host, feature.kind == FeatureKind::Void ? bounds_ : Box());
    if (built.items.empty() && built.notes.empty())
      built.notes.push_back(GeometryError("it has no body", kNoBody).note());
    if (const auto repair = feature.placement.repair(); repair && repair != element_.placement.repair())
      built.notes.push_back(*repair);
    return built;
  }

  /// Showing a feature must not change the element's result, so its engine and faults are not recorded.
  void keep_shape(Item item, std::size_t feature) {
    Tally unused;
    add_uncut(item, options_, unused, work_, times_);
    tally_.features[feature].parts.push_back(unused.pieces[0].gross);
  }

  /// Visits each void that is to be applied, with the union of its solid items if it has any.
  void for_each_void(const auto& visit) {
    auto tool = voids_.begin();
    for (std::size_t index = 0; index < tally_.features.size(); ++index) {
      std::vector<Csg> solids;
      for (; tool != voids_.end() && tool->feature == index; ++tool) solids.push_back(tool->csg);
      const FeatureResult& result = tally_.features[index];
      if (result.kind != FeatureKind::Void || result.outcome != Outcome::Missed) continue;
      visit(index,
            solids.empty() ? std::nullopt : std::optional(Csg::combine(Operator::Union, std::move(solids))));
    }
  }

  /// Measures what each void takes by itself, and leaves out those below the threshold.
  void weigh_voids() {
    for_each_void([&](std::size_t index, const std::optional<Csg>& tool) {
      FeatureResult& result = tally_.features[index];
      if (options_.per_feature) result.volume = volume_within(tool, index, false);
      if (!(options_.min_void > 0)) return;
      std::optional<double> weight = element_.features[index].whole_volume;
      if (!weight)
        weight =
            options_.per_feature && projections_.empty() ? result.volume : volume_within(tool, index, true);
      if (!weight || *weight <= 0 || *weight >= options_.min_void) return;
      result.outcome = Outcome::Skipped;
      result.reason = note(index, kBelowMinVoid.note());
    });
    std::erase_if(voids_, [&](const Tool& other) {
      return tally_.features[other.feature].outcome == Outcome::Skipped;
    });
  }

  /// What a void shares with the host's items, and with its projections too if asked.
  std::optional<double> volume_within(const std::optional<Csg>& tool, std::size_t feature,
                                      bool with_projections) {
    if (!tool) return 0.0;
    if (std::ranges::any_of(tally_.notes, is_fault)) {
      note(feature, kVoidNotMeasured.saying("its volume is unknown: an item of its host cannot be used"));
      return std::nullopt;
    }
    WeighedVoid weighed{feature};
    try {
      for (const Item& item : host_) {
        if (!applies(feature, item)) continue;
        std::vector<Csg> parts;
        if (with_projections) parts = additions_to(item, projections_of(item));
        parts.insert(parts.begin(), item.csg);
        const Csg whole = Csg::combine(Operator::Union, std::move(parts));
        if (!whole.box.intersects(tool->box)) continue;
        verify(item);
        const CutResult common = boolean::common_part(whole, *tool, options_, work_, times_);
        tally_.record_path(common);
        weighed.volume += mesh::volume(*common.gross);
        if (options_.keep_operands && !with_projections && !common.gross->triangles.empty())
          tally_.features[feature].taken.push_back(
              {.mesh = common.gross, .style = item.style, .item = item.id});
        weighed.error.add(measure::faceting_error(*common.gross, options_.tolerance));
      }
    } catch (const GeometryError& error) {
      if (options_.min_void > 0) fail(feature, error.note());
      note(feature, kVoidNotMeasured.saying(std::string("its volume is unknown: ") + error.what()));
      return std::nullopt;
    }
    if (!weighed.error.by_shape.empty()) tally_.cut.voids.push_back(weighed);
    return weighed.volume;
  }

  bool applies(std::size_t feature, const Item& item) const {
    const std::vector<std::size_t>& only = element_.features[feature].only_items;
    return only.empty() || fused_ || std::ranges::count(only, item.source) != 0;
  }

  /// Projections that apply to the same items are all joined to one of them, so that their material counts
  /// once.
  void find_projection_bases() {
    std::map<std::vector<std::size_t>, std::size_t> bases;
    for (const Tool& projection : projections_) {
      const auto touched = std::ranges::find_if(host_, [&](const Item& item) {
        return item.kind == Item::Kind::Solid && applies(projection.feature, item) &&
               inflated(item.csg.box, options_.tolerance).intersects(projection.csg.box);
      });
      if (touched == host_.end()) {
        note(projection.feature, kDetachedProjection.note());
      } else {
        bases.try_emplace(element_.features[projection.feature].only_items, touched - host_.begin());
      }
    }
    for (Tool& projection : projections_) {
      const auto own =
          std::ranges::find_if(host_, [&](const Item& item) { return applies(projection.feature, item); });
      projection.base = bases
                            .try_emplace(element_.features[projection.feature].only_items,
                                         own != host_.end() ? own - host_.begin() : 0)
                            .first->second;
    }
  }

  std::vector<Tool> projections_of(const Item& item) const {
    std::vector<Tool> own;
    std::ranges::copy_if(projections_, std::back_inserter(own),
                         [&](const Tool& projection) { return &host_[projection.base] == &item; });
    return own;
  }

  /// Of each projection, what no item but `base` holds.
  std::vector<Csg> additions_to(const Item& base, std::span<const Tool> projections) {
    std::vector<Csg> additions;
    for (const Tool& projection : projections) {
      std::vector<Csg> operands{projection.csg};
      for (Item& other : host_) {
        if (&other == &base || other.kind != Item::Kind::Solid ||
            !other.csg.box.intersects(projection.csg.box))
          continue;
        verify(other);
        operands.push_back(other.csg);
      }
      additions.push_back(Csg::combine(Operator::Difference, std::move(operands)));
    }
    return additions;
  }

  /// Empty unless it is asked for and a feature has changed the body.
  std::optional<Attribution> makers_of(const CutResult& result, std::span<const Tool> projections,
                                       std::span<const Tool* const> voids) {
    if (!options_.face_features || result.net == result.gross) return std::nullopt;
    const Stopwatch stopwatch(&times_.measuring);
    const Csg gross{.mesh = result.gross};
    std::vector<Contributor> contributors{{&gross}};
    for (const Tool& projection : projections)
      contributors.push_back({&projection.csg, element_.features[projection.feature].id});
    for (std::size_t i = 0; i < voids.size(); ++i) {
      if (result.hits[i])
        contributors.push_back({&voids[i]->csg, element_.features[voids[i]->feature].id, true});
    }
    return attribute_faces(result.net, contributors, options_.tolerance, work_);
  }

  /// `voids` holds those that come near the item.
  void cut_item(Item& item, std::span<const Tool> projections, std::span<const Tool* const> voids) {
    std::optional<Note> cause;
    try {
      if (!projections.empty() || !voids.empty()) {
        verify(item);
        std::vector<const Csg*> cutters(voids.size());
        std::ranges::transform(voids, cutters.begin(), [](const Tool* tool) { return &tool->csg; });
        const CutResult result =
            boolean::cut(item.csg, additions_to(item, projections), cutters, options_, work_, times_);
        auto makers = makers_of(result, projections, voids);
        for (const Tool& projection : projections) succeed(projection.feature);
        for (std::size_t i = 0; i < voids.size(); ++i) {
          if (result.hits[i]) succeed(voids[i]->feature);
        }
        tally_.add(item, result, options_.tolerance, times_);
        if (makers) {
          Part& net = tally_.pieces.back().net;
          net.mesh = makers->mesh;
          net.features = std::make_shared<const std::vector<Id>>(std::move(makers->features));
        }
        return;
      }
    } catch (const GeometryError& error) {
      cause = about("item", item.id, error.note());
    }
    add_uncut(item, options_, tally_, work_, times_);
    if (!cause) return;
    cause->text.insert(0, "not applied to ");
    for (const Tool* tool : voids) fail(tool->feature, *cause);
    for (const Tool& projection : projections) fail(projection.feature, *cause);
  }

  const Element& element_;
  const Options& options_;
  WorkBudget& work_;
  StageTimes& times_;
  ItemBuilder builder_;
  Tally tally_;
  std::vector<Item> host_;
  Box bounds_;  ///< Of the host and its projections.
  bool fused_ = false;
  std::vector<Tool> projections_;
  std::vector<Tool> voids_;
};

}  // namespace

void add_uncut(Item& item, const Options& options, Tally& tally, WorkBudget& work, StageTimes& times) {
  try {
    if (!item.csg.mesh)
      return tally.add(item, boolean::cut(item.csg, {}, {}, options, work, times), options.tolerance, times);
  } catch (const GeometryError& error) {
    tally.notes.push_back(about("item", item.id, error.note()));
    item.kind = Item::Kind::Doubtful;
    item.csg = Csg::leaf(*item.csg.base());
  }
  tally.add(item, item.csg.mesh, item.csg.mesh, times);
}

Tally apply_features(const Element& element, const Options& options, WorkBudget& work, NetBody& body) {
  return within_bounds(
      [&](FacetTable& table) { return FeatureApplier(element, options, work, table, body).run(); }, options);
}

Tally weigh_features(const Element& element, const Options& options, WorkBudget& work, NetBody& body) {
  return within_bounds(
      [&](FacetTable& table) { return FeatureApplier(element, options, work, table, body).weigh(); },
      options);
}

}  // namespace netbody::resolution
