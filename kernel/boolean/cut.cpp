#include "kernel/boolean/cut.h"

#include <algorithm>
#include <deque>
#include <set>

#include "kernel/boolean/backstop/nudge.h"
#include "kernel/boolean/exact/evaluator.h"
#include "kernel/boolean/finish.h"
#include "kernel/boolean/snap/snap.h"
#include "kernel/core/stopwatch.h"
#include "kernel/core/tolerance.h"
#include "kernel/mesh/box_tree.h"
#include "kernel/mesh/components.h"

namespace netbody::boolean {
namespace {

/// Metres from the origin beyond which operands are moved to it, to keep the predicates' filters sharp.
constexpr double kFar = 1024;

/// How often a cut is made again to mend it. One thin place may hide another, but seldom more than that.
constexpr int kMostMendings = 6;

/// One cut: its snapped operands, and their evaluation by either engine.
class Evaluation {
 public:
  Evaluation(const Csg& host, std::span<const Csg> additions, std::span<const Csg* const> cutters,
             const Box& region, double tolerance, WorkBudget& work)
      : host_(host),
        additions_(additions),
        cutters_(cutters),
        tolerance_(thin_body_tolerance(tolerance, mesh::extent(*host.base()).thickness())),
        work_(work),
        store_(work) {
    if (region.center().lpNorm<Eigen::Infinity>() > kFar) origin_ = region.center().array().round();
    collect(host, Role::Host, 1, true);
    for (const Csg& addition : additions) collect(addition, Role::Host, 1, true);
    for (const Csg* cutter : cutters) collect(*cutter, Role::Void, -1, false);
    snapped_ = snap(operands_, region.translated(-origin_), tolerance_, store_);
  }

  /// Throws Declined if the engine's result is not a solid.
  CutResult run(EnginePath path, const Limits& limits, bool mends) {
    CutResult result = evaluate(path, limits);
    if (mends) result = mended(std::move(result), limits);
    const bool unchanged = result.net == result.gross;
    if (!host_.mesh) result.gross = moved_back(result.gross);
    result.net = unchanged ? result.gross : moved_back(result.net);
    return result;
  }

 private:
  /// Gives `first` back, marked as thin, if it cannot be mended. Its volumes are true all the same.
  CutResult mended(CutResult first, const Limits& limits) {
    CutResult result = first;
    for (;;) {
      const bool widely = first.evaluations > kMostMendings / 2;
      const Nudged gross = host_.mesh ? Nudged::Nothing : mend(*result.gross, widely);
      const Nudged net = result.net == result.gross ? gross : mend(*result.net, widely);
      if (std::max(gross, net) == Nudged::Nothing) {
        // What a cutter takes only because it was nudged does not count as a hit.
        result.hits = std::move(first.hits);
        result.evaluations = first.evaluations;
        return result;
      }
      first.thin_gross |= gross != Nudged::Nothing;
      first.thin_net |= net != Nudged::Nothing;
      first.too_coarse = std::max(gross, net) == Nudged::Blocked;
      if (first.too_coarse || first.evaluations++ > kMostMendings) break;
      try {
        result = evaluate(first.path, limits);
      } catch (const Declined&) {
        break;
      }
    }
    return first;
  }

  CutResult evaluate(EnginePath path, const Limits& limits) {
    if (path == EnginePath::Clip) {
      try {
        return evaluate(path, make_clip_evaluator(store_, limits.clip_tests, Intricate::ByCrossing));
      } catch (const Declined&) {
        return evaluate(path, make_clip_evaluator(store_, limits.clip_tests, Intricate::ByCells));
      }
    }
    if (triangles_ > limits.nef_triangles) {
      throw GeometryError("its boolean has " + std::to_string(triangles_) + " triangles, over the limit of " +
                              std::to_string(limits.nef_triangles) + " for Nef polyhedra",
                          kLimitExceeded);
    }
    return evaluate(path, make_nef_evaluator(store_));
  }

  CutResult evaluate(EnginePath path, std::unique_ptr<Evaluator> evaluator) {
    evaluator_ = std::move(evaluator);
    next_leaf_ = 0;
    std::vector<Evaluator::Solid> parts{solid(host_)}, cutters;
    CutResult result{.gross = host_.mesh ? host_.mesh : boundary(parts[0]), .path = path};
    for (const Csg& addition : additions_) parts.push_back(solid(addition));
    cutters.reserve(cutters_.size());
    for (const Csg* cutter : cutters_) cutters.push_back(solid(*cutter));
    Evaluator::Solid net = additions_.empty() ? parts[0] : evaluator_->unite(parts);
    if (!cutters.empty()) net = evaluator_->subtract(net, cutters, &result.hits);
    result.net =
        additions_.empty() && std::ranges::count(result.hits, true) == 0 ? result.gross : boundary(net);
    evaluator_.reset();
    return result;
  }

  /// Looks for thin places in a result, and nudges the operands that bound them. The base's own thin parts
  /// are not the cut's doing, and count as nothing.
  Nudged mend(const HalfEdgeMesh& result, bool widely) {
    const bool joins = std::ranges::count(operands_, true, &SnapOperand::adds) > 1;
    const std::vector<ThinPlace> places = find_thin_places(result, tolerance_, joins, work_);
    if (places.empty()) return Nudged::Nothing;
    std::vector<Box> boxes(operands_.size()), points;
    for (std::size_t i = 1; i < operands_.size(); ++i) {
      for (const PointId point : snapped_.meshes[i].points) boxes[i].extend(store_.box(point));
      boxes[i] = inflated(boxes[i], tolerance_);
    }
    points.reserve(places.size());
    for (const ThinPlace& place : places) points.emplace_back(place.point);
    mesh::BoxTree tree(points);
    Nudged outcome = Nudged::Nothing;
    for (std::size_t i = 1; i < operands_.size(); ++i) {
      const std::span<const std::uint32_t> near = tree.touching(boxes[i]);
      std::vector<ThinPlace> own;
      for (const std::uint32_t k : std::set(near.begin(), near.end())) {
        if (operands_[i].adds == (places[k].kind == ThinPlace::Kind::Crack)) own.push_back(places[k]);
      }
      work_.spend(WorkBudget::kEdge * near.size());
      if (own.empty()) continue;
      outcome =
          std::max(outcome, nudge(snapped_.meshes[i], operands_[i].sign, own, widely, tolerance_, store_));
    }
    return outcome;
  }

