#pragma once

#include "kernel/boolean/exact/store.h"
#include "kernel/core/tolerance.h"

namespace netbody::boolean {

/// Up to three independent planes, gathered one by one, on which a new point is to lie exactly.
class Anchor {
 public:
  std::size_t size() const { return size_; }

  /// The part of a vector that runs along all the planes.
  Vec3 along(Vec3 vector) const {
    for (std::size_t i = 0; i < size_; ++i) vector -= vector.dot(normals_[i]) * normals_[i];
    return vector;
  }

  /// Returns false, and adds nothing, if the plane says nothing that the others do not.
  bool add(const ExactStore& store, PlaneId plane) {
    const Vec3 free = along(store.plane(plane).normal);
    if (size_ == 3 || free.norm() < kLeastSine) return false;
    normals_[size_] = free.normalized();
    planes_[size_++] = plane;
    return true;
  }

  /// The point on the planes that takes its remaining coordinates from `near`.
  PointId point(const Vec3& near, ExactStore& store) const {
    if (size_ == 0) return store.add_point(near);
    int axis = 2;
    if (size_ == 2) {
      normals_[0].cross(normals_[1]).cwiseAbs().maxCoeff(&axis);
    } else if (size_ == 1) {
      normals_[0].cwiseAbs().maxCoeff(&axis);
      axis = (axis + 1) % 3;
    }
    std::array<PlaneId, 3> planes = planes_;
    for (std::size_t i = size_; i < 3; ++i, axis = (axis + 1) % 3)
      planes[i] = store.add_coordinate(axis, near[axis]);
    return store.meet(planes[0], planes[1], planes[2]);
  }

 private:
  std::array<PlaneId, 3> planes_{};
  std::array<Vec3, 3> normals_{Vec3::Zero(), Vec3::Zero(),
                               Vec3::Zero()};  ///< Orthonormal, spanning the planes'.
  std::size_t size_ = 0;
};

}  // namespace netbody::boolean
