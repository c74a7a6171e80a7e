// Exact operands, for testing each part of the booleans by itself.
#pragma once

#include <deque>

#include "kernel/boolean/exact/boundary.h"
#include "kernel/boolean/snap/snap.h"
#include "kernel/mesh/components.h"
#include "tests/kernel/solids.h"

namespace netbody::test {

using boolean::PlaneId;
using boolean::PointId;
using boolean::Polyhedron;

inline HalfEdgeMesh solid_of(const std::vector<ShapePtr>& items) {
  return mesh::linked({merge(resolve({.items = items}).net)});
}

class Operands : public testing::Test {
 protected:
  /// The first mesh is the host. The tolerance is 1e-5.
  std::vector<boolean::ExactMesh> exact(const std::vector<HalfEdgeMesh>& solids) {
    std::vector<boolean::SnapOperand> operands;
    for (const HalfEdgeMesh& solid : solids) {
      const bool host = operands.empty();
      operands.push_back(
          {&meshes.emplace_back(solid), host ? boolean::Role::Base : boolean::Role::Void, host ? 1 : -1});
    }
    return boolean::snap(operands, Box(Vec3::Constant(-9), Vec3::Constant(9)), 1e-5, store).meshes;
  }

  std::vector<boolean::ExactMesh> exact(const std::vector<ShapePtr>& shapes) {
    std::vector<HalfEdgeMesh> solids(shapes.size());
    std::ranges::transform(shapes, solids.begin(), [](const ShapePtr& shape) { return solid_of({shape}); });
    return exact(solids);
  }

  std::vector<Polyhedron> snapped(const std::vector<ShapePtr>& shapes) {
    std::vector<Polyhedron> solids;
    for (boolean::ExactMesh& mesh : exact(shapes))
      solids.push_back(boolean::polyhedron_of(mesh, store, clipper));
    return solids;
  }

  double volume(const Polyhedron& solid) {
    return mesh::volume(boolean::boundary_of(store, clipper, solid).value().mesh);
  }

  PointId at(double x, double y, double z) {
    const PlaneId first = store.add_coordinate(0, x);
    const PlaneId second = store.add_coordinate(1, y);
    return store.meet(first, second, store.add_coordinate(2, z));
  }

  std::deque<HalfEdgeMesh> meshes;
  WorkBudget work{Limits().work};
  boolean::ExactStore store{work};
  boolean::Clipper clipper{store};
};

}  // namespace netbody::test
