#include "kernel/resolve/operands.h"

#include <algorithm>

namespace netbody::resolution {
namespace {

using boolean::Csg;

class OperandMesher {
 public:
  OperandMesher(const Job& job, FacetTable& table, MeshedBreps& breps, WorkBudget& work)
      : job_(job),
        features_(job.element.features),
        tolerance_(job.options.tolerance),
        work_(work),
        builder_(job.options, job.only.empty(), job.budget, work, table, breps, job.breps),
        result_{.budget = job.budget} {}

  Operands run() && {
    Items host = builder_.build(job_.only.empty() ? job_.element.items : job_.only, job_.to_host, Box());
    result_.host = std::move(host.items);
    result_.notes = std::move(host.notes);
    if (job_.only.empty()) add_features();
    result_.facets_agree = builder_.facets_agree();
    result_.budget = builder_.budget();
    return std::move(result_);
  }

 private:
  /// Projections come before the voids, whose half-spaces must reach past them.
  void add_features() {
    result_.features = unapplied_features(job_.element);
    for (const Item& item : result_.host) bounds_.extend(item.csg.box);
    if (job_.options.fuse_items) fuse_host();
    for (const FeatureKind kind : {FeatureKind::Projection, FeatureKind::Void}) {
      for (std::size_t i = 0; i < features_.size(); ++i) {
        if (features_[i].kind == kind && features_[i].skip_reason.empty()) add_feature(i);
      }
    }
    join_bridged_items();
    find_projection_bases();
  }

  void fuse_host() {
    if (std::ranges::count(result_.host, Item::Kind::Solid, &Item::kind) < 2) return;
    std::vector<Csg> solids;
    std::vector<Item> kept;
    Item fused;
    for (Item& item : result_.host) {
      if (item.kind != Item::Kind::Solid || !usable(item, result_.notes)) {
        kept.push_back(std::move(item));
        continue;
      }
      if (solids.empty()) fused = item;
      solids.push_back(std::move(item.csg));
    }
    if (!solids.empty()) {
      fused.csg = Csg::combine(Operator::Union, std::move(solids));
      kept.push_back(std::move(fused));
      result_.notes.push_back(kItemsFused.note());
      result_.fused = true;
    }
    result_.host = std::move(kept);
  }

  /// Whether the two sides of a feature's item are one face, at the tolerance of each item that it comes
  /// near.
  bool has_no_thickness(const Csg& tool) const {
    const double thickness = tool.mesh ? tool.base_extent().thickness() : HUGE_VAL;
    const auto is_too_thin_for = [&](const Item& item) {
      return !item.csg.box.intersects(tool.box) ||
             thickness < thinnest_shell(thin_body_tolerance(tolerance_, item.csg.base_extent().thickness()));
    };
    return thickness < thinnest_shell(tolerance_) && std::ranges::all_of(result_.host, is_too_thin_for);
  }

  void add_feature(std::size_t index) {
    const Feature& feature = features_[index];
    FeatureResult& result = result_.features[index];
    const bool is_void = feature.kind == FeatureKind::Void;
    if (result_.host.empty()) {
      result.outcome = Outcome::Failed;
      result.reason = about("feature", feature.id, GeometryError("its host has no body", kNoBody).note());
      return;
    }
    if (result_.fused && is_void && !feature.only_items.empty() &&
        feature.only_items.size() < job_.element.items.size()) {
      const GeometryError cause("it cuts only some of the items, and they are fused", kInvalidOptions);
      return fail_feature(result, cause.note(), result_.notes);
    }

    const Placement& host = job_.element.placement;
    Items built =
        builder_.build(feature.items, feature.placement.relative_to(host), is_void ? bounds_ : Box());
    if (built.items.empty() && built.notes.empty())
      built.notes.push_back(GeometryError("it has no body", kNoBody).note());
    if (const auto repair = feature.placement.repair(); repair && repair != host.repair())
      built.notes.push_back(*repair);
    drop_sheets(built.items, built.notes);
    for (Item& item : built.items) {
      if (job_.options.keep_operands) result_.feature_items.emplace_back(item, index);
      if (item.kind == Item::Kind::Doubtful || !usable(item, built.notes) || has_no_thickness(item.csg))
        continue;
      if (!is_void) bounds_.extend(item.csg.box);
      (is_void ? result_.voids : result_.projections).push_back({std::move(item.csg), index});
    }
    for (const Note& note : built.notes)
      is_fault(note) ? fail_feature(result, note, result_.notes)
                     : result_.notes.push_back(about("feature", feature.id, note));
  }

