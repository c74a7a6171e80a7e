#pragma once

#include "kernel/mesh/components.h"

namespace netbody::measure {

/// The genus of a closed mesh, summed over its shells. Material that touches only along an edge or at a
/// point is not joined there.
int genus(const HalfEdgeMesh& mesh);

/// In cubic and square metres.
struct Measures {
  double volume = 0;
  double area = 0;
  int genus = 0;

  Measures& operator+=(const Measures& more) {
    return *this = {volume + more.volume, area + more.area, genus + more.genus};
  }
};

/// A mesh that is not `closed` has only an area. `known` spares a pass over the triangles.
Measures measures_of(const HalfEdgeMesh& mesh, bool closed = true,
                     const std::optional<mesh::Extent>& known = std::nullopt);

}  // namespace netbody::measure
