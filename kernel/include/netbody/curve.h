// Bounded curves and the profiles made of them. Each kind stays of its kind under an affine map.
#pragma once

#include <netbody/geometry.h>

#include <variant>
#include <vector>

namespace netbody {

struct Polyline {
  std::vector<Vec3> points;
};

/// Part of a circle or an ellipse: centre + x cos t + y sin t, for t from `start` to `start + sweep`.
struct Arc {
  Vec3 centre = Vec3::Zero();
  Vec3 x = Vec3::UnitX();  ///< As long as the radius.
  Vec3 y = Vec3::UnitY();
  double start = 0;
  double sweep = 0;  ///< Negative runs backward; at most one full turn.
};

/// A B-spline, run from parameter `from` to `to`, which may be the smaller.
struct Spline {
  int degree = 1;
  std::vector<Vec3> points;
  std::vector<double> weights;  ///< One for each point, or none if the spline is not rational.
  std::vector<double> knots;    ///< With repeats: points.size() + degree + 1 of them.
  double from = 0;
  double to = 0;
};

using Segment = std::variant<Polyline, Arc, Spline>;

/// Segments in order, each starting where the last one ended.
using Curve = std::vector<Segment>;

/// An area in the plane z = 0. Each loop may run either way. A loop that ends away from its start is
/// closed with a straight line, and the result says `repaired`.
struct Region {
  Curve outer;
  std::vector<Curve> holes;
};

/// A cross-section. It is one area: regions that touch or overlap are united.
using Profile = std::vector<Region>;

}  // namespace netbody
