// Which face of which operand each triangle of a result lies in.
//
// A boolean makes no new planes, so each triangle of a result lies within the faces that the operands have on
// its plane. The store lists their triangles, as its sources. Most planes carry one face, and a triangle has
// that face's label from the start. On a plane that carries several, the triangle belongs to the source that
// holds its centroid. That test is exact, and has no reach or tolerance.
//
// Where faces on one plane touch or overlap, the result has one face for them all, and a triangle may span
// several. To tell the operands apart, their borders are first made edges of the result.
#pragma once

#include "kernel/boolean/exact/exact_mesh.h"

namespace netbody::boolean {

enum class Tracing {
  /// Each triangle gets the right true surface. Flat faces on one plane keep one label, and no triangle is
  /// split. Where faces overlap, the one that the others were snapped to has the triangle.
  Surfaces,
  /// Each triangle lies in one operand, and gets the label of its face there. Where faces overlap, the first
  /// operand has the triangle. The operands must have entered the result with their ExactMesh::sign.
  Operands,
};

/// What lies on one plane and faces one way.
struct PlaneSide {
  std::vector<const ExactStore::Source*> sources;
  std::vector<Box> boxes;                ///< One around each source.
  std::vector<std::uint32_t> triangles;  ///< Of the result.
};

/// By plane, and by the turn of the triangles there. That is 0 where both ways are taken together.
using PlaneSides = std::map<std::pair<PlaneId, int>, PlaneSide>;

/// Indexes a store's sources by their planes, so that a small result costs little however many there are.
class Provenance {
 public:
  /// Forgets the sources that the store has so far. Both arguments must outlive this.
  Provenance(ExactStore& store, const ExactOperands& operands) : store_(store), operands_(operands) {
    store.forget_sources();
  }

  /// Gives the linked boundary of a boolean its labels and its true surfaces. Throws Declined if it cannot be
  /// split.
  void trace(Boundary& boundary, Tracing tracing);

 private:
  struct OnPlane {
    std::uint32_t last = kNone;  ///< The latest source.
    bool several = false;        ///< Whether one of them has another label than the plane,
    bool curved = false;         ///< and either label is that of a curved face.
  };

  void index_new_sources();
  PlaneSides sides_in_doubt(const Boundary& boundary, Tracing tracing);

  ExactStore& store_;
  const ExactOperands& operands_;
  std::vector<OnPlane> planes_;
  std::vector<std::uint32_t> previous_;  ///< For each source, the one before it on its plane.
};

}  // namespace netbody::boolean
