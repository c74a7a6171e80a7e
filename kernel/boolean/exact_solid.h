// The exact solid: a value that can be kept, combined and asked, and that is rounded only on the way out.
//
// It knows no tolerance. Faces are flush only if they lie on the very same plane, so a skin is kept however
// thin the operands' planes make it. Making faces flush is the job of the layer above, item_cut.h.
#pragma once

#include "kernel/boolean/exact/evaluator.h"
#include "kernel/boolean/provenance.h"
#include "kernel/measure/measures.h"

namespace netbody::boolean {

/// Where solids can be combined: the operands of one store, and the engine that evaluates them. It must
/// outlive its solids, and the store and the operands must outlive it. One store serves one space at a time.
struct Space {
  Space(ExactStore& its_store, ExactOperands& its_operands, std::unique_ptr<Evaluator> its_engine)
      : store(its_store),
        operands(its_operands),
        engine(std::move(its_engine)),
        provenance(store, operands) {}

  ExactStore& store;
  ExactOperands& operands;
  std::unique_ptr<Evaluator> engine;
  Provenance provenance;
};

/// Cheap to copy. Each operation is regularized: it leaves no face or edge that bounds nothing. Each may
/// throw Declined, and GeometryError once the store's work is spent.
class ExactSolid {
 public:
  /// One of the space's operands.
  ExactSolid(Space& space, std::size_t operand);
  /// `surface` must be linked, and must not overlap itself.
  ExactSolid(Space& space, Boundary surface) : ExactSolid(&space, space.engine->add(std::move(surface))) {}

  /// There must be at least one.
  static ExactSolid union_of(std::span<const ExactSolid> solids);

  /// If `hits` is given, it gets for each cutter whether that shares any volume with this solid.
  ExactSolid less(std::span<const ExactSolid> cutters, std::vector<bool>* hits = nullptr) const;
  ExactSolid within(const ExactSolid& other) const;

  /// Linked. A triangle that has a plane has that plane's label.
  Boundary boundary() const { return space_->engine->boundary(handle_); }

  /// Closed and facing outward, with the exact topology and rounded points. Each triangle
  /// has the label of an operand's face: see ExactOperands.
  HalfEdgeMesh mesh(Tracing tracing = Tracing::Surfaces) const;

  measure::Measures measures() const { return measure::measures_of(mesh()); }

  /// Its connected pieces, less those whose mean thickness is below `thinnest`. Nothing if it has a cavity.
  std::optional<std::vector<ExactSolid>> pieces(double thinnest) const;

 private:
  ExactSolid(Space* space, Evaluator::Handle handle) : space_(space), handle_(handle) {}
  std::vector<Evaluator::Handle> handles_of(std::span<const ExactSolid> solids) const;

  Space* space_;
  Evaluator::Handle handle_;
};

}  // namespace netbody::boolean
