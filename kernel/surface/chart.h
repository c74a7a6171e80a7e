// A curved surface as a function of two parameters, u and v.
#pragma once

#include <netbody/curve_operations.h>

#include <array>
#include <cmath>
#include <memory>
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
  bool projects_directly() const { return to_local_.has_value(); }
  /// project(), but quicker, given a neighbour on the surface and its parameters.
  Vec2 project_from(const Vec3& point, const Vec3& neighbour, const Vec2& start) const;

 private:
  friend class ChartSampler;

  struct Projection {
    Vec2 uv;
    double distance = HUGE_VAL;
  };

  /// The circle that a point of a revolved curve runs along, or the derivative of that by v.
  struct Parallel {
    Vec3 centre;
    Vec3 x;  ///< From the centre to where u is 0,
    Vec3 y;  ///< and to where it is a quarter turn.
  };
  /// All that a revolution needs to know of one v.
  struct Row {
    Parallel circle;
    Parallel slope;

    SurfacePoint at(const Vec2& turn) const;
  };

  void add_pieces(const Curve& curve, int axis);
  void find_periods_and_poles(int axis);
  void find_meridian(const RevolvedSurface& revolved);
  double in_first_period(int axis, double parameter) const;
  CurvePoint on_curve(double t) const;
  Row row_at(double v) const;
  SurfacePoint on_spline(const Vec2& uv) const;
  Vec2 aligned(Vec2 uv, const Vec3& point) const;
  Vec2 held_in_range(Vec2 uv) const;
  Vec2 project_directly(const Vec3& point) const;
  Projection descend(const Vec3& point, Vec2 uv) const;

  Surface surface_;
  double tolerance_;
  Curve pieces_;  ///< The swept curve, with a segment from each whole parameter to the next.
  std::array<std::vector<double>, 2> breaks_;
  Vec2 periods_ = Vec2::Zero();
  std::vector<Pole> poles_;
  /// Of a spline: its control points as seen from the first, times their weights, and those weights.
  std::vector<Eigen::Vector4d> weighted_;
  /// Set if projection has a closed form. For the extrusion of one arc, it gives a vector's coordinates along
  /// the arc's x, its y and the direction. For the revolution of a meridian, it gives them towards the
  /// meridian, a quarter turn on, and along the axis.
  std::optional<Eigen::Matrix3d> to_local_;
};

/// Chart::at() for many points in rows and columns. On a revolution, what depends on one parameter alone
/// is worked out once.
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
    struct Slots {
      std::array<double, 1U << kBits> arguments;
      std::array<Value, 1U << kBits> values;
    };
    std::unique_ptr<Slots> slots_;
  };

  const Chart& chart_;
  Memo<Chart::Row> rows_;
  Memo<Vec2> turns_;
};

}  // namespace netbody
