// The triangles of a closed mesh, held against the true surfaces that they stand for.
#pragma once

#include "kernel/mesh/half_edge_mesh.h"
#include "kernel/surface/gauge.h"

namespace netbody::mesh {

/// Whether two unit normals are opposite within 11 degrees. Where such faces meet they make a knife edge,
/// which moves five times as far as they do, or farther.
inline bool are_opposed(const Vec3& a, const Vec3& b) { return a.dot(b) < -0.98; }

/// All normals point out of the solid. The mesh must have been made for a boolean: see TrueSurface::source.
class TrueFaces {
 public:
  /// `mesh` must outlive this.
  TrueFaces(const HalfEdgeMesh& mesh, double tolerance);

  const HalfEdgeMesh& mesh() const { return mesh_; }
  double tolerance() const { return tolerance_; }

  /// Of unit length, or zero for a triangle that is too narrow to tell.
  const Vec3& normal(std::uint32_t triangle) const { return normals_[triangle]; }

  /// Null if the triangle is part of a flat face.
  const TrueSurface* curved(std::uint32_t triangle) const {
    return face_of_[triangle] != kNone ? faces_[face_of_[triangle]].surface : nullptr;
  }

  /// The triangle's true surface, from a point near the triangle.
  Offset offset(std::uint32_t triangle, const Vec3& point) {
    const Vec3& own = normals_[triangle];
    if (face_of_[triangle] != kNone) {
      const Offset found = faces_[face_of_[triangle]].gauge.offset(point, own);
      if (!found.normal.isZero(0)) return found;
    }
    return {own.dot(mesh_.vertices[mesh_.triangles[triangle][0]] - point), own};
  }

  /// Does nothing the second time.
  void find_sags();

  /// How far the facets of the triangle's face stray from its true surface, at most. Call find_sags() first.
  double sag(std::uint32_t triangle) const {
    return face_of_[triangle] != kNone ? faces_[face_of_[triangle]].sag : 0;
  }

  /// The thickness of the material between the true surfaces of two opposed triangles, at a point near both.
  /// It is negative if there is air between them.
  double thickness(std::uint32_t first, std::uint32_t second, const Vec3& point) {
    return offset(first, point).distance + offset(second, point).distance;
  }

  /// Metres along two opposed true surfaces.
  struct Contact {
    double first_touch = 0;  ///< To where they come within the tolerance of each other.
    double closest = 0;      ///< To where they meet, or come no nearer.
  };

  /// From `point`. Nothing if the surfaces do not touch within the width of a facet.
  std::optional<Contact> contact(std::uint32_t first, std::uint32_t second, const Vec3& point);

 private:
  struct Face {
    const TrueSurface* surface;
    Gauge gauge;
    double sag = 0;
  };

  void find_normals();

  const HalfEdgeMesh& mesh_;
  double tolerance_;
  std::vector<Vec3> normals_;
  std::vector<std::uint32_t> face_of_;  ///< For each triangle, its place in `faces_` if it is curved.
  std::vector<Face> faces_;
  bool has_sags_ = false;
};

}  // namespace netbody::mesh
