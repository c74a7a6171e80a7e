// A solid outside any store. It holds only what its faces and corners are made of, so a chain of operations
// does not pile up what the earlier ones needed. It never changes, and threads may share it.
#pragma once

#include <functional>

#include "kernel/boolean/exact/boundary.h"

namespace netbody::boolean {

class PackedSolid {
 public:
  PackedSolid() = default;

  /// Each plane of the solid and of its points must go through plain points.
  PackedSolid(Boundary solid, ExactStore& store);

  /// Linked, with rounded points.
  const HalfEdgeMesh& mesh() const { return mesh_; }

  std::span<const ExactStore::Plane> planes() const { return planes_; }
  /// For each triangle its place in planes(), or kNone. Empty if there are no planes.
  std::span<const PlaneId> plane_of() const { return plane_of_; }

  /// The same solid in another store, with its sources. `relabel` gives each label's name there.
  Boundary unpacked(ExactStore& store, const std::function<std::uint32_t(std::uint32_t)>& relabel) const;

 private:
  struct Meeting {
    std::uint32_t vertex;
    std::array<PlaneId, 3> planes;
    Vec3 error;
  };

  // Points are named by their place among the vertices, and then on among `more_points_`.
  HalfEdgeMesh mesh_;
  std::vector<Vec3> more_points_;
  std::vector<ExactStore::Plane> planes_;
  std::vector<PlaneId> plane_of_;  ///< For each triangle, unless there are no planes.
  std::vector<Meeting> meetings_;  ///< The vertices that are not plain.
  std::vector<ExactStore::Source> sources_;
};

}  // namespace netbody::boolean
