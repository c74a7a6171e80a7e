#pragma once

#include <netbody/mesh.h>

#include <memory>
#include <span>

#include "kernel/boolean/exact/exact_mesh.h"

namespace netbody::boolean {

/// Thrown by a shortcut that cannot vouch for its result. The same operands then go to Nef. The message is
/// a clause that says why.
struct Declined : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Regularized, exact booleans on the snapped operands of one ExactStore.
class Evaluator {
 public:
  /// Names a solid within one evaluator.
  using Solid = std::size_t;

  virtual ~Evaluator() = default;

  /// `operand` must outlive the evaluator. Its triangles get the planes that they turn out to need.
  virtual Solid add(ExactMesh& operand) = 0;

  /// If `hits` is given, it gets for each cutter whether that shares any volume with `host`.
  virtual Solid subtract(Solid host, std::span<const Solid> cutters, std::vector<bool>* hits) = 0;
  virtual Solid unite(std::span<const Solid> solids) = 0;
  virtual Solid intersect(Solid first, Solid second) = 0;

  /// Closed and facing outward, with the exact result's topology and its points rounded.
  virtual Mesh boundary(Solid solid) = 0;
};

/// How the shortcut takes a cutter that is not simple.
enum class Intricate {
  ByCrossing,  ///< At a cost that follows the cut. Needs a cutter that does not fold over itself, however
               ///< slightly.
  ByCells,     ///< Like a simple one, at a cost that grows with the square of its faces.
};

/// The shortcut. See Limits::clip_tests.
std::unique_ptr<Evaluator> make_clip_evaluator(ExactStore& store, std::size_t most_tests,
                                               Intricate way = Intricate::ByCrossing);

/// CGAL's Nef polyhedra, which can do any cut and define the right answer. Throws GeometryError.
std::unique_ptr<Evaluator> make_nef_evaluator(ExactStore& store);

}  // namespace netbody::boolean
