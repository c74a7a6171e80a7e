#pragma once

#include <memory>
#include <span>

#include "kernel/boolean/exact/exact_mesh.h"

namespace netbody::boolean {

/// What an engine must be able to do: regularized, exact booleans on the operands of one ExactStore. The rest
/// of the kernel reaches it through ExactSolid.
class Evaluator {
 public:
  /// Names a solid within one evaluator.
  using Handle = std::size_t;

  virtual ~Evaluator() = default;

  /// `operand` must outlive the evaluator. Its triangles get the planes that they turn out to need.
  virtual Handle add(ExactMesh& operand) = 0;
  /// `chain` must have no cancelled edge.
  virtual Handle add(Polyhedron chain) = 0;
  /// `solid` must be linked, and must not overlap itself.
  virtual Handle add(Boundary solid) = 0;

  /// If `hits` is given, it gets for each cutter whether that shares any volume with `host`.
  virtual Handle subtract(Handle host, std::span<const Handle> cutters, std::vector<bool>* hits) = 0;
  virtual Handle unite(std::span<const Handle> solids) = 0;
  virtual Handle intersect(Handle first, Handle second) = 0;

  /// Linked, closed and facing outward. A triangle that has a plane has that plane's label.
  virtual Boundary boundary(Handle solid) = 0;
};

/// How the shortcut takes its operands.
enum class Approach {
  Quickest,
  /// Splits even an intricate cutter into convex cells. That is slow, but can take a snapped operand whose
  /// faces cross each other a little.
  OnlyCells,
  /// Takes each operand for what it winds round. That can take any operand whose points are plain.
  ByWinding,
};

/// The shortcut. See Limits::clip_tests.
std::unique_ptr<Evaluator> make_clip_evaluator(ExactStore& store, std::size_t most_tests,
                                               Approach approach = Approach::Quickest);

/// CGAL's Nef polyhedra, which can do any cut and define the right answer. Throws GeometryError.
std::unique_ptr<Evaluator> make_nef_evaluator(ExactStore& store);

}  // namespace netbody::boolean
