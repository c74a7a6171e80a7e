// A curved surface as a function of two parameters, u and v.
#pragma once

#include <netbody/curve_operations.h>

#include <array>
#include <cmath>
#include <optional>
#include <vector>

namespace netbody {

struct SurfacePoint {
  Vec3 point;
  Vec3 du;  ///< du x dv is the surface's own normal.
  Vec3 dv;
};

/// A side of the parameter rectangle that is a single point in space.
struct Pole {
  Vec3 point;
  int along = 0;       ///< The parameter that does not matter there.
  double level = 0;    ///< The value of the other one.
  bool upper = false;  ///< Whether that is its greatest value.
};

/// On an extrusion, u follows the curve and v the direction; on a revolution, u is the angle and v follows
/// the curve. Axis 0 is u.
class Chart {
 public:
  /// `surface` must not be a plane. Throws GeometryError if it is malformed.
  Chart(Surface surface, double tolerance);

  const Surface& surface() const { return surface_; }

  /// The ends of the parameter's range, and the values in between at which knots or corners lie.
  const std::vector<double>& breaks(int axis) const { return breaks_[axis]; }
  /// 0 for a parameter in which the surface does not return to its start.
  const Vec2& periods() const { return periods_; }
  const std::vector<Pole>& poles() const { return poles_; }
  /// Whether the surface has no boundary, like a sphere or a torus.
  bool closed() const;

  SurfacePoint at(const Vec2& uv) const;

  /// The pole at which `point` lies, or null.
  const Pole* pole_at(const Vec3& point) const;

  /// The parameters at which the surface is nearest to `point`.
  Vec2 project(const Vec3& point) const;
  /// Whether project() has a closed form. It is then quick, and project_from() gives the very same.
  bool projects_directly() const { return to_cylinder_.has_value(); }
  /// project(), but quicker, given a neighbour on the surface and its parameters.
  Vec2 project_from(const Vec3& point, const Vec3& neighbour, const Vec2& start) const;

 private:
  friend class ChartSampler;

  struct Projection {
    Vec2 uv;
    double distance = HUGE_VAL;
  };

  void add_pieces(const Curve& curve, int axis);
  void find_periods_and_poles(int axis);
  CurvePoint on_curve(double t) const;
  SurfacePoint at(Vec2 uv, const auto& point_on_curve, const auto& cosine_and_sine) const;
  Vec2 aligned(Vec2 uv, const Vec3& point) const;
  Vec2 held_in_range(Vec2 uv) const;
  Vec2 project_on_cylinder(const Vec3& point) const;
  Projection descend(const Vec3& point, Vec2 uv) const;

  Surface surface_;
  double tolerance_;
  Curve pieces_;  ///< The swept curve, with a segment from each whole parameter to the next.
  std::array<std::vector<double>, 2> breaks_;
  Vec2 periods_ = Vec2::Zero();
  std::vector<Pole> poles_;
  /// For the extrusion of one arc: gives a point's coordinates along its x, its y and the direction.
  std::optional<Eigen::Matrix3d> to_cylinder_;
};

/// Chart::at() for many points in rows and columns. What depends on one parameter alone is worked out once.
class ChartSampler {
 public:
  explicit ChartSampler(const Chart& chart) : chart_(chart) {}

  SurfacePoint at(const Vec2& uv);

 private:
  /// Values of a function, each in the slot of its argument's hash.
  template <class Value>
  class Memo {
   public:
    const Value& of(double argument, const auto& function);

   private:
    static constexpr unsigned kBits = 9;
    std::vector<double> arguments_;
    std::vector<Value> values_;
  };

  const Chart& chart_;
  Memo<CurvePoint> on_curve_;
  Memo<Vec2> turns_;
};

}  // namespace netbody
