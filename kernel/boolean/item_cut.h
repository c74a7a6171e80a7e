// One item of a body with the features that come near it: snapped once, and then asked for ExactSolids.
//
// This is the layer that knows the tolerance. On the way in it settles near misses, and snaps. On the way out
// it clears a result of what only rounding made, and looks for thin places. The body of square operands
// needs neither, and that of operands that keep clear of each other needs no snapping: see square_cut.h and
// clear_cut.h.
//
// It never tries anything twice by itself. Where an engine declines, a question gives no answer; where a
// result has a thin place, the result stands for the time being. Either way amend() then changes something,
// and the one loop, in resolve/cut.cpp, asks again.
#pragma once

#include <netbody/resolve.h>

#include <deque>

#include "kernel/boolean/backstop/thin_places.h"
#include "kernel/boolean/csg.h"
#include "kernel/boolean/exact_solid.h"
#include "kernel/boolean/near/near_misses.h"
#include "kernel/boolean/snap/snap.h"
#include "kernel/boolean/square_cut.h"
#include "kernel/core/stage_timer.h"

namespace netbody::boolean {

/// Each mesh is closed and faces outward, and may be empty.
struct CutResult {
  MeshPtr gross;           ///< The host by itself.
  MeshPtr net;             ///< The same pointer if nothing changed it.
  std::vector<bool> hits;  ///< For each cutter, whether it shares any volume with the host or an addition.
  Shares shares;           ///< Only with Options::per_feature, and if the grid made the cut.
  /// With Options::face_features, if the net body differs: that body, split along the borders of the trees.
  MeshPtr traced;
  std::vector<std::size_t> makers;  ///< For each triangle of `traced`, the tree on whose surface it lies.
  double moved = 0;                 ///< Metres by which a face was moved to mend it, at most.
  /// Whether something thinner than the tolerance is left that the cut made and could not mend.
  bool thin_gross = false;
  bool thin_net = false;
  bool too_coarse = false;            ///< Whether finer facets would let it be mended.
  int evaluations = 1;                ///< More if it was cut again to mend it.
  std::set<std::uint32_t> unsettled;  ///< See NearMisses::unsettled.
};

/// Its trees are numbered: 0 is the host, then come the additions, and then the cutters.
class ItemCut {
 public:
  /// `options`, `work` and `times` must outlive it. Does no work before the first question.
  ItemCut(Csg host, std::vector<Csg> additions, std::vector<Csg> cutters, const Options& options,
          WorkBudget& work, StageTimes& times);

  /// The host, joined with the additions, less the cutters that are `applied`. It is kept for the next call.
  /// Null if the engine declined. Throws GeometryError.
  const CutResult* result(const std::vector<bool>& applied);

  /// What a run of cutters takes, if the grid of the last result() can tell. Otherwise null.
  MeshPtr share_on_grid(std::size_t first, std::size_t count) const {
    return result_ && result_->shares ? result_->shares(first, count) : nullptr;
  }

  /// What `question` gives, or nothing if the engine declined. Throws GeometryError.
  template <class Question>
  auto ask(const Question& question) -> std::optional<decltype(question())> {
    if (!prepare()) return std::nullopt;
    const StageTimer timer(options_, path_ == EnginePath::Nef ? times_.nef : times_.clipping);
    try {
      return question();
    } catch (const Declined& reason) {
      declined_ = reason.what();
      return std::nullopt;
    }
  }

  // For use within a question, and valid until the next call of amend().
  ExactSolid host() { return solid(0); }
  ExactSolid with_additions();
  ExactSolid cutter(std::size_t index) { return solid(first_cutter_ + index); }
  /// In the frame of the trees, and cleared by finish().
  MeshPtr mesh_of(const ExactSolid& solid, Tracing tracing = Tracing::Surfaces) const {
    return placed(finished(solid, tracing));
  }

  /// Changes one thing if an answer was declined or is too thin somewhere, and counts that. Returns whether
  /// it did, in which case all answers so far are void.
  bool amend(Amendments& counts);

  /// Frees all but the result, unless amend() still needs it. A later question snaps again.
  void release();

  EnginePath path() const { return path_; }
  /// Why the shortcut did not cut the snapped operands, if it did not.
  const std::optional<Note>& fallback() const { return fallback_; }
  /// What was found before the first question.
  const NearMisses& near_misses() const { return near_misses_; }
  /// Metres. It is less than the model's for a thin host.
  double tolerance() const { return tolerance_; }

 private:
  /// The snapped operands, one for each leaf, and what has been made of them.
  struct Exact {
    explicit Exact(WorkBudget& work) : store(work) {}

    ExactStore store;
    std::deque<HalfEdgeMesh> centred;  ///< Copies of the leaves, if those lie far from the origin.
    std::vector<SnapOperand> leaves;
    std::vector<std::size_t> first_leaves;  ///< For each tree.
    ExactOperands operands;
    std::optional<Space> space;
    std::vector<std::optional<ExactSolid>>
        solids;  ///< For each tree, and last for the host with the additions.
  };

  /// How things stood before the first face was moved.
  struct Unmoved {
    std::vector<ExactMesh> meshes;
    CutResult result;
  };

  bool prepare();
  void sharpen_leaves();
  void snap_leaves();
  void collect(const Csg& tree, SnapOperand entry, Exact& exact) const;
  ExactSolid solid(std::size_t tree);
  ExactSolid solid(const Csg& tree, std::size_t& next_leaf);
  HalfEdgeMesh finished(const ExactSolid& solid, Tracing tracing = Tracing::Surfaces) const;
  MeshPtr placed(HalfEdgeMesh mesh) const;
  MeshPtr inspected(const ExactSolid& solid, std::vector<ThinPlace>& places) const;
  ExactSolid net_solid(std::vector<bool>* hits);
  CutResult evaluate();
  std::optional<CutResult> evaluate_on_grid();
  std::optional<CutResult> evaluate_in_doubles();
  void trace(const ExactSolid& net, CutResult& result) const;
  bool change_engine(Amendments& counts);
  bool cut_as_given(Note reason, Amendments& counts);
  bool snap_again();
  bool mend(Amendments& counts);
  bool give_up_mending();
  bool start_again();

  std::vector<Csg> trees_;
  std::size_t first_cutter_;
  const Options& options_;
  WorkBudget& work_;
  StageTimes& times_;
  double tolerance_;
  Box region_;                  ///< Holds every result.
  Vec3 origin_ = Vec3::Zero();  ///< Of the exact operands, in the frame of the trees.

  EnginePath path_;
  Approach approach_ = Approach::Quickest;  ///< With ByWinding, the operands are not snapped.
  std::optional<Note> fallback_;
  bool sharpened_ = false;
  NearMisses near_misses_;
  std::unique_ptr<Exact> exact_;
  std::vector<bool> applied_;
  std::optional<CutResult> result_;

  // What amend() has to deal with.
  std::optional<std::string> declined_;
  std::optional<GeometryError> failure_;  ///< Nothing is left to try, and every question throws this.
  bool to_mend_ = false;                  ///< Whether `result_` has yet to be judged.
  std::vector<ThinPlace> thin_in_gross_;
  std::vector<ThinPlace> thin_in_net_;
  std::optional<Unmoved> unmoved_;
};

}  // namespace netbody::boolean
