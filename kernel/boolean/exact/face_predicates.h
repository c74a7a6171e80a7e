#pragma once

#include "kernel/boolean/exact/store.h"

namespace netbody::boolean {

/// What polygon::PlaneSweep asks of points that are seen along an axis.
struct FacePredicates {
  ExactStore& store;
  PlaneId plane;  ///< On which they all lie, or kNone.
  int axis;

  double place(PointId a) const {
    const Vec3& at = store.point(a).at;
    return at[(axis + 1) % 3] + ExactStore::kSlant * at[(axis + 2) % 3];
  }

  int compare(PointId a, PointId b) { return store.compare_slanted(a, b, axis); }

  int orientation(PointId a, PointId b, PointId c) { return store.orientation(a, b, c, plane, axis); }
};

}  // namespace netbody::boolean
