#include "kernel/resolve/resolver.h"

#include <algorithm>
#include <set>

#include "kernel/core/recent_cache.h"
#include "kernel/core/stopwatch.h"
#include "kernel/resolve/features.h"
#include "kernel/resolve/refinement.h"

namespace netbody {
namespace resolution {
namespace {

/// Shapes that no feature touches. Spends their triangles from `budget`.
Tally tally_of(std::span<const ShapePtr> shapes, const Transform& to_host, const Options& options,
               TriangleBudget& budget, WorkBudget& work, StageTimes& times) {
  const TriangleBudget before = budget;
  const auto pass = [&](FacetTable& table) -> std::optional<Tally> {
    ItemBuilder builder(options, false, before, work, table);
    Items built;
    {
      const Stopwatch stopwatch(&times.meshing);
      built = builder.build(shapes, to_host, Box());
      if (!builder.facets_agree()) return std::nullopt;
    }
    budget = builder.budget();
    Tally tally{.notes = std::move(built.notes)};
    for (Item& item : built.items) add_uncut(item, options, tally, work, times);
    return tally;
  };
  return within_bounds(std::cref(pass), options);
}

std::size_t triangles_of(const Tally& tally) {
  std::size_t count = 0;
  for (const Piece& piece : tally.pieces) count += piece.gross.mesh->triangles.size();
  return count;
}

/// A group that elements map, and whether it is mirrored. Each is meshed and measured once.
using GroupKey = std::pair<ShapePtr, bool>;

struct SharedGroup {
  Tally tally;
  std::uint64_t work = 0;  ///< What it took. Each element pays that, so that none depends on what is cached.
};

using GroupCache = RecentCache<GroupKey, std::shared_ptr<const SharedGroup>>;

Transform mirror(bool mirrored) { return Transform(Eigen::Scaling(mirrored ? -1.0 : 1.0, 1.0, 1.0)); }

std::shared_ptr<const SharedGroup> shared_group(const GroupKey& key, const Options& options,
                                                GroupCache& cache, WorkBudget work, StageTimes& times) {
  if (auto known = cache.find(key)) return std::move(*known);
  TriangleBudget budget(options.limits.triangles, &work);
  const auto group = std::make_shared<SharedGroup>(
      SharedGroup{tally_of({&key.first, 1}, mirror(key.second), options, budget, work, times)});
  group->tally.find_overlap(options.tolerance, work, times);
  group->work = work.spent();
  return cache.insert(key, group, triangles_of(group->tally));
}

/// Whether a transform keeps lengths, but for rounding.
bool is_isometry(const Transform& transform) {
  return (transform.linear().transpose() * transform.linear()).isIdentity() &&
         transform.translation().allFinite();
}

/// Tallies item by item, so that mapped ones come from the cache. Only if several have open surfaces, which
/// may close together, is the body built again as a whole.
Tally tally_uncut(const Element& element, const Options& options, GroupCache& cache, WorkBudget& work,
                  StageTimes& times) {
  Tally tally;
  TriangleBudget budget(options.limits.triangles, &work);
  std::set<std::pair<const Shape*, bool>> paid;
  bool has_surfaces = false;
  for (const ShapePtr& shape : element.items) {
    const std::size_t first = tally.pieces.size();
    const auto* instance = std::get_if<Group>(&shape->geometry);
    if (instance == nullptr || instance->items.size() != 1 ||
        !std::holds_alternative<Group>(instance->items[0]->geometry) || !is_isometry(shape->position)) {
      tally.add(tally_of({&shape, 1}, Transform::Identity(), options, budget, work, times));
    } else {
      const bool mirrored = shape->position.linear().determinant() < 0;
      const std::shared_ptr<const SharedGroup> shared =
          shared_group({instance->items[0], mirrored}, options, cache, work.afresh(), times);
      if (paid.emplace(instance->items[0].get(), mirrored).second) work.spend(shared->work);
      budget.spend(triangles_of(shared->tally));
      tally.add(shared->tally, shape->position * mirror(mirrored), shape->style);
    }
    if (!std::ranges::all_of(std::span(tally.pieces).subspan(first), &Piece::solid) &&
        std::exchange(has_surfaces, true)) {
      TriangleBudget afresh(options.limits.triangles, &work);
      return tally_of(element.items, Transform::Identity(), options, afresh, work, times);
    }
  }
  return tally;
}

void check(const Options& options) {
  if (!(options.tolerance > 0) || !std::isfinite(options.tolerance))
    throw GeometryError("the tolerance must be positive", kInvalidOptions);
  if (options.circle_segments < 8) throw GeometryError("a circle needs at least 8 segments", kInvalidOptions);
}

void resolve_into(const Element& element, const Options& options, GroupCache& cache, WorkBudget work,
                  NetBody& body) {
  check(options);
  const bool cuts =
      std::ranges::any_of(element.features, [](const Feature& f) { return f.skip_reason.empty(); });
  Tally tally = cuts || options.fuse_items ? apply_features(element, options, work, body)
                                           : tally_uncut(element, options, cache, work, body.times);
  tally.find_overlap(options.tolerance, work, body.times);
  for (std::size_t i = 0; i < element.features.size(); ++i) {
    if (!element.features[i].skip_reason.empty()) tally.notes.push_back(*body.features[i].reason);
  }
  tally.note(element.notes);
  if (const auto repair = element.placement.repair()) tally.notes.push_back(*repair);
  std::move(tally).conclude(options, body);
}

/// The result before any work, or, with a `failure`, after all of it has failed.
NetBody unresolved(const Element& element, const std::optional<Note>& failure) {
  NetBody body{.placement = element.placement.world()};
  if (failure) add_note(body, *failure);
  body.features.reserve(element.features.size());
  for (const Feature& feature : element.features) {
    const bool skipped = !feature.skip_reason.empty();
    const std::optional<Note> reason = skipped ? kFeatureSkipped.saying(feature.skip_reason) : failure;
    body.features.push_back({feature.id, feature.kind,
                             skipped   ? Outcome::Skipped
                             : failure ? Outcome::Failed
                                       : Outcome::Missed});
    if (reason) body.features.back().reason = about("feature", feature.id, *reason);
  }
  return body;
}

}  // namespace

NetBody guarded(const Element& element, const std::function<void(NetBody&)>& work) {
  try {
    NetBody body = unresolved(element, std::nullopt);
    work(body);
    return body;
  } catch (const std::exception& error) {
    return unresolved(element, failure_note(error));
  }
}

}  // namespace resolution

struct Resolver::State {
  Options options;
  std::function<bool()> cancelled;
  resolution::GroupCache cache;

