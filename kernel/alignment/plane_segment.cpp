#include "kernel/alignment/plane_segment.h"

#include <boost/math/quadrature/gauss.hpp>
#include <ranges>

#include "kernel/core/numeric.h"
#include "kernel/core/tolerance.h"

namespace netbody {
namespace {

using Complex = std::complex<double>;

constexpr double kPi = std::numbers::pi;
/// Steps of a polynomial. Seven points then integrate its speed to rounding, unless it all but stands still.
constexpr int kPolynomialSteps = 64;

auto integral(const auto& function, double from, double to) {
  const double half = (to - from) / 2;
  return half * boost::math::quadrature::gauss<double, 7>::integrate(
                    [&](double x) { return function(from + half * (x + 1)); });
}

double heading(const Spiral& spiral, double s) {
  double sum = 0;
  for (std::size_t n = spiral.terms.size(); n > 0; --n)
    sum = (sum + spiral.terms[n - 1] / static_cast<double>(n)) * s;
  const double wave = spiral.period / kPi;
  if (spiral.cosine != 0) sum += spiral.cosine * wave * std::sin(s / wave);
  if (spiral.sine != 0) sum -= spiral.sine * wave / 2 * std::cos(2 * s / wave);
  return sum;
}

/// The value and the derivative of a polynomial, by Horner's rule.
std::array<double, 2> jet(std::span<const double> coefficients, double t) {
  double value = 0, slope = 0;
  for (const double coefficient : coefficients | std::views::reverse) {
    slope = slope * t + value;
    value = value * t + coefficient;
  }
  return {value, slope};
}

Complex position(const PolynomialCurve& curve, double t) { return {jet(curve.x, t)[0], jet(curve.y, t)[0]}; }
Complex velocity(const PolynomialCurve& curve, double t) { return {jet(curve.x, t)[1], jet(curve.y, t)[1]}; }

double length_between(const PolynomialCurve& curve, double from, double to) {
  return integral([&](double t) { return std::sqrt(std::norm(velocity(curve, t))); }, from, to);
}

/// The parameter that lies `length` beyond `from`, by Newton's method. NaN if that does not converge.
double advanced(const PolynomialCurve& curve, double from, double length) {
  constexpr int kMostSteps = 50;
  double t = from, miss = length;
  for (int i = 0; i < kMostSteps; ++i) {
    if (std::abs(miss) <= kRounding * (1 + std::abs(length)) / 10) return t;
    t += miss / std::abs(velocity(curve, t));
    miss = length - length_between(curve, from, t);
  }
  return NAN;
}

}  // namespace

double PolynomialCurve::length_to(double t) const {
  double length = 0;
  for (int i = 0; i < kPolynomialSteps; ++i)
    length += length_between(*this, t * i / kPolynomialSteps, t * (i + 1) / kPolynomialSteps);
  return length;
}

namespace alignment {

double curvature(const Spiral& spiral, double s) {
  const double phase = kPi * s / spiral.period;
  return jet(spiral.terms, s)[0] + (spiral.cosine != 0 ? spiral.cosine * std::cos(phase) : 0) +
         (spiral.sine != 0 ? spiral.sine * std::sin(2 * phase) : 0);
}

PlaneSegment::PlaneSegment(CurveSegment source)
    : source_(std::move(source)), sense_(source_.length < 0 ? -1 : 1) {
  if (!source_.fault.empty() || source_.length == 0) return;
  try {
    require_in_range(in_space(source_.origin));
    require_in_range({source_.start, source_.length, 0});
    if (!std::isnormal(source_.direction.squaredNorm())) throw GeometryError("it has no direction");
    turn_ = Complex(source_.direction.x(), source_.direction.y()) / source_.direction.norm();
    std::visit([&](const auto& parent) { prepare(parent); }, source_.parent);
  } catch (const GeometryError& error) {
    source_.fault = error.what();
  }
}

PlaneSegment::Complex PlaneSegment::direction_at(const Spiral& spiral, double along) const {
  return std::polar(1.0, heading(spiral, source_.start + sense_ * along));
}

void PlaneSegment::prepare(const Spiral& spiral) {
  // Seven points integrate a quarter of a radian to rounding, and an eighth of any transition.
  constexpr double kTurnPerStep = 0.25;
  constexpr int kLeastSteps = 8, kMostSteps = 1000, kProbes = 32;
  double steps = kLeastSteps;
  for (int i = 0; i <= kProbes; ++i) {
    const double wanted =
        std::abs(curvature(spiral, source_.start + source_.length * i / kProbes)) * length() / kTurnPerStep;
    if (!(wanted <= kMostSteps) ||
        !std::isfinite(heading(spiral, source_.start + source_.length * i / kProbes)))
      throw GeometryError("it winds too tightly");
    steps = std::max(steps, std::ceil(wanted));
  }
  step_ = length() / steps;
  turn_ /= direction_at(spiral, 0);
  positions_.assign(1, 0);
  for (int i = 1; i < steps; ++i) {
    positions_.push_back(
        positions_.back() +
        integral([&](double along) { return direction_at(spiral, along); }, (i - 1) * step_, i * step_));
  }
}

void PlaneSegment::prepare(const PolynomialCurve& curve) {
  constexpr std::size_t kMostCoefficients = 26;  // As for a spline.
  if (std::max(curve.x.size(), curve.y.size()) > kMostCoefficients)
    throw GeometryError("its degree is too high");
  double t = 0;
  for (int i = 0; i < kPolynomialSteps; ++i) t = advanced(curve, t, source_.start / kPolynomialSteps);
  step_ = length() / kPolynomialSteps;
  for (int i = 0; i < kPolynomialSteps; ++i)
    parameters_.push_back(std::exchange(t, advanced(curve, t, sense_ * step_)));
  if (!std::isfinite(t)) throw GeometryError("its length cannot be measured");
  const Complex forward = sense_ * velocity(curve, parameters_[0]);
  turn_ /= forward / std::abs(forward);
}

PlaneSegment::Point PlaneSegment::at(double along) const {
  const std::size_t steps = positions_.size() + parameters_.size();
  NETBODY_ASSERT(steps > 0 && source_.fault.empty());
  const auto step = static_cast<std::size_t>(std::fmin(std::fmax(along / step_, 0), steps - 1.0));
  const double known = static_cast<double>(step) * step_;
  Complex offset, direction;
  if (const auto* spiral = std::get_if<Spiral>(&source_.parent)) {
    offset = positions_[step] + integral([&](double s) { return direction_at(*spiral, s); }, known, along);
    direction = direction_at(*spiral, along);
  } else {
    const auto& curve = std::get<PolynomialCurve>(source_.parent);
    const double t = advanced(curve, parameters_[step], sense_ * (along - known));
    offset = position(curve, t) - position(curve, parameters_[0]);
    direction = sense_ * velocity(curve, t);
  }
  offset *= turn_;
  direction *= turn_;
  return {source_.origin + Vec2(offset.real(), offset.imag()),
          Vec2(direction.real(), direction.imag()).normalized()};
}

}  // namespace alignment
}  // namespace netbody