  MeshPtr moved_back(MeshPtr result) const {
    if (origin_.isZero(0)) return result;
    HalfEdgeMesh mesh = *result;
    mesh::transform(mesh, Transform(Eigen::Translation3d(origin_)));
    return std::make_shared<const HalfEdgeMesh>(std::move(mesh));
  }

  /// Makes an operand of each leaf, depth first.
  void collect(const Csg& tree, Role role, int sign, bool adds) {
    for (const Csg& operand : tree.operands) {
      const bool first = &operand == tree.operands.data();
      const bool subtracted = tree.op == Operator::Difference && !first;
      const bool trims = tree.op == Operator::Intersection && !first;
      collect(operand, role, subtracted ? -sign : sign, !trims && (subtracted ? sign < 0 : adds));
    }
    if (!tree.mesh) return;
    if (!origin_.isZero(0))
      mesh::transform(moved_.emplace_back(*tree.mesh), Transform(Eigen::Translation3d(-origin_)));
    operands_.push_back({origin_.isZero(0) ? tree.mesh.get() : &moved_.back(),
                         operands_.empty() ? Role::Base : role, sign, adds});
    triangles_ += tree.mesh->triangles.size();
  }

  MeshPtr boundary(Evaluator::Solid solid) {
    HalfEdgeMesh mesh{evaluator_->boundary(solid)};
    snapped_.label(mesh, store_, tolerance_);
    if (!finish(mesh, tolerance_)) throw Declined("the result of its boolean is not a solid");
    NETBODY_AUDIT(mesh::is_closed(mesh));
    return std::make_shared<const HalfEdgeMesh>(std::move(mesh));
  }

  /// Walks a tree in the order of collect(), taking one snapped operand for each leaf.
  Evaluator::Solid solid(const Csg& tree) {
    if (tree.mesh) return evaluator_->add(snapped_.meshes[next_leaf_++]);
    std::vector<Evaluator::Solid> operands;
    operands.reserve(tree.operands.size());
    for (const Csg& operand : tree.operands) operands.push_back(solid(operand));
    if (tree.op == Operator::Union) return evaluator_->unite(operands);
    const auto others = std::span(operands).subspan(1);
    if (tree.op == Operator::Difference) return evaluator_->subtract(operands[0], others, nullptr);
    for (const Evaluator::Solid other : others) operands[0] = evaluator_->intersect(operands[0], other);
    return operands[0];
  }

  const Csg& host_;
  std::span<const Csg> additions_;
  std::span<const Csg* const> cutters_;
  Vec3 origin_ = Vec3::Zero();
  std::deque<HalfEdgeMesh> moved_;
  std::vector<SnapOperand> operands_;
  std::size_t triangles_ = 0;
  double tolerance_;
  WorkBudget& work_;
  ExactStore store_;
  Snapped snapped_;
  std::unique_ptr<Evaluator> evaluator_;
  std::size_t next_leaf_ = 0;
};

CutResult evaluate(const Csg& host, std::span<const Csg> additions, std::span<const Csg* const> cutters,
                   const Options& options, bool mends, WorkBudget& work, StageTimes& times) {
  Box region = host.box;
  for (const Csg& addition : additions) region.extend(addition.box);
  if (region.isEmpty()) {
    const MeshPtr nothing = std::make_shared<const HalfEdgeMesh>();
    return {nothing, nothing, std::vector<bool>(cutters.size(), false)};
  }
  const Stopwatch snapping;
  Evaluation evaluation(host, additions, cutters, region, options.tolerance, work);
  times.snapping += snapping.seconds();

  std::optional<Note> fallback;
  try {
    const Stopwatch stopwatch(&times.clipping);
    if (options.engine == Engine::Auto) return evaluation.run(EnginePath::Clip, options.limits, mends);
  } catch (const Declined& reason) {
    fallback =
        kNefFallback.saying(std::string("Nef polyhedra took over from the shortcut: ") + reason.what());
  }
  try {
    const Stopwatch stopwatch(&times.nef);
    CutResult result = evaluation.run(EnginePath::Nef, options.limits, mends);
    result.fallback = std::move(fallback);
    return result;
  } catch (const Declined& reason) {
    throw GeometryError(reason.what(), kBooleanFailed);
  }
}

}  // namespace

CutResult cut(const Csg& host, std::span<const Csg> additions, std::span<const Csg* const> cutters,
              const Options& options, WorkBudget& work, StageTimes& times) {
  return evaluate(host, additions, cutters, options, true, work, times);
}

CutResult common_part(const Csg& host, const Csg& tool, const Options& options, WorkBudget& work,
                      StageTimes& times) {
  // The host's own box, so that faces snap just as they do for the cut.
  return evaluate({.op = Operator::Intersection, .operands = {host, tool}, .box = host.box}, {}, {}, options,
                  false, work, times);
}

}  // namespace netbody::boolean
