// The surface that a face's triangles stand for, in the simplest form that it has.
#pragma once

#include <netbody/brep.h>

#include <memory>

#include "kernel/core/faceting.h"
#include "kernel/surface/lofted.h"

namespace netbody {

/// An arc whose corners give a face its facets.
struct FacetingArc {
  std::uint32_t entry = 0;  ///< In the element's FacetTable.
  Arc placed;               ///< The same arc where it lies on the surface, or about its axis.
};

/// How a curved face of an operand was made.
struct SurfaceSource {
  Surface surface;
  std::vector<FacetingArc> arcs;
  Transform position = Transform::Identity();  ///< Maps both into the frame of the mesh.
  bool ball = false;  ///< Whether the shape is bounded by whole concentric spheres, and so may be turned.
  std::shared_ptr<const LoftedSurface> lofted;  ///< If set, it takes the place of `surface`.
};

/// How far the triangles of a B-rep's face are from its surface, as their mesher found on the way.
struct Deviation {
  double volume = 0;     ///< Between them and the surface, without its sign.
  double area = 0;       ///< What they gain by being tilted against the surface.
  bool gridded = false;  ///< Whether they lie on a grid. Strips keep the promised bounds by themselves.
  bool chords = false;   ///< Whether the file gives an edge of the face as a polyline.
};

struct TrueSurface {
  enum class Kind { Plane, Cylinder, Cone, Sphere, Torus, Other };

  Kind kind = Kind::Other;
  Vec3 origin = Vec3::Zero();  ///< A point of the plane or of the axis; the centre of a sphere or a torus.
  Vec3 axis = Vec3::UnitZ();   ///< Of unit length; the normal of a plane. Either sense may be given.
  /// At `origin`. Of a torus, that of its centre line; negative if that lies across the axis, as in a pointed
  /// dome.
  double radius = 0;
  double slope = 0;        ///< What a cone's radius gains for each unit along `axis`.
  double tube_radius = 0;  ///< Of a torus.

  std::uint32_t shape = kNone;                  ///< In the element's FacetTable.
  std::shared_ptr<const SurfaceSource> source;  ///< Null unless a boolean follows.
  Deviation deviation;                          ///< It holds only as long as the face is uncut.
};

/// A surface that is within `tolerance` of a simpler kind is of that kind. One whose curve has several
/// segments or edges is Other, as is any spline.
TrueSurface classify(const Surface& surface, double tolerance);

/// The same for a mesher. Where the faceting has a table, the result keeps its source, and takes a simpler
/// form only if it has that form exactly, since its facets will be measured against it.
TrueSurface true_surface(SurfaceSource source, const Faceting& faceting);

/// For a face of a loft that has no simpler form. `rings` may be null if the faceting has no table.
TrueSurface lofted_surface(TrueRings rings, const Curve& first, const Curve& second,
                           const Faceting& faceting);

/// Enters an arc that was sampled as `sampled` in the faceting's table. Nothing if there is none.
void add_arc(SurfaceSource& source, const Arc& sampled, const Arc& placed, const Faceting& faceting);

/// Becomes Other if the map does not keep its circles round.
TrueSurface transformed(const TrueSurface& surface, const Transform& map);

}  // namespace netbody
