// The faces, edges and corners of a true solid, and how near they come to the face of another.
#pragma once

#include "kernel/mesh/true_faces.h"

namespace netbody::boolean {

/// A face, an edge or a corner, given by a triangle of each face that meets there.
struct Stratum {
  mesh::TrueFaces& faces;
  std::span<const std::uint32_t> triangles;

  struct Lifted {
    Vec3 point;
    Eigen::Matrix3d
        along;  ///< Projects a vector onto the directions in which the stratum goes on from there.
  };

  /// The point of the true stratum that a point of its facets stands for.
  Lifted lift(const Vec3& point) const;
};

/// One triangle of each face round the vertex at which a half-edge starts.
std::vector<std::uint32_t> faces_round(const HalfEdgeMesh& mesh, std::uint32_t half_edge);

/// Where the search for a narrowest place starts, and how far it may go.
struct Neighbourhood {
  Vec3 point;
  std::span<const Vec3> ways;  ///< Orthonormal, and along the stratum: two on a face, one on an edge.
  double width = 0;            ///< Metres along the stratum.
  double depth = 0;            ///< Metres by which the gap may change.
};

struct Gap {
  double size = 0;        ///< Negative where the stratum lies outside the other solid.
  bool isolated = false;  ///< Whether the two are parallel only there, and not along a line or nowhere.
  double rise = 0;  ///< By how much it still changes across the neighbourhood, if it is stationary nowhere.
};

/// Between a stratum and the true face of `triangle`, at the place nearby where the two are parallel. That
/// may be the least gap, the greatest or a saddle. Along a way in which they do not become parallel, the gap
/// is taken where the search started.
Gap critical_gap(const Stratum& own, mesh::TrueFaces& other, std::uint32_t triangle,
                 const Neighbourhood& around);

/// Whether a curved face of the stratum bends as the face of `triangle` does, as the two sides of a thin wall
/// do. They then have no one place where they are nearest.
bool bends_alike(const Stratum& own, mesh::TrueFaces& other, std::uint32_t triangle);

}  // namespace netbody::boolean
