#pragma once

#include <netbody/alignment.h>

#include <complex>

namespace netbody::alignment {

/// The curvature of a spiral at arc length `s`.
double curvature(const Spiral& spiral, double s);

/// A CurveSegment, prepared to be evaluated by its own length.
///
/// A spiral's heading has a closed form, and its position is the integral of that direction. A polynomial has
/// the position, and its parameter is the root of an integral. Both keep their values at even steps, so that
/// any other takes one short Gauss-Legendre rule.
class PlaneSegment {
 public:
  /// One that cannot be used has a fault, and must not be evaluated. Neither may one of no length.
  explicit PlaneSegment(CurveSegment source);

  const CurveSegment& source() const { return source_; }
  double length() const { return std::abs(source_.length); }

  struct Point {
    Vec2 position;
    Vec2 direction;  ///< Of unit length.
  };
  /// `along` counts from the start, and may lie a little beyond the ends.
  Point at(double along) const;

 private:
  using Complex = std::complex<double>;

  void prepare(const Spiral& spiral);
  void prepare(const PolynomialCurve& curve);
  Complex direction_at(const Spiral& spiral, double along) const;

  CurveSegment source_;
  double sense_;
  double step_ = 0;
  Complex turn_;                    ///< Takes the directions that are computed to the placed ones.
  std::vector<Complex> positions_;  ///< Of a spiral at each step, from its start.
  std::vector<double> parameters_;  ///< Of a polynomial at each step.
};

}  // namespace netbody::alignment
