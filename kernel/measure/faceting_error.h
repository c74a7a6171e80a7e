// Estimates how far the volume and the area of a mesh are from those of its true solid.
//
// Let d be the distance from a point of a facet out to its true surface, n the true normal there, k the sum
// of the principal curvatures and m the facet's normal.
//
//   volume   The true solid has more by the integral of (n . m) d (1 + k d / 2) over the facets. The second
//            order counts in a thin shell, whose two sides cancel in the first.
//   faces    A facet stands for (n . m) (1 + k d) times its own area.
//   edges    Where two faces meet along e, their true edge lies aside. Together they gain
//            (d1 + d2) (n1 x n2) . e / (1 + n1 . n2), which is nothing at a smooth joint.
//
// Facets are integrated by Gauss's rules and edges by Simpson's. At a knife edge the last formula fails, and
// the way to the true edge is searched instead.
#pragma once

#include <set>

#include "kernel/core/work.h"
#include "kernel/measure/measures.h"

namespace netbody::measure {

struct FacetingError {
  /// True less measured, in cubic and square metres.
  struct Share {
    double volume = 0;
    double area = 0;
  };

  std::map<std::uint32_t, Share> by_shape;  ///< See TrueSurface::shape.
  /// What moving each curved face by a length may change, for each metre of that length.
  Share sensitivity;
  /// Shapes whose facets lie farther from their surfaces than the tolerance.
  std::set<std::uint32_t> straying;
  /// Shapes whose facets make a knife edge where the true surfaces do not meet, so that the genus may be
  /// wrong.
  std::set<std::uint32_t> pierced;

  /// Takes in the error of another mesh, whose quantities count `weight` times.
  void add(const FacetingError& other, double weight = 1);
};

/// `mesh` must be closed. `tolerance` is in metres.
FacetingError faceting_error(const HalfEdgeMesh& mesh, double tolerance, WorkBudget& work);

/// The same for a B-rep as its mesher made it, from the deviations of its faces. The mesher knows where each
/// triangle lies on its surface, which spares a search that takes several times as long as the meshing.
/// `size` is that of the mesh. If it has no volume, as an open one has none, only its area is judged.
FacetingError error_as_meshed(const HalfEdgeMesh& mesh, const Measures& size, double tolerance);

}  // namespace netbody::measure
