// One element's operands, meshed once and snapped once, and the questions that they answer.
//
// Every question goes through settle(), the one loop that may try again. A question is a *pass*: plain code
// that asks the ItemCuts for what it needs, and tallies the answers. The loop runs it, inspects what came
// out, amends the plan if it must, and runs it again. An ItemCut that was not amended gives its earlier
// answer at no cost.
//
// Invariant: an answer never changes one that was given before. So the net body is the same whether or not
// the shares of the voids are asked for afterwards, even where those need finer facets.
#pragma once

#include <functional>
#include <list>
#include <set>

#include "kernel/resolve/operands.h"
#include "kernel/resolve/tally.h"

namespace netbody::resolution {

/// Whether a question may have the operands meshed more finely, to keep the promised bounds.
enum class Facets { AsNeeded, AsTheyAre };

/// A question throws GeometryError if the first meshing goes past the limit on triangles or on work.
class Cut {
 public:
  /// `work` and `times` must outlive it. It does no work before the first question.
  Cut(const Job& job, WorkBudget& work, StageTimes& times) : job_(job), work_(work), times_(times) {}

  /// The gross and the net body of each item, without the voids of the features in `left_out`.
  Tally body(const std::set<std::size_t>& left_out = {}, Facets facets = Facets::AsNeeded);

  /// What each void alone takes from the gross body, or from that with its projections:
  /// FeatureResult::volume, and with Options::keep_operands also `taken`.
  Tally shares(bool with_projections);

  /// For each feature, its own shape. Needs Options::keep_operands.
  std::vector<std::vector<Part>> feature_shapes();

  /// The solid items as one, with no faces between them; or what one void takes from that. Throws
  /// GeometryError.
  boolean::MeshPtr united(std::optional<std::size_t> taken_by = std::nullopt);

  /// For a question of the caller's own, on a host and cutters of its own, which may come from operands().
  /// Both are valid until a question is asked with Facets::AsNeeded.
  boolean::ItemCut& add(boolean::Csg host, std::vector<boolean::Csg> cutters);
  const Operands& operands();

  /// Mends `cut` as cut by the cutters that are `applied`, and then runs `question` within ItemCut::ask().
  /// Throws GeometryError.
  void ask(boolean::ItemCut& cut, const std::vector<bool>& applied, const std::function<void()>& question);

  /// Whether any operand has a curved face, so that more facets would change something.
  bool is_curved();

  const Job& job() const { return job_; }
  WorkBudget& work() const { return work_; }
  StageTimes& times() const { return times_; }

 private:
  /// An item of the host, and the features that come near it.
  struct Meeting {
    std::vector<const Tool*> projections;
    std::vector<const Tool*> voids;
    boolean::ItemCut* cut = nullptr;  ///< Once it is needed.
  };

  /// All that depends on one choice of facets.
  struct Stage {
    FacetTable table;
    std::optional<Operands> operands;                ///< Absent until it is meshed.
    std::optional<GeometryError> refusal;            ///< Why it could not be.
    std::vector<Meeting> meetings;                   ///< For each item of the host, if there are features.
    std::map<const Item*, boolean::ItemCut*> trees;  ///< For items that meet no feature, but are booleans.
    std::list<boolean::ItemCut> cuts;
  };

  Tally settle(const std::function<Tally()>& pass, Facets facets);
  void mesh();
  bool amend_cuts(Amendments& counts);

  boolean::ItemCut& cut_of(std::size_t item);
  void add_cut_item(std::size_t index, const std::set<std::size_t>& left_out, Tally& tally);
  void add_uncut(const Item& item, Tally& tally);
  void add_share(std::size_t index, std::span<const Tool* const> tools, bool with_projections,
                 VoidShare& share, Tally& tally);

  Job job_;
  WorkBudget& work_;
  StageTimes& times_;
  MeshedBreps breps_;
  std::unique_ptr<Stage> stage_ = std::make_unique<Stage>();
};

}  // namespace netbody::resolution