  /// Makes one item of those that the projections join, which would otherwise keep faces where they meet.
  /// Items of different shapes are joined only if they lie apart, since each of those that touch has its own
  /// surface in the sums. Those that differ in style, or in the features that apply, stay apart too.
  void join_bridged_items() {
    std::vector<Item>& host = result_.host;
    if (result_.projections.empty() || host.size() < 2) return;
    const auto is_reached = [&](const Item& item) {
      return item.kind == Item::Kind::Solid &&
             std::ranges::any_of(result_.projections, [&](const Tool& tool) {
               return result_.applies(features_[tool.feature], item) &&
                      inflated(item.csg.box, tolerance_).intersects(tool.csg.box);
             });
    };
    const auto can_join = [&](const Item& a, const Item& b) {
      const auto applies_alike = [&](const Feature& feature) {
        return result_.applies(feature, a) == result_.applies(feature, b);
      };
      const bool one_shape = a.id == b.id && a.source == b.source;
      return a.style == b.style && std::ranges::all_of(features_, applies_alike) &&
             (one_shape || !inflated(a.csg.box, tolerance_).intersects(b.csg.box));
    };
    std::vector<Item> kept, joined;
    std::size_t place = 0;
    for (Item& item : host) {
      work_.spend(result_.projections.size() + joined.size() * features_.size());
      const bool joins = is_reached(item) && std::ranges::all_of(joined, [&](const Item& other) {
                           return can_join(item, other);
                         });
      if (joined.empty()) place = kept.size();
      (joins ? joined : kept).push_back(std::move(item));
    }
    if (!joined.empty()) {
      std::vector<Csg> solids;
      solids.reserve(joined.size());
      for (Item& item : joined) solids.push_back(std::move(item.csg));
      joined[0].csg = Csg::combine(Operator::Union, std::move(solids));
      kept.insert(kept.begin() + static_cast<std::ptrdiff_t>(place), std::move(joined[0]));
    }
    host = std::move(kept);
  }

  /// Projections that apply to the same items are all joined to one of them, so that their material counts
  /// once. That is the first item that one of them touches, or else the first to which they apply.
  void find_projection_bases() {
    const std::vector<Item>& host = result_.host;
    std::map<std::vector<std::size_t>, std::size_t> bases;
    for (const Tool& projection : result_.projections) {
      const Feature& feature = features_[projection.feature];
      const auto touched = std::ranges::find_if(host, [&](const Item& item) {
        return item.kind == Item::Kind::Solid && result_.applies(feature, item) &&
               inflated(item.csg.box, tolerance_).intersects(projection.csg.box);
      });
      if (touched == host.end()) {
        result_.notes.push_back(about("feature", feature.id, kDetachedProjection.note()));
      } else {
        bases.try_emplace(feature.only_items, touched - host.begin());
      }
    }
    for (Tool& projection : result_.projections) {
      const Feature& feature = features_[projection.feature];
      const auto own =
          std::ranges::find_if(host, [&](const Item& item) { return result_.applies(feature, item); });
      projection.base =
          bases.try_emplace(feature.only_items, own != host.end() ? own - host.begin() : 0).first->second;
    }
  }

  const Job& job_;
  std::span<const Feature> features_;
  double tolerance_;
  WorkBudget& work_;
  ItemBuilder builder_;
  Operands result_;
  Box bounds_;  ///< Of the host and its projections.
};

}  // namespace

Operands mesh_operands(const Job& job, FacetTable& table, MeshedBreps& breps, WorkBudget& work) {
  return OperandMesher(job, table, breps, work).run();
}

std::vector<Csg> mesh_alone(const Job& job, const Feature& feature, const Box& bounds, WorkBudget& work) {
  FacetTable table;
  MeshedBreps breps;
  Items built = ItemBuilder(job.options, true, job.budget, work, table, breps, nullptr)
                    .build(feature.items, feature.placement.relative_to(job.element.placement), bounds);
  drop_sheets(built.items, built.notes);
  std::vector<Csg> solids;
  for (Item& item : built.items) {
    if (usable(item, built.notes)) solids.push_back(std::move(item.csg));
  }
  if (const auto fault = std::ranges::find_if(built.notes, is_fault); fault != built.notes.end())
    throw GeometryError(about("feature", feature.id, *fault).text);
  return solids;
}

std::vector<FeatureResult> unapplied_features(const Element& element, const std::optional<Note>& failure) {
  std::vector<FeatureResult> results;
  results.reserve(element.features.size());
  for (const Feature& feature : element.features) {
    const bool skipped = !feature.skip_reason.empty();
    const std::optional<Note> reason = skipped ? kFeatureSkipped.saying(feature.skip_reason) : failure;
    results.push_back({feature.id, feature.kind,
                       skipped   ? Outcome::Skipped
                       : failure ? Outcome::Failed
                                 : Outcome::Missed});
    if (reason) results.back().reason = about("feature", feature.id, *reason);
  }
  return results;
}

void fail_feature(FeatureResult& feature, Note cause, std::vector<Note>& notes) {
  cause.impact = Impact::NoNetQuantities;
  notes.push_back(about("feature", feature.id, std::move(cause)));
  if (std::exchange(feature.outcome, Outcome::Failed) != Outcome::Failed) feature.reason = notes.back();
}

}  // namespace netbody::resolution
