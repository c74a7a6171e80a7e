#include "kernel/resolve/resolver.h"

#include <algorithm>
#include <set>

#include "kernel/drawing/dressing.h"

namespace netbody {
namespace resolution {

struct SharedGroup {
  Tally tally;
  std::uint64_t work = 0;  ///< What it took. Each element pays that, so that none depends on what is cached.
};

namespace {

/// It has work of its own, so that drawing an element never changes its status.
void dress_pieces(Tally& tally, std::span<const ShapePtr> shapes, const Transform& to_host, const Job& job,
                  WorkBudget work) {
  const Options& options = job.options;
  if (!options.for_drawing) return;
  try {
    std::vector<drawing::GivenShape> given;
    const std::size_t depth = options.limits.shape_depth;
    drawing::list_given_shapes(shapes, {.to_host = to_host}, depth, given, work);
    for (std::size_t i = 0; i < tally.features.size(); ++i) {
      const Feature& feature = job.element.features[i];
      if (tally.features[i].outcome != Outcome::Cut) continue;
      const Transform frame = feature.placement.relative_to(job.element.placement);
      drawing::list_given_shapes(feature.items, {.to_host = frame, .is_tool = true}, depth, given, work);
    }
    if (given.empty() && !(options.crease_angle > 0)) return;
    std::vector<Part*> parts;
    for (Piece& piece : tally.pieces) {
      parts.push_back(&piece.net);
      if (options.keep_operands) parts.push_back(&piece.gross);
    }
    drawing::dress(parts, given, options, work);
  } catch (const GeometryError&) {
    tally.notes.push_back(
        kSearchAbandoned.saying("it is too tangled to search for the styles and normals of its faces"));
  }
}

/// Shapes that no feature touches. Spends their triangles from the budget of `job`.
Tally tally_of(Job& job, std::span<const ShapePtr> shapes, const Transform& to_host, WorkBudget& work,
               StageTimes& times) {
  Cut cut({job.element, job.options, job.budget, shapes, to_host, job.breps}, work, times);
  Tally tally = cut.body();
  job.budget = cut.operands().budget;
  dress_pieces(tally, shapes, to_host, job, work.afresh());
  return tally;
}

std::size_t triangles_of(const Tally& tally) {
  std::size_t count = 0;
  for (const Piece& piece : tally.pieces) count += piece.gross.mesh->triangles.size();
  return count;
}

Transform mirror(bool mirrored) { return Transform(Eigen::Scaling(mirrored ? -1.0 : 1.0, 1.0, 1.0)); }

std::shared_ptr<const SharedGroup> shared_group(const ShapePtr& shape, bool mirrored, const Job& element,
                                                Caches& cache, WorkBudget work, StageTimes& times) {
  return cache.groups.obtain({shape, mirrored}, [&] {
    Job job = job_for(element.element, element.options, element.breps, work);
    const auto group =
        std::make_shared<SharedGroup>(SharedGroup{tally_of(job, {&shape, 1}, mirror(mirrored), work, times)});
    group->tally.find_overlap(job.options, work, times);
    group->work = work.spent();
    return std::pair(std::shared_ptr<const SharedGroup>(group), triangles_of(group->tally));
  });
}

/// Tallies item by item, so that mapped ones come from the cache. Only if several have open surfaces, which
/// may close together, is the body built again as a whole.
Tally tally_uncut(const Job& whole, Caches& cache, WorkBudget& work, StageTimes& times) {
  Tally tally;
  if (whole.element.items.size() > 1) tally.pieces.reserve(whole.element.items.size());
  Job job = whole;
  std::set<std::pair<const Shape*, bool>> paid;
  bool has_surfaces = false;
  for (const ShapePtr& shape : job.element.items) {
    const std::size_t first = tally.pieces.size();
    const auto* instance = std::get_if<Group>(&shape->geometry);
    if (instance == nullptr || instance->items.size() != 1 ||
        !std::holds_alternative<Group>(instance->items[0]->geometry) || !is_isometry(shape->position)) {
      tally.add(tally_of(job, {&shape, 1}, Transform::Identity(), work, times));
    } else {
      const bool mirrored = shape->position.linear().determinant() < 0;
      const std::shared_ptr<const SharedGroup> shared =
          shared_group(instance->items[0], mirrored, job, cache, work.afresh(), times);
      if (paid.emplace(instance->items[0].get(), mirrored).second) work.spend(shared->work);
      job.budget.spend(triangles_of(shared->tally));
      tally.add(shared->tally, shape->position * mirror(mirrored), shape->style);
    }
    if (!std::ranges::all_of(std::span(tally.pieces).subspan(first), &Piece::solid) &&
        std::exchange(has_surfaces, true)) {
      job.budget = whole.budget;
      return tally_of(job, job.element.items, Transform::Identity(), work, times);
    }
  }
  return tally;
}

/// The body, less only the voids that take at least Options::min_void. A void that cannot be weighed fails,
/// since nobody can tell whether it is to be deducted.
Tally tally_cut(Cut& cut) {
  const Job& job = cut.job();
  if (!(job.options.min_void > 0)) return cut.body();
  Tally weighed = cut.shares(true);
  // An estimate that misses its bound is still good enough to tell small from large.
  std::vector<std::pair<std::size_t, Note>> failures;
  for (const auto& [feature, share] : weighed.cut.voids) {
    if (!share.failure) weighed.features[feature].volume = share.volume;
    if (share.failure && !job.element.features[feature].whole_volume)
      failures.emplace_back(feature, *share.failure);
  }
  std::set<std::size_t> small;
  for (std::size_t i = 0; i < weighed.features.size(); ++i) {
    const FeatureResult& own = weighed.features[i];
    const double weight = job.element.features[i].whole_volume.value_or(own.volume.value_or(0));
    if (own.kind == FeatureKind::Void && own.outcome == Outcome::Missed && weight > 0 &&
        weight < job.options.min_void)
      small.insert(i);
  }

  Tally tally = cut.body(small);
  tally.amendments += weighed.amendments;
  for (const auto& [feature, cause] : failures) fail_feature(tally.features[feature], cause, tally.notes);
  for (const std::size_t i : small) {
    tally.features[i].outcome = Outcome::Skipped;
    tally.features[i].reason =
        tally.notes.emplace_back(about("feature", tally.features[i].id, kBelowMinVoid.note()));
  }
  return tally;
}

/// Adds what the options ask for about each feature. None of it changes the six quantities.
void describe_features(Cut& cut, Tally& tally) {
  const Options& options = cut.job().options;
  if (options.keep_operands) {
    std::vector<std::vector<Part>> shapes = cut.feature_shapes();
    for (std::size_t i = 0; i < shapes.size(); ++i) tally.features[i].parts = std::move(shapes[i]);
  }
  if (!options.per_feature) return;
  Tally shares = cut.shares(false);
  for (std::size_t i = 0; i < shares.features.size(); ++i) {
    tally.features[i].volume = shares.features[i].volume;
    tally.features[i].taken = std::move(shares.features[i].taken);
  }
  tally.add(std::move(shares));
}

}  // namespace

Job job_for(const Element& element, const Options& options, BrepCache* breps, WorkBudget& work) {
  if (!(options.tolerance > 0) || !std::isfinite(options.tolerance))
    throw GeometryError("the tolerance must be positive", kInvalidOptions);
  if (options.circle_segments < 8) throw GeometryError("a circle needs at least 8 segments", kInvalidOptions);
  return {.element = element,
          .options = options,
          .budget = TriangleBudget(options.limits.triangles, &work),
          .breps = breps};
}

void resolve_into(Cut& cut, Caches* cache, NetBody& body) {
  const Element& element = cut.job().element;
  const Options& options = cut.job().options;
  const bool cuts =
      cache == nullptr || options.fuse_items ||
      std::ranges::any_of(element.features, [](const Feature& f) { return f.skip_reason.empty(); });
  Tally tally = cuts ? tally_cut(cut) : tally_uncut(cut.job(), *cache, cut.work(), cut.times());
  tally.find_overlap(options, cut.work(), cut.times());
  if (cuts) {
    describe_features(cut, tally);
    dress_pieces(tally, element.items, Transform::Identity(), cut.job(), cut.work().afresh());
  }
  for (std::size_t i = 0; i < element.features.size(); ++i) {
    if (!element.features[i].skip_reason.empty()) tally.notes.push_back(*body.features[i].reason);
  }
  tally.note(element.notes);
  if (const auto repair = element.placement.repair()) tally.notes.push_back(*repair);
  std::move(tally).conclude(options, body);
}

NetBody guarded(const Element& element, const std::function<void(NetBody&)>& work) {
  try {
    NetBody body{.placement = element.placement.world(), .features = unapplied_features(element)};
    work(body);
    return body;
  } catch (const std::exception& error) {
    const Note failure = failure_note(error);
    NetBody body{.placement = element.placement.world(), .features = unapplied_features(element, failure)};
    add_note(body, failure);
    return body;
  }
}

}  // namespace resolution

struct Resolver::State {
  Options options;
  std::function<bool()> cancelled;
  resolution::Caches cache;
};

Resolver::Resolver(const Options& options) : Resolver(options, nullptr) {}

Resolver::Resolver(const Options& options, std::function<bool()> cancelled)
    : state_(std::make_unique<State>()) {
  state_->options = options;
  state_->cancelled = std::move(cancelled);
}

Resolver::~Resolver() = default;

NetBody Resolver::resolve(const Element& element) const {
  const Options& options = state_->options;
  return resolution::guarded(element, [&](NetBody& body) {
    WorkBudget work(options.limits.work, &state_->cancelled);
    resolution::Cut cut(resolution::job_for(element, options, &state_->cache.breps, work), work, body.times);
    resolution::resolve_into(cut, &state_->cache, body);
  });
}

std::vector<std::optional<double>> Resolver::weigh(const Element& element) const {
  const NetBody weighed = resolution::guarded(element, [&](NetBody& body) {
    WorkBudget work(state_->options.limits.work, &state_->cancelled);
    const resolution::Job job = resolution::job_for(element, state_->options, &state_->cache.breps, work);
    body.features = resolution::Cut(job, work, body.times).shares(true).features;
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

std::string_view name_of(Note::Kind kind) {
  return std::array{"fault", "repair", "reading", "approximate", "remark"}.at(static_cast<std::size_t>(kind));
}

std::string_view name_of(Outcome outcome) {
  return std::array{"cut", "missed", "skipped", "failed"}.at(static_cast<std::size_t>(outcome));
}

std::string_view name_of(EnginePath path) {
  return std::array{"none", "clip", "nef"}.at(static_cast<std::size_t>(path));
}

}  // namespace netbody
