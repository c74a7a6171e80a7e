// The surface that one piece of a profile traces while the profile moves, turns and changes its shape. Each
// side of a taper, a sweep or a sectioned solid is one, whether it is twisted or not.
//
// Notation
//   u       The fraction along the piece.
//   ring    Where the profile stands, and how far it has changed from its first form to its second.
//   cell    The way from one ring of the mesh to the next. It has three rings: two ends and a middle.
//   v       The way along the cells, from 0 to their number.
//
// The mesh joins the ends of a cell by straight lines. This surface follows the parabola through all three
// rings, and the true curve of the piece. So it is exact on a straight taper, and elsewhere its error is of
// the third order in the size of a cell, where that of the facets is of the second.
#pragma once

#include <netbody/curve.h>

#include <memory>
#include <optional>

namespace netbody {

struct TrueRing {
  Eigen::Matrix3d map;  ///< From (x, y, 1) of the profile into space.
  double share = 0;     ///< Of the way from the profile's first form to its second.
};

/// An odd number of them, at least three. Each cell starts with the last ring of the one before.
using TrueRings = std::shared_ptr<const std::vector<TrueRing>>;

struct LoftedSurface {
  TrueRings rings;
  std::array<Segment, 2> forms;  ///< Of the piece, in the plane z = 0. They match fraction for fraction.
  double deviation = 0;          ///< About how far its facets lie from it.
};

/// A true surface as seen from a point.
struct Offset {
  double distance = 0;  ///< From the point to the surface, along `normal`.
  Vec3 normal = Vec3::Zero();
  double curvature = 0;  ///< The sum of the two principal ones; positive if it bends away from `normal`.
};

/// Finds the nearest points of a lofted surface. Each search starts where the last one ended.
class LoftChart {
 public:
  /// `position` maps the surface into the frame of the points. `surface` must outlive the chart.
  LoftChart(const LoftedSurface& surface, const Transform& position);

  /// The normal may have either sense. It is zero where the surface has none, as at the tip of a taper.
  Offset offset(const Vec3& point);

 private:
  /// The map of a cell's rings is constant + s linear + s^2 quadratic, for s from 0 to 1.
  struct Cell {
    Eigen::Matrix3d constant, linear, quadratic;
    double share, growth;
    Vec3 ahead;  ///< Square to its first ring.
  };
  /// A point of the surface with its first and second derivatives.
  struct Jet {
    Vec2 uv;
    Vec3 point, du, dv, duu, duv, dvv;
  };
  struct Foot {
    Jet jet;
    Vec2 step;  ///< From the jet to the nearest point. It is so short that the jet holds there.
    double distance = HUGE_VAL;
  };

  std::size_t cell_at(double v) const;
  Jet at(const Vec2& uv) const;
  Vec2 step_toward(const Vec3& point, const Jet& jet) const;
  Foot descend(const Vec3& point, const Jet& start) const;
  Foot descend_from_seed(const Vec3& point, double v) const;
  Foot search(const Vec3& point) const;

  const LoftedSurface& surface_;
  std::vector<Cell> cells_;
  std::vector<std::array<Vec3, 2>> seeds_;  ///< Even points of both forms, as (x, y, 1).
  double near_;                             ///< Within this distance a foot is the nearest one.
  bool closed_;                             ///< Whether u returns to its start.
  bool changes_;                            ///< Whether the two forms differ.
  std::optional<Jet> last_;
};

}  // namespace netbody
