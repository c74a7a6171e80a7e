// Boundary representations: faceted ones, and those with curved faces.
#pragma once

#include <netbody/curve.h>

#include <cstdint>
#include <variant>
#include <vector>

namespace netbody {

/// Polygons that bound a solid or form a surface. They may share points by index or only by position,
/// and may face either way. A closed shell inside another that faces the other way is a cavity.
struct Faceted {
  std::vector<Vec3> points;
  std::vector<std::uint32_t> corners;    ///< Indices into `points`, loop after loop.
  std::vector<std::uint32_t> loop_ends;  ///< Where each loop ends in `corners`.
  std::vector<std::uint32_t> face_ends;  ///< Where each face ends in `loop_ends`; its widest loop is outer.
  /// The faces from this one on bound cavities, whichever way they face.
  std::uint32_t first_void_face = UINT32_MAX;
  /// Empty, or a style for each face. 0 takes that of the shape. See Options::for_drawing.
  std::vector<Id> styles;
  /// Empty, or a normal for each of `corners`. Only those of triangles are used.
  std::vector<Vec3> normals;
};

/// The plane z = 0 of a frame.
struct PlaneSurface {
  Transform position = Transform::Identity();
};

/// A curve moved along a direction without end. A cylinder is the extrusion of a circle.
/// Its own normal is the curve's tangent crossed with the direction.
struct ExtrudedSurface {
  Curve curve;
  Vec3 direction = Vec3::UnitZ();
};

/// A curve turned about an axis. Spheres and tori are revolutions of arcs.
/// Its own normal is the direction of turning crossed with the curve's tangent.
struct RevolvedSurface {
  Curve curve;
  Vec3 origin = Vec3::Zero();
  Vec3 axis = Vec3::UnitZ();
};

struct SplineSurface {
  int u_degree = 1;
  int v_degree = 1;
  std::vector<double> u_knots;  ///< With repeats.
  std::vector<double> v_knots;
  std::vector<Vec3> points;     ///< Row by row; v runs fastest.
  std::vector<double> weights;  ///< One for each point, or none.
};

using Surface = std::variant<PlaneSurface, ExtrudedSurface, RevolvedSurface, SplineSurface>;

/// Faces on curved surfaces that meet along shared edges: an IfcAdvancedBrep.
struct AdvancedBrep {
  struct Edge {
    std::uint32_t start = 0;  ///< Index into `vertices`.
    std::uint32_t end = 0;
    Curve curve;  ///< From start to end; empty for a straight edge.
  };
  struct OrientedEdge {
    std::uint32_t edge = 0;  ///< Index into `edges`.
    bool forward = true;
  };
  using Loop = std::vector<OrientedEdge>;
  struct Face {
    Id id = 0;
    Surface surface;
    bool same_sense = true;  ///< Whether the surface's own normal points out of the solid.
    /// Seen from outside, the face lies to the left of each. A whole sphere or torus has none.
    std::vector<Loop> loops;
    bool has_outer_loop = false;  ///< Whether one of the loops is known to enclose the face.
  };

  std::vector<Vec3> vertices;
  std::vector<Edge> edges;
  std::vector<Face> faces;
  std::uint32_t first_void_face = UINT32_MAX;  ///< As in Faceted.
};

}  // namespace netbody
