#include "kernel/boolean/item_cut.h"

#include <algorithm>

#include "kernel/boolean/backstop/nudge.h"
#include "kernel/boolean/clear_cut.h"
#include "kernel/boolean/finish.h"
#include "kernel/core/tolerance.h"
#include "kernel/mesh/components.h"

namespace netbody::boolean {
namespace {

/// Metres from the origin beyond which operands are moved to it, to keep the predicates' filters sharp.
constexpr double kFar = 1024;

/// How often a cut is made again to mend it. One thin place may hide another, but seldom more than that.
constexpr int kMostMendings = 6;

/// Whether moving faces has kept a volume within the promised bound.
bool keeps_volume(const Mesh& before, const Mesh& after) {
  const double first = mesh::volume(before);
  return std::abs(mesh::volume(after) - first) <= kVolumeBound * first;
}

}  // namespace

ItemCut::ItemCut(Csg host, std::vector<Csg> additions, std::vector<Csg> cutters, const Options& options,
                 WorkBudget& work, StageTimes& times)
    : trees_(std::move(additions)),
      first_cutter_(1 + trees_.size()),
      options_(options),
      work_(work),
      times_(times),
      tolerance_(thin_body_tolerance(options.tolerance, host.base_extent().thickness())),
      path_(options.engine == Engine::Nef ? EnginePath::Nef : EnginePath::Clip) {
  trees_.reserve(first_cutter_ + cutters.size());
  trees_.insert(trees_.begin(), std::move(host));
  for (const Csg& tree : trees_) region_.extend(tree.box);
  std::ranges::move(cutters, std::back_inserter(trees_));
  if (!region_.isEmpty() && region_.center().lpNorm<Eigen::Infinity>() > kFar)
    origin_ = region_.center().array().round();
}

// Snapping and evaluating.

/// False while an amendment is due.
bool ItemCut::prepare() {
  if (failure_) throw GeometryError(*failure_);
  if (declined_) return false;
  sharpen_leaves();
  if (!exact_) snap_leaves();
  if (exact_->space) return true;

  std::size_t triangles = 0;
  for (const SnapOperand& leaf : exact_->leaves) triangles += leaf.mesh->triangles.size();
  if (path_ == EnginePath::Nef && triangles > options_.limits.nef_triangles) {
    throw GeometryError("its boolean has " + std::to_string(triangles) + " triangles, over the limit of " +
                            std::to_string(options_.limits.nef_triangles) + " for Nef polyhedra",
                        kLimitExceeded);
  }
  ExactStore& store = exact_->store;
  exact_->solids.assign(trees_.size() + 1, std::nullopt);
  exact_->space.emplace(store, exact_->operands,
                        path_ == EnginePath::Nef
                            ? make_nef_evaluator(store)
                            : make_clip_evaluator(store, options_.limits.clip_tests, approach_));
  return true;
}

void ItemCut::sharpen_leaves() {
  if (std::exchange(sharpened_, true)) return;
  if (!promises_bounds(options_) || region_.isEmpty() || std::ranges::none_of(trees_, &Csg::is_curved))
    return;
  const StageTimer timer(options_, times_.meshing);
  std::vector<MeshPtr> leaves;
  for (const Csg& tree : trees_) tree.list_leaves(leaves);
  near_misses_ = settle_near_misses(leaves, region_, tolerance_, work_);
  if (!near_misses_.subdivided) return;
  const MeshPtr* next = leaves.data();
  for (Csg& tree : trees_) tree.replace_leaves(next);
  for (const Csg& tree : std::span(trees_).first(first_cutter_)) region_.extend(tree.box);
}

void ItemCut::snap_leaves() {
  const StageTimer timer(options_, times_.snapping);
  auto exact = std::make_unique<Exact>(work_);
  for (std::size_t i = 0; i < trees_.size(); ++i) {
    exact->first_leaves.push_back(exact->leaves.size());
    const bool cuts = i >= first_cutter_;
    collect(trees_[i], {.role = cuts ? Role::Void : Role::Host, .sign = cuts ? -1 : 1, .adds = !cuts},
            *exact);
  }
  exact->leaves[0].role = Role::Base;
  exact->operands = approach_ == Approach::ByWinding ? as_given(exact->leaves, exact->store)
                                                     : snap(exact->leaves, region_.translated(-origin_),
                                                            tolerance_, exact->store, near_misses_.distinct);
  exact_ = std::move(exact);
}

/// Lists the leaves depth first. `entry` says how the tree enters the net body.
void ItemCut::collect(const Csg& tree, SnapOperand entry, Exact& exact) const {
  for (const Csg& operand : tree.operands) {
    const bool first = &operand == tree.operands.data();
    const bool subtracted = tree.op == Operator::Difference && !first;
    const bool trims = tree.op == Operator::Intersection && !first;
    collect(operand,
            {nullptr, entry.role, subtracted ? -entry.sign : entry.sign,
             !trims && (subtracted ? entry.sign < 0 : entry.adds)},
            exact);
  }
  if (!tree.mesh) return;
  if (!origin_.isZero(0))
    mesh::transform(exact.centred.emplace_back(*tree.mesh), Transform(Eigen::Translation3d(-origin_)));
  entry.mesh = origin_.isZero(0) ? tree.mesh.get() : &exact.centred.back();
  exact.leaves.push_back(entry);
}

ExactSolid ItemCut::solid(std::size_t tree) {
  std::optional<ExactSolid>& known = exact_->solids[tree];
  if (std::size_t next_leaf = exact_->first_leaves.at(tree); !known) known = solid(trees_[tree], next_leaf);
  return *known;
}

/// Walks a tree in the order of collect().
ExactSolid ItemCut::solid(const Csg& tree, std::size_t& next_leaf) {
  if (tree.mesh) return {*exact_->space, next_leaf++};
  std::vector<ExactSolid> operands;
  operands.reserve(tree.operands.size());
  for (const Csg& operand : tree.operands) operands.push_back(solid(operand, next_leaf));
  if (tree.op == Operator::Union) return ExactSolid::union_of(operands);
  const auto others = std::span(operands).subspan(1);
  if (tree.op == Operator::Difference) return operands[0].less(others);
  for (const ExactSolid& other : others) operands[0] = operands[0].within(other);
  return operands[0];
}

ExactSolid ItemCut::with_additions() {
  std::optional<ExactSolid>& known = exact_->solids.back();
  if (known) return *known;
  std::vector<ExactSolid> parts;
  parts.reserve(first_cutter_);
  for (std::size_t i = 0; i < first_cutter_; ++i) parts.push_back(solid(i));
  return *(known = ExactSolid::union_of(parts));
}

/// Still in the frame of the exact operands.
HalfEdgeMesh ItemCut::finished(const ExactSolid& solid, Tracing tracing) const {
  HalfEdgeMesh mesh = solid.mesh(tracing);
  if (!finish(mesh, tolerance_)) throw Declined("the result of its boolean is not a solid");
  NETBODY_AUDIT(mesh::is_closed(mesh));
  return mesh;
}

MeshPtr ItemCut::placed(HalfEdgeMesh mesh) const {
  if (!origin_.isZero(0)) mesh::transform(mesh, Transform(Eigen::Translation3d(origin_)));
  return std::make_shared<const HalfEdgeMesh>(std::move(mesh));
}

/// mesh_of(), which also looks for thin places. Only a union can leave cracks.
MeshPtr ItemCut::inspected(const ExactSolid& solid, std::vector<ThinPlace>& places) const {
  HalfEdgeMesh mesh = finished(solid);
  const bool joins = std::ranges::count(exact_->leaves, true, &SnapOperand::adds) > 1;
  places = find_thin_places(mesh, tolerance_, joins, work_);
  return placed(std::move(mesh));
}

/// `hits` may be null. It gets one for each cutter that is applied.
ExactSolid ItemCut::net_solid(std::vector<bool>* hits) {
  const ExactSolid whole = with_additions();
  std::vector<ExactSolid> cutters;
  cutters.reserve(applied_.size());
  for (std::size_t i = 0; i < applied_.size(); ++i) {
    if (applied_[i]) cutters.push_back(cutter(i));
  }
  return whole.less(cutters, hits);
}

CutResult ItemCut::evaluate() {
  thin_in_net_.clear();
  CutResult result{.gross = trees_[0].mesh ? trees_[0].mesh : inspected(host(), thin_in_gross_),
                   .hits = applied_,
                   .unsettled = near_misses_.unsettled};
  std::vector<bool> hits;
  const ExactSolid net = net_solid(&hits);
  for (std::size_t i = 0, next = 0; i < applied_.size(); ++i) result.hits[i] = applied_[i] && hits[next++];

  const bool changed = first_cutter_ > 1 || std::ranges::count(hits, true) > 0;
  result.net = changed ? inspected(net, thin_in_net_) : result.gross;
  if (changed && options_.face_features) trace(net, result);
  return result;
}

void ItemCut::trace(const ExactSolid& net, CutResult& result) const {
  result.traced = mesh_of(net, Tracing::Operands);
  for (const std::uint32_t label : result.traced->surfaces) {
    const auto after = std::ranges::upper_bound(exact_->first_leaves, exact_->operands.operand_of(label));
    result.makers.push_back(after - exact_->first_leaves.begin() - 1);
  }
}

std::optional<CutResult> ItemCut::evaluate_on_grid() {
  if (options_.engine == Engine::Nef) return std::nullopt;
  const StageTimer timer(options_, times_.clipping);
  std::optional<SquareCut> cut = cut_square(trees_, applied_, region_, tolerance_, options_.limits.clip_tests,
                                            options_.per_feature, work_);
  if (!cut) return std::nullopt;
  return CutResult{std::move(cut->gross), std::move(cut->net), std::move(cut->hits), std::move(cut->shares)};
}

/// Nothing if the result has a thin place either, since only exact operands can be mended.
std::optional<CutResult> ItemCut::evaluate_in_doubles() {
  if (options_.engine == Engine::Nef || first_cutter_ > 1 || !origin_.isZero(0)) return std::nullopt;
  sharpen_leaves();
  const StageTimer timer(options_, times_.clipping);
  std::optional<ClearCut> cut = cut_clear(trees_, applied_, tolerance_, options_.limits.clip_tests, work_);
  if (!cut) return std::nullopt;
  const auto passed = [&](HalfEdgeMesh mesh) -> MeshPtr {
    if (!drop_thin_shells(mesh, tolerance_) || !find_thin_places(mesh, tolerance_, false, work_).empty())
      return nullptr;
    return placed(std::move(mesh));
  };
  const MeshPtr gross = cut->gross ? passed(*std::move(cut->gross)) : trees_[0].mesh;
  const MeshPtr net = gross && cut->net ? passed(*std::move(cut->net)) : gross;
  if (!net) return std::nullopt;
  return CutResult{
      .gross = gross, .net = net, .hits = std::move(cut->hits), .unsettled = near_misses_.unsettled};
}

const CutResult* ItemCut::result(const std::vector<bool>& applied) {
  NETBODY_ASSERT(first_cutter_ + applied.size() == trees_.size());
  if (applied != applied_) {
    applied_ = applied;
    result_.reset();
    unmoved_.reset();
  }
  if (result_) return &*result_;
  if (region_.isEmpty()) {
    const MeshPtr nothing = std::make_shared<const HalfEdgeMesh>();
    return &result_.emplace(CutResult{nothing, nothing, std::vector<bool>(applied.size(), false)});
  }
  std::optional<CutResult> quick = evaluate_on_grid();
  if (!quick && !unmoved_) quick = evaluate_in_doubles();
  if (quick) {
    // Only the exact solid knows where a face comes from. The body is the same whether or not that is asked.
    const auto traced = [&] { return trace(net_solid(nullptr), *quick), true; };
    if (options_.face_features && quick->net != quick->gross && !ask(traced)) return nullptr;
    return &result_.emplace(*std::move(quick));
  }
  result_ = ask([this] { return evaluate(); });
  if (!result_) return nullptr;
  to_mend_ = unmoved_ || !thin_in_gross_.empty() || !thin_in_net_.empty();
  if (unmoved_) {
    // What a cutter takes only because it was moved does not count as a hit.
    result_->hits = unmoved_->result.hits;
    result_->evaluations = unmoved_->result.evaluations;
    result_->moved = farthest_move(unmoved_->meshes, exact_->operands.meshes, exact_->store);
  }
  return &*result_;
}

void ItemCut::release() {
  if (!to_mend_ && !declined_ && !unmoved_) exact_.reset();
}

// Amending. Each of these functions returns whether it has changed something.

bool ItemCut::amend(Amendments& counts) {
  // That came before the first answer, and voids none.
  if (std::exchange(near_misses_.subdivided, false)) ++counts.finer_facets;
  try {
    if (declined_) return change_engine(counts);
    return std::exchange(to_mend_, false) && mend(counts);
  } catch (const GeometryError& error) {
    failure_ = error;
    return start_again();
  }
}

/// Drops all that was made of the operands.
bool ItemCut::start_again() {
  exact_->space.reset();
  result_.reset();
  to_mend_ = false;
  return true;
}

/// Drops the exact operands too, with all moves of their faces.
bool ItemCut::snap_again() {
  start_again();
  unmoved_.reset();
  exact_.reset();
  return true;
}

bool ItemCut::change_engine(Amendments& counts) {
  const std::string reason = *std::exchange(declined_, std::nullopt);
  if (path_ == EnginePath::Clip && approach_ == Approach::Quickest && !exact_->operands.intricate) {
    approach_ = Approach::OnlyCells;
    return ++counts.cell_fallbacks, start_again();
  }
  // The engine took the operands before their faces were moved, so the move is at fault.
  if (unmoved_ && !result_) return give_up_mending();
  if (path_ == EnginePath::Nef) throw GeometryError(reason, kBooleanFailed);
  if (approach_ != Approach::ByWinding)
    return cut_as_given(kUnsnapped.saying("its faces were not made flush, since then " + reason), counts);
  approach_ = Approach::Quickest;
  path_ = EnginePath::Nef;
  fallback_ = kNefFallback.saying("Nef polyhedra took over from the shortcut: " + reason);
  return ++counts.nef_fallbacks, snap_again();
}

bool ItemCut::cut_as_given(Note reason, Amendments& counts) {
  approach_ = Approach::ByWinding;
  fallback_ = std::move(reason);
  return ++counts.unsnapped_cuts, snap_again();
}

bool ItemCut::mend(Amendments& counts) {
  const StageTimer timer(options_, times_.snapping);
  const bool first_round = !unmoved_;
  if (first_round) unmoved_ = {exact_->operands.meshes, *result_};
  CutResult& first = unmoved_->result;
  const bool kept_volume =
      first_round || (keeps_volume(*first.gross, *result_->gross) && keeps_volume(*first.net, *result_->net));

  // The body may be a skin itself, as between a scan and its copy, so that clearing its thin places takes
  // too much. A plain mesh has no finer facets. So, like a thin host, it gets a tolerance that it can bear.
  if (!kept_volume && exact_->operands.curved.empty() &&
      mesh::extent(*first.net).thickness() < foil_thickness(tolerance_) && exact_->operands.intricate) {
    tolerance_ = negligible_length(tolerance_);
    return cut_as_given(kThinBody.note(), counts);
  }

  // In the later rounds whole curved faces move, since a long seam may open by only one facet a round.
  const bool widely = first.evaluations > kMostMendings / 2;
  const auto clear = [&](std::span<const ThinPlace> places) {
    return nudge_operands(exact_->operands.meshes, exact_->leaves, places, widely, tolerance_, exact_->store);
  };
  const Nudged gross = clear(thin_in_gross_), net = clear(thin_in_net_), outcome = std::max(gross, net);

  // Thin parts of the base are not the cut's doing, and no other operand bounds them.
  if (outcome == Nudged::Nothing && first_round) return unmoved_.reset(), false;
  if (outcome == Nudged::Nothing) {
    if (kept_volume) return false;
    first.too_coarse = true;  // With finer facets, less lies between curved faces.
    return give_up_mending();
  }
  first.thin_gross |= gross != Nudged::Nothing;
  first.thin_net |= net != Nudged::Nothing;
  first.too_coarse = outcome == Nudged::Blocked;
  if (first.too_coarse || first.evaluations++ > kMostMendings) return give_up_mending();
  ++counts.moved_faces;
  return start_again();
}

/// Goes back to the first result, which is marked as thin. Its volumes are true all the same.
bool ItemCut::give_up_mending() {
  start_again();
  exact_->operands.meshes = std::move(unmoved_->meshes);
  result_ = std::move(unmoved_->result);
  unmoved_.reset();
  return true;
}

}  // namespace netbody::boolean