  WorkBudget budget() const { return WorkBudget(options.limits.work, &cancelled); }
};

Resolver::Resolver(const Options& options) : Resolver(options, nullptr) {}

Resolver::Resolver(const Options& options, std::function<bool()> cancelled)
    : state_(std::make_unique<State>()) {
  state_->options = options;
  state_->cancelled = std::move(cancelled);
}

Resolver::~Resolver() = default;

NetBody Resolver::resolve(const Element& element) const {
  return resolution::guarded(element, [&](NetBody& body) {
    resolution::resolve_into(element, state_->options, state_->cache, state_->budget(), body);
  });
}

std::vector<std::optional<double>> Resolver::weigh(const Element& element) const {
  const NetBody weighed = resolution::guarded(element, [&](NetBody& body) {
    resolution::check(state_->options);
    WorkBudget work = state_->budget();
    body.features = resolution::weigh_features(element, state_->options, work, body).features;
  });
  std::vector<std::optional<double>> volumes;
  for (const FeatureResult& feature : weighed.features) {
    const bool applies = feature.kind == FeatureKind::Void && feature.outcome != Outcome::Skipped;
    volumes.push_back(applies ? feature.volume : 0.0);
  }
  return volumes;
}

std::string_view name_of(Status status) {
  return std::array{"ok", "repaired", "empty", "open", "partial", "failed"}.at(
      static_cast<std::size_t>(status));
}

std::string_view name_of(Outcome outcome) {
  return std::array{"cut", "missed", "skipped", "failed"}.at(static_cast<std::size_t>(outcome));
}

std::string_view name_of(EnginePath path) {
  return std::array{"none", "clip", "nef"}.at(static_cast<std::size_t>(path));
}

}  // namespace netbody
